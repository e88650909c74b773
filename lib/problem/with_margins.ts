// A solver cannot aim at "≺ 0", and P = 0 meets "⪯ 0". But 𝒜x ≺ B has a solution exactly when
// 𝒜x − τB ⪯ −D has one with τ ≥ 1, for any positive diagonal D.
import { BlockBuilder } from "./block_builder.ts";
import { rowSizes, scalesByEntry } from "./natural_scales.ts";
import { CONSTANT, type Problem } from "./problem.ts";

export interface WithMargins {
  /** Its blocks are those of the strict problem, and then τ ≥ 1 unless B is 0. */
  readonly problem: Problem;
  /** The largest of 1 and the margins. */
  readonly largest: number;
  /** Those of the strict problem. */
  readonly variables: number;
  /** The strict problem's point behind one of its own. */
  original(point: Float64Array): Float64Array;
}

/** `sizes` is D for the `strict` blocks. By default it is the data's own, so that units do not matter. */
export function withMargins(
  { variables, blocks }: Problem,
  strict: ReadonlySet<number>,
  sizes: readonly Float64Array[] = rowSizes(
    { variables, blocks },
    scalesByEntry({ variables, blocks }),
  ),
): WithMargins {
  const tau = variables + 1;
  let largest = 1;
  const shifted = blocks.map((block, k) => {
    const { kind, size, term, row, column } = block, builder = new BlockBuilder(kind, size);
    term.forEach((own, p) =>
      builder.copy(block, p, own || tau, row[p], column[p], own === CONSTANT ? -1 : 1)
    );
    for (let i = 0; i < size && strict.has(k); i++) {
      builder.add(CONSTANT, i, i, -sizes[k][i]);
      largest = Math.max(largest, sizes[k][i]);
    }
    return builder.build();
  });
  if (blocks.every(({ term }) => !term.includes(CONSTANT))) {
    return {
      problem: { variables, blocks: shifted },
      largest,
      variables,
      original: (point) => point,
    };
  }
  const least = new BlockBuilder("inequalities", 1);
  least.add(tau, 0, 0, -1);
  least.add(CONSTANT, 0, 0, -1);
  return {
    problem: { variables: tau, blocks: [...shifted, least.build()] },
    largest,
    variables,
    original: (point) => point.slice(0, -1).map((entry) => entry / point[variables]),
  };
}
