// A problem as the SDP programs need it. They refuse a variable that appears nowhere, have no
// equalities, and DSDP saves the dual point of its last diagonal block only.
import { BlockBuilder } from "../problem/block_builder.ts";
import type { BlockValues } from "../problem/block_values.ts";
import type { Block, Problem } from "../problem/problem.ts";

export interface ProgramInput {
  /** With the variables that appear, the matrix blocks, and then all scalar rows as one block of inequalities. */
  readonly problem: Problem;
  originalPoint(x: readonly number[]): Float64Array;
  /** An equality's value is the difference of its two rows'. */
  originalValues(values: BlockValues): BlockValues;
}

const isScalar = ({ kind, size }: Block): boolean => kind !== "matrix" || size === 1;

export function programInput({ variables, blocks, objective }: Problem): ProgramInput {
  const terms = new Set(blocks.flatMap(({ term }) => [...new Set(term)]));
  const used = [...terms].filter(Boolean).sort((a, b) => a - b),
    place = new Map(used.map((term, i) => [term, i + 1]));
  const matrices: Block[] = [], scalars = new BlockBuilder("inequalities", 0);
  // For each block: its place among the matrices, or its first scalar row.
  const firsts = blocks.map((block) => {
    const term = block.term.map((own) => place.get(own) ?? 0), first = scalars.size;
    if (!isScalar(block)) return matrices.push({ ...block, term }) - 1;
    for (const sign of block.kind === "equalities" ? [1, -1] : [1]) {
      block.row.forEach((row, p) =>
        scalars.add(term[p], scalars.size + row, scalars.size + row, sign * block.value[p])
      );
      scalars.size += block.size;
    }
    return first;
  });
  return {
    problem: {
      variables: used.length,
      blocks: scalars.size > 0 ? [...matrices, scalars.build()] : matrices,
      objective: objective &&
        {
          ...objective,
          coefficients: Float64Array.from(used, (term) => objective.coefficients[term - 1]),
        },
    },
    originalPoint(x) {
      const whole = new Float64Array(variables);
      x.forEach((entry, i) => whole[used[i] - 1] = entry);
      return whole;
    },
    originalValues: (values) =>
      blocks.map((block, k) => {
        if (!isScalar(block)) return values[firsts[k]];
        const rows = values.at(-1)!.subarray(firsts[k]), { kind, size } = block;
        return rows.slice(0, size).map((value, i) =>
          kind === "equalities" ? value - rows[size + i] : value
        );
      }),
  };
}
