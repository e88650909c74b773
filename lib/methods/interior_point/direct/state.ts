import type { Vector } from "../../../linalg/vector.ts";

/** What the cones share. Each has a number for every position, so of Y and dY only those entries. */
export interface State {
  readonly s: Vector;
  readonly y: Vector;
  readonly ds: Vector;
  readonly dy: Vector;
  /** What a cone is asked to scale, and where it writes the result. */
  readonly input: Vector;
  readonly output: Vector;
}

/** A number for the slack and one for the multiplier. */
export interface Sides {
  primal: number;
  dual: number;
}
