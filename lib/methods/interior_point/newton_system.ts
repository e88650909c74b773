import type { Vector } from "../../linalg/vector.ts";
import type { DualPoint } from "../../problem/multipliers.ts";
import type { Ray } from "../../verify/ray.ts";
import type { Cones } from "./cones.ts";

/** An iterate in doubles, from which either arithmetic can go on. */
export interface Snapshot {
  readonly x: Float64Array;
  readonly tau: number;
  /** The scaling, the slack and the multiplier, as vectors of the scaled space. */
  readonly scales: Float64Array;
  readonly slack: Float64Array;
  readonly multiplier: Float64Array;
}

/**
 * The part of an iteration that needs the problem's data, in one arithmetic. It holds x and τ. What
 * it hands over is well scaled, so that doubles do for the rest. Vectors of the variables' space
 * are in coordinates of its own, which hold from one `factor` to the next.
 */
export interface NewtonSystem {
  readonly cones: Cones;
  readonly tau: number;
  readonly costs: Float64Array;
  /** Prepares the solves at the current point, whose duality measure is μ. */
  factor(mu: number): void;
  /** Writes τB − 𝒜x in the scaled space, and returns 𝒜*y + τc. */
  residuals(trueSlack: Vector): Float64Array;
  /** Returns the dx and writes the dy with 𝒜*dy = p and 𝒜dx − dy = q, to within `enough`. */
  solve(p: Float64Array, q: Vector, dy: Vector, enough: number): Float64Array;
  /** Moves to (1 + α·dLogTau)·(x, τ) + α·(dx, 0), and rescales the cones, which have moved already. */
  move(alpha: number, dx: Float64Array, dLogTau: number, dualLeft: number): void;
  /** x/τ in the problem's own variables. */
  point(): Ray;
  /** y/τ for the problem's own blocks. */
  dual(): DualPoint;
}
