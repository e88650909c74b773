import { BlockBuilder } from "../problem/block_builder.ts";
import { type Block, CONSTANT, type Problem } from "../problem/problem.ts";

export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

/**
 * The constraints lower ≤ row·x ≤ upper, then lower ≤ x ≤ upper, as equalities and inequalities.
 * `rows` holds the coefficients; an infinite side is left out.
 */
export function constraintsOf(
  rows: Block,
  ranges: readonly Interval[],
  bounds: readonly Interval[],
): Problem {
  const equalities = new BlockBuilder("equalities", 0),
    inequalities = new BlockBuilder("inequalities", 0);

  function add(
    { lower, upper }: Interval,
    terms: ArrayLike<number>,
    values: ArrayLike<number>,
  ): void {
    const side = (builder: BlockBuilder, sign: number, bound: number): void => {
      const row = builder.size++;
      builder.add(CONSTANT, row, row, sign * bound);
      for (let p = 0; p < terms.length; p++) builder.add(terms[p], row, row, sign * values[p]);
    };
    if (lower === upper) return side(equalities, 1, upper);
    if (lower > -Infinity) side(inequalities, -1, lower);
    if (upper < Infinity) side(inequalities, 1, upper);
  }

  let end = 0;
  ranges.forEach((range, row) => {
    const start = end;
    while (end < rows.row.length && rows.row[end] === row) end++;
    add(range, rows.term.subarray(start, end), rows.value.subarray(start, end));
  });
  bounds.forEach((bound, column) => add(bound, [column + 1], [1]));
  const blocks = [equalities, inequalities].filter(({ size }) => size > 0);
  return { variables: bounds.length, blocks: blocks.map((builder) => builder.build()) };
}
