import type { ErrorName } from "../methods/guarantee.ts";
import type { Multipliers } from "../problem/multipliers.ts";

/** @ignore How far an optimiser's iterate is from the optimum. One that cannot be known is missing. */
export type Errors = Readonly<Partial<Record<ErrorName | "objective_value", number>>>;

/** @ignore */
type DualFactors = Multipliers;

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
  /** @internal With a preconditioner: the method's own point, to which `objective` belongs. */
  scaledX?: Float64Array;
  /** f(x), in the method's formulation. */
  objective: number;
  /** The violation of x. When optimising, this and `objective` are worked out only if read, and are NaN beyond 8,192 rows. */
  violation: number;
  /** Whether reading those two would cost more than the step did. */
  isDear?: boolean;
  /** The method that took the step, which for `auto` is the one that it chose. */
  method?: string;
  /** When optimising: the problem's objective at x. */
  value?: number;
  /** When optimising: the method's own estimate of the relative gap. */
  gap?: number;
  /** @internal When optimising: the dual point that goes with x, if the method has one. */
  dual?(): DualFactors | undefined;
  /** @internal In a benchmark of optimisers: worked out only if asked for, and billed to nobody. */
  errors?(): Errors;
  /** @internal Whether a limit ends the run here. */
  isLast?: boolean;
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

/** The same run, with each iterate as `view` shows it. */
export function* mapped<Result>(
  steps: Steps<Result>,
  view: (progress: Progress) => Progress,
): Steps<Result> {
  try {
    for (let next = steps.next();; next = steps.next()) {
      if (next.done) return next.value;
      yield view(next.value);
    }
  } finally {
    steps.return(undefined as Result);
  }
}

/** The same run, which also shows each iterate to `observe`. */
export function observed<Result>(
  steps: Steps<Result>,
  observe: (progress: Progress) => void,
): Steps<Result> {
  return mapped(steps, (progress) => (observe(progress), progress));
}
