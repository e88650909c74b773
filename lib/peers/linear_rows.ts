import { sortedOrder } from "../linalg/sorted_order.ts";
import type { Multipliers } from "../problem/multipliers.ts";
import { CONSTANT, type Problem } from "../problem/problem.ts";

/** A linear system as LP solvers take it: compressed columns, with the equalities as the first rows. */
export interface LinearRows {
  readonly equalities: number;
  readonly bounds: number[];
  readonly starts: number[];
  readonly rows: number[];
  readonly values: number[];
  /** One multiplier a row, put back into blocks. Stray negative ones on inequalities become 0. */
  multipliers(y: ArrayLike<number>): Multipliers;
}

export function linearRows({ variables, blocks }: Problem): LinearRows {
  const firsts: number[] = [],
    bounds: number[] = [],
    rows: number[] = [],
    columns: number[] = [],
    values: number[] = [];
  let equalities = 0;
  for (const wanted of ["equalities", "inequalities"]) {
    equalities = bounds.length;
    blocks.forEach(({ kind, size, term, row, value }, k) => {
      if (kind !== wanted) return;
      const first = firsts[k] = bounds.length;
      for (let i = 0; i < size; i++) bounds.push(0);
      value.forEach((entry, p) => {
        if (term[p] === CONSTANT) return bounds[first + row[p]] = entry;
        rows.push(first + row[p]);
        columns.push(term[p] - 1);
        values.push(entry);
      });
    });
  }
  const order = [...sortedOrder(new Int32Array(columns))],
    starts = new Array(variables + 1).fill(0);
  for (const column of columns) starts[column + 1]++;
  for (let i = 0; i < variables; i++) starts[i + 1] += starts[i];
  return {
    equalities,
    bounds,
    starts,
    rows: order.map((p) => rows[p]),
    values: order.map((p) => values[p]),
    multipliers: (y) =>
      blocks.map(({ kind, size }, k) =>
        Array.from(
          { length: size },
          (_, i) =>
            Float64Array.of(Math.max(y[firsts[k] + i], kind === "equalities" ? -Infinity : 0)),
        )
      ),
  };
}
