import { equal } from "../linalg/arrays.ts";
import type { Claim, Method } from "../methods/method.ts";
import type { Evaluator } from "../oracles/evaluator.ts";
import type { Prepared } from "../oracles/prepared.ts";
import { messageOf } from "../problem/input_error.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { type Verification, verify } from "../verify/verify.ts";
import { declaredConstants, type GivenConstants, whyNotApplicable } from "./declared_constants.ts";
import { judge, rejected, type Verdict } from "./judge.ts";
import { type Outcome, unrun } from "./outcome.ts";

export const DEFAULT_MAX_ITERATIONS = 100_000;

const NO_STEP = "the method has no step left to take";

export interface RunOptions extends GivenConstants {
  /** The violation at which a point counts as feasible. 1e-6 by default. */
  readonly tolerance?: number;
  /** 100,000 by default. */
  readonly maxIterations?: number;
  /** Seconds of set-up and of the method's own time. No limit by default. */
  readonly timeLimit?: number;
  /** An earlier stage, whose counts and time this run carries on. */
  readonly after?: Outcome;
  /** Decides when to stop, in place of the tolerance. */
  until?(progress: Progress): boolean;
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
  /** The time billed so far. */
  seconds: number;
}

/** One method on one problem. It owns stopping and counting, and takes no number on trust. */
class Run {
  readonly #progress: Progress;
  readonly #best: Float64Array;
  readonly #tolerance: number;
  #leastViolation = Infinity;
  /** The last point that the verifier found feasible. */
  #accepted?: { x: Float64Array; verification: Verification };
  #iterates?: ReturnType<Method["iterate"]>;
  #restarted = true;
  #usedOracle = false;
  #constantSeconds = 0;
  #solveSeconds: number;

  constructor(readonly method: Method, readonly prepared: Prepared, readonly options: RunOptions) {
    const x = new Float64Array(prepared.problem.variables);
    const { iterations = 0, phases = 0, oracleCalls = 0, setupSeconds = 0, solveSeconds = 0 } =
      options.after ?? {};
    this.#progress = {
      iteration: iterations,
      phase: phases,
      oracleCalls,
      x,
      objective: NaN,
      violation: NaN,
      seconds: 0,
    };
    this.#solveSeconds = setupSeconds + solveSeconds;
    this.#best = x.slice();
    this.#tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
  }

  *steps(): Generator<Progress, Outcome, void> {
    const { maxIterations = DEFAULT_MAX_ITERATIONS, timeLimit = Infinity } = this.options;
    const progress = this.#progress, { value: evaluator } = this.prepared.evaluator();
    const iterates = this.#iterates = this.#begin(evaluator);
    this.#measure(evaluator, progress.x);
    for (let moved = true;;) {
      progress.seconds = this.#setupSeconds() + this.#solveSeconds;
      yield progress;
      const verdict = moved ? this.#stopHere() : undefined;
      if (verdict) return this.#outcome(verdict);
      if (progress.iteration >= maxIterations) return this.finish({ status: "iteration-limit" });
      if (progress.seconds > timeLimit) return this.finish({ status: "time-limit" });

      const start = performance.now(), next = iterates.next();
      this.#solveSeconds += (performance.now() - start) / 1000;
      if (next.done) {
        return this.finish(next.value ?? { status: "iteration-limit", reason: NO_STEP });
      }

      progress.iteration++;
      if (this.#restarted) progress.phase++;
      this.#restarted = false;
      if (next.value?.length !== progress.x.length) {
        throw new RangeError(
          `an iterate has ${next.value?.length} entries, not ${progress.x.length}`,
        );
      }
      moved = !equal(next.value, progress.x);
      if (moved) this.#measure(evaluator, next.value);
    }
  }

  /** Lets the method's `finally` clauses run. */
  close(): void {
    this.#iterates?.return?.();
  }

  finish(claim: Claim): Outcome {
    const { problem } = this.prepared, tolerance = this.#tolerance;
    const { iterations = this.#progress.iteration, overhead = 0 } = claim;
    if (!Number.isSafeInteger(iterations) || iterations < 0) {
      throw new RangeError(
        `a claim's iterations must be a whole number from 0 up, not ${iterations}`,
      );
    }
    if (!Number.isFinite(overhead)) {
      throw new RangeError(`a claim's overhead must be a finite number, not ${overhead}`);
    }
    this.#progress.iteration = iterations;
    this.#solveSeconds = Math.max(0, this.#solveSeconds - overhead);
    const x = this.#leastViolation < Infinity ? this.#best : undefined;
    const fallback = () =>
      this.#accepted ?? (x && { x, verification: verify(problem, x, { tolerance }) });
    return this.#outcome(judge(problem, claim, { tolerance, fallback }));
  }

  #outcome(verdict: Verdict): Outcome {
    const { iteration: iterations, oracleCalls, phase: phases } = this.#progress;
    const seconds = { setupSeconds: this.#setupSeconds(), solveSeconds: this.#solveSeconds };
    return { ...verdict, iterations, oracleCalls, phases, ...seconds };
  }

  #setupSeconds(): number {
    const { layout, evaluator } = this.prepared;
    return this.#constantSeconds + (this.#usedOracle ? layout().seconds + evaluator().seconds : 0);
  }

  #begin(evaluator: Evaluator): ReturnType<Method["iterate"]> {
    const { method, prepared } = this, progress = this.#progress;
    const { constants, seconds } = declaredConstants(method, prepared, this.options);
    this.#constantSeconds = seconds;
    const iterates = method.iterate({
      // A user's code could change the data that its answer is verified on.
      problem: method.origin === "user" ? structuredClone(prepared.problem) : prepared.problem,
      start: progress.x.slice(),
      constants,
      tolerance: this.#tolerance,
      timeLimit: this.options.timeLimit ?? Infinity,
      oracle: {
        evaluate: (x, gradient) => {
          progress.oracleCalls++;
          this.#usedOracle = true;
          return evaluator.evaluate(method.formulation, x, gradient);
        },
        bill: () => void progress.oracleCalls++,
      },
      restart: () => void (this.#restarted = true),
    });
    if (Symbol.iterator in Object(iterates)) return iterates;
    throw new TypeError(
      "a method's iterate must be a generator, written *iterate(context), and not async",
    );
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
  #stopHere(): Verdict | undefined {
    const { seeksInterior } = this.method, tolerance = this.#tolerance;
    if (this.options.until) {
      return this.options.until(this.#progress) ? { status: "feasible" } : undefined;
    }
    if (this.#progress.violation > tolerance) return undefined;
    const x = this.#progress.x.slice(),
      verification = verify(this.prepared.problem, x, { tolerance });
    if (verification.feasible) {
      this.#accepted = { x, verification };
      if (verification.interior || !seeksInterior) return { status: "feasible", x, verification };
    }
    return verification.refuted && !seeksInterior ? rejected(x, verification) : undefined;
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
    const reason = whyNotApplicable(method, prepared, options);
    return reason ? unrun("not-applicable", reason) : yield* state.steps();
  } catch (error) {
    return state.finish({ status: "error", reason: messageOf(error) });
  } finally {
    state.close();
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
