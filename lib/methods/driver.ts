import { equal } from "../linalg/vector.ts";
import type { Evaluator } from "../problem/evaluator.ts";
import { messageOf } from "../problem/input_error.ts";
import type { Prepared } from "../problem/prepared.ts";
import { DEFAULT_TOLERANCE, type Verification, verify } from "../problem/verify.ts";
import { declaredConstants, type GivenConstants, whyNotApplicable } from "./declared_constants.ts";
import type { Method } from "./method.ts";
import type { Outcome, Status } from "./outcome.ts";

export const DEFAULT_MAX_ITERATIONS = 100_000;

export interface RunOptions extends GivenConstants {
  /** The violation at which a point counts as feasible. 1e-6 by default. */
  readonly tolerance?: number;
  /** 100,000 by default. */
  readonly maxIterations?: number;
  /** Seconds of set-up and of the method's own time. No limit by default. */
  readonly timeLimit?: number;
}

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
}

/** One method on one problem. It owns stopping and counting, and takes no number on trust. */
class Run {
  readonly #progress: Progress;
  readonly #best: Float64Array;
  #leastViolation = Infinity;
  #restarted = true;
  #setupSeconds = 0;
  #solveSeconds = 0;

  constructor(readonly method: Method, readonly prepared: Prepared, readonly options: RunOptions) {
    const x = new Float64Array(prepared.problem.variables);
    this.#progress = { iteration: 0, phase: 0, oracleCalls: 0, x, objective: NaN, violation: NaN };
    this.#best = x.slice();
  }

  *steps(): Generator<Progress, Outcome, void> {
    const { maxIterations = DEFAULT_MAX_ITERATIONS, timeLimit = Infinity } = this.options;
    const progress = this.#progress, { value: evaluator } = this.prepared.evaluator();
    const iterates = this.#begin(evaluator);
    this.#measure(evaluator, progress.x);
    for (let moved = true;;) {
      yield progress;
      const verdict = moved ? this.#verdict() : undefined;
      if (verdict) return verdict;
      if (progress.iteration >= maxIterations) return this.finish("iteration-limit");
      if (this.#setupSeconds + this.#solveSeconds > timeLimit) return this.finish("time-limit");

      const start = performance.now(), next = iterates.next();
      this.#solveSeconds += (performance.now() - start) / 1000;
      if (next.done) return this.finish("iteration-limit", "the method has no step left to take");

      progress.iteration++;
      if (this.#restarted) progress.phase++;
      this.#restarted = false;
      if (next.value.length !== progress.x.length) {
        throw new RangeError(
          `an iterate has ${next.value.length} entries, not ${progress.x.length}`,
        );
      }
      moved = !equal(next.value, progress.x);
      if (moved) this.#measure(evaluator, next.value);
    }
  }

  finish(status: Status, reason?: string, verification?: Verification): Outcome {
    const { iteration: iterations, oracleCalls, phase: phases } = this.#progress;
    const x = this.#leastViolation < Infinity ? this.#best : undefined;
    return {
      status,
      reason,
      x,
      verification: verification ?? (x && verify(this.prepared.problem, x, this.options)),
      iterations,
      oracleCalls,
      phases,
      setupSeconds: this.#setupSeconds,
      solveSeconds: this.#solveSeconds,
    };
  }

  #begin(evaluator: Evaluator): Generator<Float64Array, void, void> {
    const { method, prepared } = this, progress = this.#progress;
    const { constants, seconds } = declaredConstants(method, prepared, this.options);
    this.#setupSeconds = prepared.layout().seconds + prepared.evaluator().seconds + seconds;
    return method.iterate({
      problem: prepared.problem,
      start: progress.x.slice(),
      constants,
      oracle: {
        evaluate(x, gradient) {
          progress.oracleCalls++;
          return evaluator.evaluate(method.formulation, x, gradient);
        },
        bill: () => void progress.oracleCalls++,
      },
      restart: () => void (this.#restarted = true),
    });
  }

  #measure(evaluator: Evaluator, x: Float64Array): void {
    const { formulation } = this.method, progress = this.#progress;
    if (!evaluator.holds(formulation, x)) evaluator.evaluate(formulation, x);
    progress.x.set(x);
    progress.objective = evaluator.value;
    progress.violation = evaluator.violation;
    if (progress.violation >= this.#leastViolation) return;
    this.#leastViolation = progress.violation;
    this.#best.set(x);
  }

  /** Ends the run at a point within the tolerance, unless rounding leaves that in doubt. */
  #verdict(): Outcome | undefined {
    const { x, violation } = this.#progress, { tolerance = DEFAULT_TOLERANCE } = this.options;
    if (violation > tolerance) return undefined;
    const verification = verify(this.prepared.problem, x, this.options);
    if (!verification.feasible && !verification.refuted) return undefined;
    this.#best.set(x);
    return verification.feasible
      ? this.finish("feasible", undefined, verification)
      : this.finish("wrong", "the verifier rejects the point", verification);
  }
}

/** Runs a method an iteration at a time, from x = 0. Whatever goes wrong in it becomes a status. */
export function* drive(
  method: Method,
  prepared: Prepared,
  options: RunOptions = {},
): Generator<Progress, Outcome, void> {
  const state = new Run(method, prepared, options);
  try {
    const obstacle = whyNotApplicable(method, prepared, options);
    return obstacle ? state.finish("not-applicable", obstacle) : yield* state.steps();
  } catch (error) {
    return state.finish("error", messageOf(error));
  }
}

/** Runs a method to its end, and shows every iterate to `observe`. */
export function run(
  method: Method,
  prepared: Prepared,
  options: RunOptions & { observe?(progress: Progress): void } = {},
): Outcome {
  const steps = drive(method, prepared, options);
  for (let next = steps.next();; next = steps.next()) {
    if (next.done) return next.value;
    options.observe?.(next.value);
  }
}
