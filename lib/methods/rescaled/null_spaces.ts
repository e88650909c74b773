// Evidence that lies in a null space of the data makes the Newton system singular, so the path
// misses it. A barely damped factor finds it: it blows up whatever part of a side is out of reach.
import { Arena } from "../../linalg/arena.ts";
import { SignedCholesky } from "../../linalg/signed_cholesky.ts";
import type { Layout } from "../../problem/layout.ts";
import type { Equilibrated } from "./equilibrate.ts";
import { Gram } from "./gram.ts";
import type { PieceRows } from "./refine.ts";
import { Scaling } from "./scaling.ts";

/** Multipliers that certify infeasibility if the equalities Ex = f contradict each other: EEᵀy = −f. */
export function equalityClash(
  { variables, pieces, starts, variable, value, constant }: Layout,
): PieceRows | undefined {
  const positions = pieces.flatMap(({ kind, first, count }) =>
    kind === "equalities" ? Array.from({ length: count }, (_, i) => first + i) : []
  );
  if (positions.length === 0) return undefined;
  const stars = positions.map((p) => variable.subarray(starts[p], starts[p + 1]));
  const vector = new Float64Array(variables + stars.length);
  const matrix = new SignedCholesky(new Arena(), {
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

/** A direction that lowers costs·x and changes no constraint at all, if there is one. */
export function freeDirection(
  { layout, variableScale }: Equilibrated,
  costs: Float64Array,
): Float64Array {
  const gram = new Gram(new Scaling(new Arena(), layout), true);
  const direction = costs.map((cost, i) => -cost * variableScale[i]);
  gram.factor((_, diagonal) => 1e-10 * (diagonal || 1));
  for (let round = 0; round < 3; round++) gram.solve(direction);
  return direction.map((entry, i) => entry * variableScale[i]);
}
