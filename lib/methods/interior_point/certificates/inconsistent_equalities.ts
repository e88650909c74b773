import { Arena } from "../../../linalg/arena.ts";
import { type Layout, positionsOf } from "../../../oracles/layout.ts";
import type { PieceRows } from "../../scaling/equilibrate.ts";
import { KktMatrix } from "../../schur/kkt_matrix.ts";

/**
 * Multipliers that certify infeasibility if the equalities Ex = f contradict each other, which
 * makes the Newton system singular. They solve EEᵀy = −f with a barely damped factor, which blows
 * up whatever part of f no x can reach.
 */
export function inconsistentEqualities(layout: Layout): PieceRows | undefined {
  const { variables, pieces, constant } = layout, inequalities = new Int32Array(0);
  const equalities = positionsOf(pieces.filter(({ kind }) => kind === "equalities"));
  if (equalities.length === 0) return undefined;
  const parts = { shares: [], inequalities, equalities, weightOf: () => 1 };
  const matrix = new KktMatrix(new Arena(), layout, parts);
  const vector = new Float64Array(variables + equalities.length);
  equalities.forEach((p, k) => vector[variables + k] = constant[p]);
  matrix.factor(() => 1);
  matrix.solve(vector);
  let next = variables;
  return pieces.map(({ kind, members }) =>
    Array.from(members, () => Float64Array.of(kind === "equalities" ? vector[next++] : 0))
  );
}
