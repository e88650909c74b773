// A linear system's certificate has multipliers of all sizes, and the path gets only the large ones
// right. Changing each in proportion to itself makes every equation hold to the digits of its own terms.
import { Arena } from "../../../linalg/arena.ts";
import { type Layout, positionsOf } from "../../../oracles/layout.ts";
import { Operator } from "../../../oracles/operator.ts";
import { single } from "../../../problem/multipliers.ts";
import type { PieceRows } from "../../scaling/equilibrate.ts";
import { KktMatrix } from "../../schur/kkt_matrix.ts";

const ROUNDS = 12;
/** A multiplier that a round cuts to less than this share of itself belongs to no certificate. */
const VANISHING = 1e-3;

/** The multipliers after each round of that. */
export function* projected(layout: Layout, rough: PieceRows): Generator<PieceRows> {
  const arena = new Arena(),
    operator = new Operator(arena, layout),
    sums = arena.vector(layout.variables);
  const y = operator.vector().write(rough.flat().map(([own]) => own)), change = operator.vector();
  const matrix = new KktMatrix(arena, layout, {
    shares: [],
    inequalities: positionsOf(layout.pieces),
    equalities: new Int32Array(0),
    weightOf: (p) => Math.max(y.get(p) * y.get(p), 1e-280),
  });
  for (let round = 0; round < ROUNDS; round++) {
    operator.backward(y, sums);
    const solution = new Float64Array(sums.length + matrix.border.length);
    solution.set(sums.view);
    matrix.factor((_, diagonal) => 1e-13 * diagonal, 100);
    matrix.solve(solution);
    operator.forward(sums.write(solution.subarray(0, sums.length)), change);
    change.setProducts(change, y);
    matrix.border.forEach((p, k) =>
      change.set(p, y.get(p) && solution[sums.length + k] / y.get(p))
    );
    y.write(y.view.map((own, p) => 1 - change.get(p) > VANISHING ? own * (1 - change.get(p)) : 0));
    yield layout.pieces.map(({ first, count }) => Array.from(y.part(first, count).view, single));
  }
}
