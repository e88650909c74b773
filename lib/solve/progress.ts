/** The state after an iteration, as the driver measures it. One object is reused throughout a run. */
export interface Progress {
  /** 0 at the starting point. */
  iteration: number;
  /** 0 at the starting point, then from 1. */
  phase: number;
  /** The calls billed so far. */
  oracleCalls: number;
  /** The iterate. Copy it to keep it. */
  x: Float64Array;
  /** f(x), in the method's formulation. */
  objective: number;
  /** The violation of x. */
  violation: number;
  /** The time billed so far. */
  seconds: number;
}

/** A run that shows each iterate, and then returns its result. */
export type Steps<Result> = Generator<Progress, Result, void>;

export function toEnd<Result>(
  steps: Steps<Result>,
  observe?: (progress: Progress) => void,
): Result {
  for (let next = steps.next();; next = steps.next()) {
    if (next.done) return next.value;
    observe?.(next.value);
  }
}
