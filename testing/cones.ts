// Problems with second-order cones, and the pairing of a layout with multipliers.
import type { Random } from "../lib/instances/random.ts";
import type { Layout } from "../lib/oracles/layout.ts";
import { BlockBuilder } from "../lib/problem/block_builder.ts";
import { type Cone, totalEntries } from "../lib/problem/conic/conic_form.ts";
import { ConicLmi, type ConicLmiOptions } from "../lib/problem/conic/conic_lmi.ts";
import { innerOfRows } from "../lib/problem/multipliers.ts";
import { CONSTANT, type Problem } from "../lib/problem/problem.ts";

/** Random rows in these cones. The origin is strictly feasible, and the objective is bounded. */
export function randomCones(
  random: Random,
  constraints: readonly Cone[],
  options?: ConicLmiOptions,
): Problem {
  const variables = 4, rows = new BlockBuilder("inequalities", totalEntries(constraints));
  const coefficients = new Float64Array(variables);
  let row = 0;
  for (const { kind, size } of constraints) {
    const heads = kind === "quadratic" ? 1 : kind === "rotated" ? 2 : kind === "zero" ? 0 : size;
    for (let e = 0; e < size; e++, row++) {
      if (kind !== "zero") rows.add(CONSTANT, row, row, e < heads ? size : random.between(-1, 1));
      for (let i = 0; i < variables; i++) {
        const entry = random.normal();
        rows.add(i + 1, row, row, entry);
        if (e < heads) coefficients[i] += entry;
      }
    }
  }
  return new ConicLmi({
    variables: [{ kind: "free", size: variables }],
    constraints,
    rows: rows.build(),
    objective: { sense: "minimize", coefficients, constant: 0 },
  }, options).problem;
}

/** To minimise t with ‖(1, …, 1)‖ ≤ t, as one arrow. The optimum is the root of `length`. */
export function longArrow(length: number): Problem {
  const arrow = new BlockBuilder("matrix", length + 1);
  for (let i = 0; i <= length; i++) {
    arrow.add(1, i, i, -1);
    if (i > 0) arrow.add(CONSTANT, i, 0, 1);
  }
  return {
    variables: 1,
    blocks: [arrow.build()],
    objective: { sense: "minimize", coefficients: Float64Array.of(1), constant: 0 },
  };
}

/** ⟨B, Y⟩ and then each ⟨Aᵢ, Y⟩, from the rows of each piece's multiplier. */
export function pairedWith(layout: Layout, Y: Float64Array[][]): Float64Array {
  const sums = new Float64Array(layout.variables + 1);
  layout.pieces.forEach(({ kind, first, count }, k) => {
    const entry = (i: number, j: number) => (i === j ? 1 : 2) * innerOfRows(Y[k][i], Y[k][j]);
    const ofCone = (at: number) =>
      at === 1
        ? Y[k].slice(1).reduce((sum, row) => sum + innerOfRows(row, row), 0)
        : entry(Math.max(at - 1, 0), 0);
    for (let at = 0, p = first; at < count; at++, p++) {
      const y = kind === "second-order"
        ? ofCone(at)
        : kind === "matrix"
        ? entry(layout.row[p], layout.column[p])
        : Y[k][at][0];
      sums[CONSTANT] += y * layout.constant[p];
      for (let q = layout.starts[p]; q < layout.starts[p + 1]; q++) {
        sums[layout.variable[q] + 1] += y * layout.value[q];
      }
    }
  });
  return sums;
}
