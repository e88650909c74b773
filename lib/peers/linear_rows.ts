import { sortedOrder } from "../linalg/sorted_order.ts";
import { type BlockValues, zeroValues } from "../problem/block_values.ts";
import { CONSTANT, type Problem } from "../problem/problem.ts";

/** One row of a linear system: coefficients·x ≤ bound, or = bound. */
export interface Row {
  readonly block: number;
  readonly index: number;
  readonly isEquality: boolean;
  readonly variables: number[];
  readonly coefficients: number[];
  bound: number;
}

/** A linear system's rows, with the equalities first. */
export function rowsOf({ blocks }: Problem): Row[] {
  const all = blocks.flatMap(({ kind, size, term, row, value }, block) => {
    const isEquality = kind === "equalities";
    const rows = Array.from(
      { length: size },
      (_, index): Row => ({ block, index, isEquality, variables: [], coefficients: [], bound: 0 }),
    );
    value.forEach((entry, p) => {
      if (term[p] === CONSTANT) return rows[row[p]].bound = entry;
      rows[row[p]].variables.push(term[p] - 1);
      rows[row[p]].coefficients.push(entry);
    });
    return rows;
  });
  return all.sort((a, b) => Number(b.isEquality) - Number(a.isEquality));
}

/** The rows' matrix in compressed columns. */
export function byColumns(
  rows: readonly Pick<Row, "variables" | "coefficients">[],
  variables: number,
): { starts: number[]; indices: number[]; values: number[] } {
  const columns = rows.flatMap((row) => row.variables),
    values = rows.flatMap((row) => row.coefficients);
  const indices = rows.flatMap((row, i) => row.variables.map(() => i));
  const order = [...sortedOrder(new Int32Array(columns))],
    starts = new Array(variables + 1).fill(0);
  for (const column of columns) starts[column + 1]++;
  for (let i = 0; i < variables; i++) starts[i + 1] += starts[i];
  return { starts, indices: order.map((p) => indices[p]), values: order.map((p) => values[p]) };
}

/** The multipliers of some rows, put back into blocks. The others are 0. */
export function inBlocks(
  problem: Problem,
  multipliers: Iterable<readonly [Row, number]>,
): BlockValues {
  const values = zeroValues(problem);
  for (const [{ block, index }, y] of multipliers) values[block][index] += y;
  return values;
}
