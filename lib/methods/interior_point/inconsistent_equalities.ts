import { Arena } from "../../linalg/arena.ts";
import { SparseLdl } from "../../linalg/sparse_ldl.ts";
import type { Layout } from "../../oracles/layout.ts";
import type { PieceRows } from "../scaling/equilibrate.ts";

/**
 * Multipliers that certify infeasibility if the equalities Ex = f contradict each other, which
 * makes the Newton system singular. They solve EEᵀy = −f with a barely damped factor, which blows
 * up whatever part of f no x can reach.
 */
export function inconsistentEqualities(
  { variables, pieces, starts, variable, value, constant }: Layout,
): PieceRows | undefined {
  const positions = pieces.flatMap(({ kind, first, count }) =>
    kind === "equalities" ? Array.from({ length: count }, (_, i) => first + i) : []
  );
  if (positions.length === 0) return undefined;
  const stars = positions.map((p) => variable.subarray(starts[p], starts[p + 1]));
  const vector = new Float64Array(variables + stars.length);
  const matrix = new SparseLdl(new Arena(), {
    size: vector.length,
    positives: variables,
    cliques: [],
    stars,
  });
  for (let i = 0; i < variables; i++) matrix.add(i, i, 1);
  positions.forEach((p, k) => {
    matrix.addRow(variables + k, stars[k], value, starts[p], stars[k].length);
    vector[variables + k] = constant[p];
  });
  matrix.factor();
  matrix.solve(vector);
  let next = variables;
  return pieces.map(({ kind, members }) =>
    Array.from(members, () => Float64Array.of(kind === "equalities" ? vector[next++] : 0))
  );
}
