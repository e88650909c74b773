import { ArenaPool } from "../linalg/arena_pool.ts";
import { auto } from "../methods/auto.ts";
import type { Method, Precision } from "../methods/method.ts";
import { METHODS } from "../methods/registry.ts";
import { checkProblem } from "../problem/check_problem.ts";
import { findByName, InputError } from "../problem/input_error.ts";
import { withLevel } from "../problem/level_constraint.ts";
import type { Problem } from "../problem/problem.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { decide, isThorough } from "./decide.ts";
import { optimize } from "./optimize.ts";
import { optimizePrimalDual } from "./optimize_primal_dual.ts";
import type { Progress, Steps } from "./progress.ts";
import { type Solution, solutionOf } from "./solution.ts";
import type { Question } from "./standard.ts";

/** How to solve. Every setting is optional. */
export interface SolveOptions {
  /** A built-in method's name, or a method of your own. `auto` by default. */
  readonly method?: string | Method;
  /** The violation that counts as feasible, both as it is and beside the data's size, and the gap that counts as optimal. 1e-6 by default. */
  readonly tolerance?: number;
  /** 100,000 by default. */
  readonly maxIterations?: number;
  /** In seconds, checked between iterations. None by default. */
  readonly timeLimit?: number;
  /** The error-bound constant, for the methods that need it. */
  readonly mu?: number;
  /** The Hoffman constant, for the methods that need it. */
  readonly hoffman?: number;
  /** Adds the constraint that the objective is no worse than this. */
  readonly level?: number;
  /** Looks for the optimum. `primal-dual` takes the route of §2, as a method that does not optimise must. */
  readonly optimize?: boolean | "primal-dual";
  /** `auto`, the default, goes on in double-double where doubles leave a doubt. The others forbid and force that. */
  readonly precision?: "auto" | Precision;
  /** Cancels the run, which then throws the signal's reason. */
  readonly signal?: AbortSignal;
}

/** Callers often solve in a loop, as in a bisection, so memory is kept from one call to the next. */
const arenas = new ArenaPool();

export const PRECISIONS = ["auto", "double", "double-double"] as const;

const POSITIVE = ["tolerance", "timeLimit", "mu", "hoffman"] as const;
const NAMES = ["method", ...POSITIVE, "maxIterations", "level", "optimize", "precision", "signal"]
  .map((
    name,
  ) => ({ name }));

function checkOptions(options: SolveOptions): void {
  for (const name of Object.keys(options)) findByName("option", name, NAMES);
  const refuse = (name: keyof SolveOptions, allowed: string): never => {
    throw new InputError(`${name} must be ${allowed}, not ${String(options[name])}`);
  };
  const { maxIterations = 0, level = 0, optimize = false, precision = "auto" } = options;
  for (const name of POSITIVE) {
    const value = options[name] ?? 1;
    if (!(value > 0) || (name !== "timeLimit" && !Number.isFinite(value))) {
      refuse(name, "a number above 0");
    }
  }
  if (!(maxIterations >= 0) || Math.floor(maxIterations) !== maxIterations) {
    refuse("maxIterations", "a whole number from 0 up");
  }
  if (!Number.isFinite(level)) refuse("level", "a finite number");
  if (!PRECISIONS.includes(precision)) refuse("precision", `one of ${PRECISIONS.join(", ")}`);
  if (![true, false, "primal-dual"].includes(optimize)) {
    refuse("optimize", 'true, false or "primal-dual"');
  }
}

function* steps(question: Question, method: Method, given: SolveOptions): Steps<Solution> {
  const precision = given.precision === "auto" ? undefined : given.precision;
  const options = { ...given, precision, arenas },
    direct = method.optimize && given.optimize !== "primal-dual";
  const route = !given.optimize ? decide : direct ? optimize : optimizePrimalDual;
  return solutionOf(method, yield* route(question, method, options));
}

/** `iterate`, for a problem as a Model means it. */
export function iterateOn(
  { problem: given, ...meant }: Omit<Question, "tolerance">,
  options: SolveOptions,
): Steps<Solution> {
  checkProblem(given);
  checkOptions(options);
  const { method: asked = auto, level, tolerance = DEFAULT_TOLERANCE } = options;
  const method = typeof asked === "string" ? findByName("method", asked, METHODS) : asked;
  if (options.precision === "double-double" && !isThorough(method) && method.origin !== "user") {
    throw new InputError(
      `${method.name} works in doubles only; double-double needs auto or interior-point`,
    );
  }
  // A copy, since what is worked out from a problem is kept with it, and the caller may change the data.
  const problem = level === undefined ? { ...given } : withLevel(given, level);
  return steps({ ...meant, problem, tolerance }, method, options);
}

/** Solves an iteration at a time, and returns the solution at the end. To cancel, stop asking. */
export function iterate(
  problem: Problem,
  options: SolveOptions = {},
): Generator<Progress, Solution, void> {
  return iterateOn({ problem, strict: new Set() }, options);
}

/** Runs to the end, unless the signal aborts it. */
export function finish(run: Steps<Solution>, signal?: AbortSignal): Solution {
  while (true) {
    signal?.throwIfAborted();
    const next = run.next();
    if (next.done) return next.value;
  }
}

/** Looks for a feasible point, or for the optimum. A run that fails has a status, and does not throw. */
export function solve(problem: Problem, options: SolveOptions = {}): Solution {
  return finish(iterate(problem, options), options.signal);
}

/** `solve`, with pauses in which timers and events run, and can abort `options.signal`. */
export async function solveAsync(problem: Problem, options: SolveOptions = {}): Promise<Solution> {
  const run = iterate(problem, options);
  for (let resumed = performance.now();;) {
    options.signal?.throwIfAborted();
    const next = run.next();
    if (next.done) return next.value;
    if (performance.now() - resumed < 25) continue;
    await new Promise((resolve) => setTimeout(resolve));
    resumed = performance.now();
  }
}
