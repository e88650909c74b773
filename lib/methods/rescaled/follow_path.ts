import type { Multipliers } from "../../problem/multipliers.ts";
import { DoubleSystem, type KktSettings } from "../interior_point/double_system.ts";
import { Embedding } from "../interior_point/embedding.ts";
import { scaledProblem } from "../scaling/scaled_problem.ts";
import { arenaFor, type Context } from "../method.ts";
import type { Equilibrated, PieceRows } from "../scaling/equilibrate.ts";

const MOST_STEPS = 200;
/** With less than this left of the first residuals, only rounding error remains. */
const LEAST_REMAINING = 1e-20;

const KKT: KktSettings = { regularization: 0.01, sharpens: false };

/** A point of the path in the problem's own terms. */
export interface PathPoint {
  readonly x: Float64Array;
  /** The share of the first residuals that is left. */
  readonly remaining: number;
  /** The dual point, and the same in the scaled problem and at any size. */
  multipliers(): Multipliers;
  pieceRows(): PieceRows;
}

/** The points of the path for minimising costs·x. Each step is billed as one call and one phase. */
export function* followPath(
  context: Context,
  data: Equilibrated,
  costs: Float64Array,
): Generator<PathPoint, void, void> {
  const { problem, oracle, restart } = context;
  const system = new DoubleSystem(arenaFor(context), scaledProblem(problem, data, costs), KKT);
  const path = new Embedding(system);
  for (
    let step = 0;
    step < MOST_STEPS && path.remaining > LEAST_REMAINING && path.advance();
    step++
  ) {
    oracle.bill();
    restart();
    yield {
      x: system.point().high,
      remaining: path.remaining,
      pieceRows: () => system.cones.multiplierRows(),
      multipliers: () => system.dual().high,
    };
  }
}
