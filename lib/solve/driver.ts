import { Arena } from "../linalg/arena.ts";
import type { ArenaPool } from "../linalg/arena_pool.ts";
import { dot, equal } from "../linalg/arrays.ts";
import {
  type Account,
  type Candidate,
  type Claim,
  type Context,
  type FormName,
  type Method,
  MOST_CHEAP_ROWS,
  type Precision,
  type Standing,
} from "../methods/method.ts";
import type { Prepared } from "../oracles/prepared.ts";
import { messageOf } from "../problem/input_error.ts";
import { type Multipliers, zeroMultipliers } from "../problem/multipliers.ts";
import type { Block, Problem } from "../problem/problem.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { declaredConstants, type GivenConstants } from "./declared_constants.ts";
import { FeasibilityGoal } from "./feasibility_goal.ts";
import { Gauge } from "./gauge.ts";
import type { Goal } from "./goal.ts";
import { type Outcome, unrun, type Verdict } from "./outcome.ts";
import type { Progress, Steps } from "./progress.ts";
import { rowsHeld, whyNotApplicable, whyRefused } from "./refusal.ts";
import { absoluteStandard } from "./standard.ts";

export const DEFAULT_MAX_ITERATIONS = 100_000;

const NO_STEP = "the method has no step left to take";

export interface Milestone {
  readonly goal: Goal;
  reached(outcome: Outcome): void;
}

/** A point within the tolerance, by the paper's measure, and inside the cones if the method seeks that. */
export function usualGoal(method: Method, problem: Problem, tolerance: number): Goal {
  const enough = method.seeksInterior ? "interior" : "feasible";
  return new FeasibilityGoal(problem, absoluteStandard(problem, tolerance), enough);
}

export interface RunOptions extends GivenConstants {
  /** The violation at which a point counts as feasible. 1e-6 by default. */
  readonly tolerance?: number;
  /** 100,000 by default. */
  readonly maxIterations?: number;
  /** Seconds of set-up and of the method's own time. No limit by default. */
  readonly timeLimit?: number;
  /** The seconds so far, where more than the method's own time counts against the limit. */
  clock?(): number;
  /** When the run must stop whatever it was billed, on the clock of performance.now. */
  readonly deadline?: number;
  /** An earlier stage, whose counts and time this run carries on. */
  readonly after?: Outcome;
  /** The one precision to work in, for a method that has a choice. */
  readonly precision?: Precision;
  /** Whether an exact verdict is asked for. */
  readonly proof?: boolean;
  /** 0 by default. */
  readonly start?: Float64Array;
  /** What the run is after. A point within the tolerance by default. */
  readonly goal?: Goal;
  /** What turns a dual point into one of the problem as it was before presolve. */
  originalDual?(dual: Multipliers): Multipliers;
  /** Easier goals on the way. Each hears of the outcome that a run to it alone would have had. */
  readonly milestones?: readonly Milestone[];
  /** Where the method's working memory comes from, and goes back to. */
  readonly arenas?: ArenaPool;
  /** What runs the method in the driver's place, on another form of the problem. */
  through?(method: Method, prepared: Prepared, options: RunOptions): Steps<Outcome>;
}

type Iterates = Generator<Float64Array | Candidate, Claim | void, Standing | undefined>;

export function isGenerator(steps: unknown): boolean {
  return Symbol.iterator in Object(steps) && "next" in Object(steps);
}

/** Plain data, in up to twice the precision. */
function copyOf({ blocks, objective, ...rest }: Problem): Problem {
  const plain = ({ error: _, exact: __, ...block }: Block): Block => block;
  return structuredClone({
    ...rest,
    blocks: blocks.map(plain),
    ...objective &&
      { objective: { ...objective, ...objective.row && { row: plain(objective.row) } } },
  });
}

/** One method on one problem. It owns stopping and counting, and takes no number on trust. */
class Run {
  readonly #progress: Progress;
  readonly #gauge: Gauge;
  readonly #stages: string[];
  readonly #best: Float64Array;
  readonly #tolerance: number;
  #leastViolation = Infinity;
  readonly #goal: Goal;
  #milestones: readonly Milestone[];
  readonly #lent: Arena[] = [];
  #iterates?: Iterates;
  #candidate?: Candidate;
  #precision: Precision;
  #form?: FormName;
  #clock?: Claim["clock"];
  #handedOver = false;
  #restarted = true;
  #usedOracle = false;
  #constantSeconds = 0;
  #solveSeconds: number;
  #account?: Account;
  /** The time spent waiting for a program that keeps its own account. */
  #waited = 0;
  #isCounted = true;

  constructor(readonly method: Method, readonly prepared: Prepared, readonly options: RunOptions) {
    const x = options.start?.slice() ?? new Float64Array(prepared.problem.variables);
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
      method: method.name,
    };
    const gauge = this.#gauge = new Gauge(prepared, method.formulation, x),
      optimizes = options.goal?.task === "optimize";
    const isLight = (): boolean => rowsHeld(method, prepared) <= MOST_CHEAP_ROWS;
    if (method.origin === "ours" && gauge.isDear && (optimizes || isLight())) {
      this.#progress.isDear = true;
    }
    if (optimizes || this.#progress.isDear) {
      for (const name of ["objective", "violation"] as const) {
        Object.defineProperty(this.#progress, name, { get: () => gauge.reading[name] });
      }
    }
    if (optimizes) {
      this.#progress.dual = () => {
        const { dual, dualSoFar } = this.#candidate ?? { dual: zeroMultipliers(prepared.problem) };
        const own = dual ?? dualSoFar?.();
        return own && (options.originalDual?.(own) ?? own);
      };
    }
    this.#stages = [...options.after?.stages ?? []];
    this.#solveSeconds = setupSeconds + solveSeconds;
    this.#best = x.slice();
    this.#tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
    this.#goal = options.goal ?? usualGoal(method, prepared.problem, this.#tolerance);
    this.#milestones = options.milestones ?? [];
    this.#precision = options.after?.precision ?? "double";
  }

  *steps(): Steps<Outcome> {
    const { maxIterations = DEFAULT_MAX_ITERATIONS, timeLimit = Infinity, deadline = Infinity } =
      this.options;
    const progress = this.#progress;
    // Making the oracles is set-up, and not the first call's own time.
    const isMeasured = this.#goal.task === "feasibility" && !progress.isDear;
    if (isMeasured && !this.method.keepsSparse) this.prepared.evaluator();
    const iterates = this.#iterates = this.#begin();
    this.#measure(progress.x);
    for (let news = true;;) {
      progress.seconds = (this.options.clock?.() ?? this.#setupSeconds() + this.#solveSeconds) -
        this.#unbilled;
      progress.isLast = progress.iteration >= maxIterations || progress.seconds > timeLimit;
      yield progress;
      if (news && this.#milestones.length > 0) this.#settle((goal) => goal.check(progress));
      const verdict = news ? this.#goal.check(progress) : undefined;
      if (verdict) {
        this.#settle(() => verdict);
        return this.#outcome(verdict);
      }
      if (progress.iteration >= maxIterations) return this.finish({ status: "iteration-limit" });
      if (progress.seconds > timeLimit || (deadline < Infinity && performance.now() > deadline)) {
        return this.finish({ status: "time-limit" });
      }

      const start = performance.now(), next = iterates.next(this.#goal.standing);
      if (this.#account) this.#waited += (performance.now() - start) / 1000;
      const x = next.done ? undefined : this.#take(next.value);
      this.#solveSeconds += (performance.now() - start) / 1000;
      if (next.done) {
        const outcome = this.finish(next.value ?? { status: "iteration-limit", reason: NO_STEP });
        // A peer's own count of iterations is not known to be short of the limit.
        const stalled = outcome.status === "iteration-limit" && !this.method.isAdapter;
        return stalled ? { ...outcome, stalled } : outcome;
      }

      if (this.#account) progress.iteration = this.#account.iterations;
      else if (!(next.value as Candidate)?.isRevisit) progress.iteration++;
      if (this.#restarted) progress.phase++;
      this.#restarted = false;
      if (x?.length !== progress.x.length) {
        throw new RangeError(`an iterate has ${x?.length} entries, not ${progress.x.length}`);
      }
      const moved = !equal(x, progress.x);
      if (moved) this.#measure(x);
      news = moved || this.#goal.task === "optimize";
    }
  }

  /** Lets the method's `finally` clauses run, and takes its memory back. */
  close(): void {
    this.#iterates?.return?.();
    this.#candidate &&= { ...this.#candidate, dualSoFar: undefined };
    for (const arena of this.#lent.splice(0).reverse()) this.options.arenas?.giveBack(arena);
  }

  finish(claim: Claim): Outcome {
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
    if (this.method.isAdapter) {
      this.#solveSeconds = Math.max(0, this.#solveSeconds - overhead);
      this.#clock = claim.clock;
      this.#isCounted = claim.iterations !== undefined;
    }
    const closest = this.#leastViolation < Infinity ? this.#best : undefined;
    this.#settle((goal) => goal.conclude(claim, closest));
    return this.#outcome(this.#goal.conclude(claim, closest));
  }

  /** Reports the milestones on which there is a verdict now. */
  #settle(verdictOn: (goal: Goal) => Verdict | undefined): void {
    this.#milestones = this.#milestones.filter(({ goal, reached }) => {
      const verdict = verdictOn(goal);
      if (verdict) reached(this.#outcome(verdict));
      return !verdict;
    });
  }

  /** The point of an iterate. An optimiser's goes to the goal too, with its evidence. */
  #take(iterate: Float64Array | Candidate): Float64Array {
    if (this.#goal.task === "feasibility") return iterate as Float64Array;
    // The goals know an iterate by its object, which a method may reuse.
    const { x, dual, dualMatrix, dualSoFar, ray, low, gap }: Candidate = Object(iterate),
      candidate = { x, dual, dualMatrix, dualSoFar, ray, low, gap };
    for (const { goal } of this.#milestones) goal.offer?.(candidate);
    this.#goal.offer?.(candidate);
    this.#candidate = candidate;
    this.#progress.gap = gap;
    return x;
  }

  #outcome(verdict: Verdict): Outcome {
    const { iteration: iterations, oracleCalls, phase: phases } = this.#progress;
    const seconds = {
      setupSeconds: this.#setupSeconds(),
      solveSeconds: Math.max(this.#solveSeconds - this.#unbilled, 0),
    };
    // A stage that a limit left no step to take is not one that ran.
    const wasSkipped = verdict.status.endsWith("-limit") &&
        iterations === this.options.after?.iterations && this.#stages.length > 0,
      isStage = !this.#handedOver && !wasSkipped;
    return {
      ...verdict,
      iterations,
      oracleCalls,
      phases,
      precision: this.#precision,
      form: this.#form,
      stages: [...new Set([...this.#stages, ...isStage ? [this.method.name] : []])],
      ...seconds,
      clock: this.#clock,
      ...this.#account && { unbilledSeconds: this.#unbilled, versions: this.#account.versions },
      ...!this.#isCounted && { isUncounted: true },
    };
  }

  /** What a program's account takes off the time that was measured here. */
  get #unbilled(): number {
    return this.#waited - (this.#account?.seconds ?? 0);
  }

  #setupSeconds(): number {
    const { layout, evaluator } = this.prepared;
    return this.#constantSeconds + (this.#usedOracle ? layout().seconds + evaluator().seconds : 0);
  }

  #begin(): Iterates {
    const { method, prepared } = this, progress = this.#progress;
    const { constants, seconds } = declaredConstants(method, prepared, this.options);
    this.#constantSeconds = seconds;
    const context: Context = {
      // A user's code could change the data that its answer is verified on.
      problem: method.origin === "user" ? copyOf(prepared.problem) : prepared.problem,
      start: progress.x.slice(),
      constants,
      tolerance: this.#tolerance,
      timeLimit: this.options.timeLimit ?? Infinity,
      maxIterations: this.options.maxIterations ?? DEFAULT_MAX_ITERATIONS,
      oracle: {
        evaluate: (x, gradient) => {
          progress.oracleCalls++;
          this.#usedOracle = true;
          return prepared.evaluator().value.evaluate(method.formulation, x, gradient);
        },
        bill: () => void progress.oracleCalls++,
      },
      precision: this.options.precision,
      seeksProof: this.options.proof,
      raisePrecision: () => void (this.#precision = "double-double"),
      recast: (form) => void (this.#form = form),
      restart: () => void (this.#restarted = true),
      handOver: (name) => {
        this.#handedOver = true;
        this.#stages.push(progress.method = name);
      },
      account: !method.keepsOwnAccount ? undefined : (account) => {
        const { calls, seconds, processSeconds = seconds } = this.#account = account;
        progress.oracleCalls = (this.options.after?.oracleCalls ?? 0) + calls;
        this.#clock = { processSeconds, isOwn: account.processSeconds !== undefined };
      },
      layout: method.origin === "user" ? undefined : () => prepared.layout().value,
      lend: () => {
        this.#lent.push(this.options.arenas?.take() ?? new Arena());
        return this.#lent.at(-1)!;
      },
    };
    const iterates = this.#goal.task === "optimize"
      ? method.optimize!(context)
      : method.iterate(context);
    if (isGenerator(iterates)) return iterates as Iterates;
    const name = this.#goal.task === "optimize" ? "optimize" : "iterate";
    throw new TypeError(
      `a method's ${name} must be a generator, written *${name}(context), and not async`,
    );
  }

  #measure(x: Float64Array): void {
    const progress = this.#progress, { objective } = this.prepared.problem;
    progress.x.set(x);
    this.#gauge.reset();
    if (this.#goal.task === "optimize") {
      progress.value = objective && objective.constant + dot(objective.coefficients, x);
      return;
    }
    if (progress.isDear) return;
    ({ objective: progress.objective, violation: progress.violation } = this.#gauge.reading);
    if (progress.violation >= this.#leastViolation) return;
    this.#leastViolation = progress.violation;
    this.#best.set(x);
  }
}

/** Runs a method an iteration at a time. Whatever goes wrong in it becomes a status. */
export function* drive(
  method: Method,
  prepared: Prepared,
  { through, ...options }: RunOptions = {},
): Steps<Outcome> {
  if (through) return yield* through(method, prepared, options);
  const optimizes = options.goal?.task === "optimize",
    refusal = whyRefused(method, prepared.problem, optimizes);
  if (refusal) return refusal;
  const state = new Run(method, prepared, options);
  try {
    const unfit = optimizes && !method.optimize
      ? { reason: "it does not optimise" }
      : !optimizes && method.onlyOptimizes
      ? { reason: "it has no iterate, with which to look for a feasible point" }
      : whyNotApplicable(method, prepared, options);
    return unfit ? { ...unrun("not-applicable"), ...unfit } : yield* state.steps();
  } catch (error) {
    return state.finish({ status: "error", reason: messageOf(error) });
  } finally {
    state.close();
  }
}
