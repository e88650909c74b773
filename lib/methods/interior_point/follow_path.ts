import type { Multipliers } from "../../problem/multipliers.ts";
import { arenaFor, type Context } from "../method.ts";
import {
  type Equilibrated,
  originalMultipliers,
  type PieceRows,
  writeOriginalPoint,
} from "../scaled_space/equilibrate.ts";
import { Embedding } from "./embedding.ts";

const MOST_STEPS = 200;
/** With less than this left of the first residuals, only rounding error remains. */
const LEAST_REMAINING = 1e-20;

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
  const scaled = costs.map((cost, i) => cost * data.variableScale[i]);
  const size = scaled.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0) || 1;
  const path = new Embedding(arenaFor(context), data.layout, scaled.map((cost) => cost / size));
  for (
    let step = 0;
    step < MOST_STEPS && path.remaining > LEAST_REMAINING && path.advance();
    step++
  ) {
    oracle.bill();
    restart();
    yield {
      x: writeOriginalPoint(data, path.x, path.tau, new Float64Array(costs.length)),
      remaining: path.remaining,
      pieceRows: () => path.cones.multiplierRows(),
      multipliers: () =>
        originalMultipliers(
          problem,
          data,
          path.cones.multiplierRows(),
          size * data.constantScale / path.tau,
        ),
    };
  }
}
