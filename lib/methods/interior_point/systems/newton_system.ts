import type { Vector } from "../../../linalg/vector.ts";
import type { DualPoint } from "../../../problem/multipliers.ts";
import type { Ray } from "../../../verify/ray.ts";
import type { Cones } from "../cones/registry.ts";
import type { Regularization } from "./regularization.ts";

/**
 * The data and the linear algebra of a path, in one arithmetic. What it shows the iteration is a
 * problem in doubles, in coordinates of its own: minimise c·x with 𝒜x + s = B and s in the cones.
 */
export interface NewtonSystem {
  readonly cones: Cones;
  readonly x: Vector;
  readonly costs: Vector;
  /** B, by position. */
  readonly constant: Vector;
  /** The positions whose dy are unknowns beside dx: the equalities, and rows that would fill the matrix. */
  readonly border: Int32Array;
  /** What the factor adds to the diagonal on purpose, so that refinement must not take it off. */
  readonly shift?: Float64Array;
  /** out = 𝒜x, and out = 𝒜*y. */
  forward(x: Vector, out: Vector): void;
  backward(y: Vector, out: Vector): void;
  /** Factors 𝒜*H𝒜 and its border. */
  factor(mu: number): void;
  /** Overwrites the right side with about the solution. */
  solve(sides: Float64Array): void;
  /** The dual residual that a step may leave, for the μ that goes with that residual. */
  accuracy(mu: number): number;
  /** Where a step left more than that: changes how it factors, and has the step found again. */
  improve?: Regularization["adapt"];
  /** Hears of a step that left this share of the dual residual. It may change its coordinates. */
  moved?(dualLeft: number): void;
  /** x and y for the problem as it was given. */
  point(): Ray;
  dual(): DualPoint;
}
