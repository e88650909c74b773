import { ArenaPool } from "../linalg/arena_pool.ts";
import type { Method } from "../methods/method.ts";
import { METHODS } from "../methods/registry.ts";
import { rescaled } from "../methods/rescaled/rescaled.ts";
import { prepare } from "../oracles/prepared.ts";
import { checkProblem } from "../problem/check_problem.ts";
import { findByName, InputError } from "../problem/input_error.ts";
import { withLevel } from "../problem/level_constraint.ts";
import type { Problem } from "../problem/problem.ts";
import { drive } from "./driver.ts";
import { optimize } from "./optimize.ts";
import { optimizePrimalDual } from "./optimize_primal_dual.ts";
import type { Progress, Steps } from "./progress.ts";
import { type Solution, solutionOf } from "./solution.ts";

/** How to solve. Every setting is optional. */
export interface SolveOptions {
  /** A built-in method's name, or a method of your own. `rescaled` by default. */
  readonly method?: string | Method;
  /** The violation that counts as feasible, and the gap that counts as optimal. 1e-6 by default. */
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
  /** Cancels the run, which then throws the signal's reason. */
  readonly signal?: AbortSignal;
}

/** Callers often solve in a loop, as in a bisection, so memory is kept from one call to the next. */
const arenas = new ArenaPool();

const POSITIVE = ["tolerance", "timeLimit", "mu", "hoffman"] as const;
const NAMES = ["method", ...POSITIVE, "maxIterations", "level", "optimize", "signal"].map((
  name,
) => ({ name }));

function checkOptions(options: SolveOptions): void {
  for (const name of Object.keys(options)) findByName("option", name, NAMES);
  const refuse = (name: keyof SolveOptions, allowed: string): never => {
    throw new InputError(`${name} must be ${allowed}, not ${String(options[name])}`);
  };
  const { maxIterations = 0, level = 0, optimize = false } = options;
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
  if (![true, false, "primal-dual"].includes(optimize)) {
    refuse("optimize", 'true, false or "primal-dual"');
  }
}

function* steps(problem: Problem, method: Method, given: SolveOptions): Steps<Solution> {
  const options = { ...given, arenas };
  if (!options.optimize) return solutionOf(method, yield* drive(method, prepare(problem), options));
  const direct = method.optimize && options.optimize !== "primal-dual";
  return solutionOf(
    method,
    yield* (direct ? optimize : optimizePrimalDual)(problem, method, options),
  );
}

/** Solves an iteration at a time, and returns the solution at the end. To cancel, stop asking. */
export function iterate(
  problem: Problem,
  options: SolveOptions = {},
): Generator<Progress, Solution, void> {
  checkProblem(problem);
  checkOptions(options);
  const { method = rescaled, level } = options;
  return steps(
    level === undefined ? problem : withLevel(problem, level),
    typeof method === "string" ? findByName("method", method, METHODS) : method,
    options,
  );
}

/** Looks for a feasible point, or for the optimum. A run that fails has a status, and does not throw. */
export function solve(problem: Problem, options: SolveOptions = {}): Solution {
  const run = iterate(problem, options);
  while (true) {
    options.signal?.throwIfAborted();
    const next = run.next();
    if (next.done) return next.value;
  }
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
