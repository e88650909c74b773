import type { Method } from "../methods/method.ts";
import { METHODS } from "../methods/registry.ts";
import { rescaled } from "../methods/rescaled/rescaled.ts";
import { prepare } from "../oracles/prepared.ts";
import { checkProblem } from "../problem/check_problem.ts";
import { findByName, InputError } from "../problem/input_error.ts";
import { withLevel } from "../problem/level_constraint.ts";
import type { Problem } from "../problem/problem.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { drive, type Progress, type RunOptions } from "./driver.ts";
import { Incumbent } from "./incumbent.ts";
import { optimizeOnPath, optimizePrimalDual } from "./optimize.ts";
import type { Outcome } from "./outcome.ts";
import type { Solution } from "./solution.ts";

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
  /** Looks for the optimum. `primal-dual` takes the route of §2, as every method but `rescaled` does. */
  readonly optimize?: boolean | "primal-dual";
  /** Cancels the run, which then throws the signal's reason. */
  readonly signal?: AbortSignal;
}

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

function solutionOf(method: Method, outcome: Outcome): Solution {
  const { status, reason, x, verification, certificate, iterations, oracleCalls } = outcome;
  return {
    status,
    reason,
    method: method.name,
    x,
    violation: verification?.violation,
    strict: verification?.strict ?? false,
    interior: (verification?.feasible && verification.interior) ?? false,
    certificate,
    iterations,
    oracleCalls,
    seconds: outcome.setupSeconds + outcome.solveSeconds,
  };
}

function* optimum(
  problem: Problem,
  method: Method,
  options: RunOptions & SolveOptions,
): Generator<Progress, Solution, void> {
  const incumbent = new Incumbent(problem, options.tolerance ?? DEFAULT_TOLERANCE);
  const onPath = method === rescaled && options.optimize !== "primal-dual";
  const stages = yield* onPath
    ? optimizeOnPath(incumbent, options)
    : optimizePrimalDual(incumbent, method, options);
  const { point, bound, ray, isOptimal, gap } = incumbent, last = stages.at(-1)!;
  if (!point && onPath) return solutionOf(method, last);
  const stopped = ["feasible", "infeasible"].includes(last.status)
    ? "iteration-limit"
    : last.status;
  const status = ray ? "unbounded" : isOptimal ? "optimal" : stopped;
  const reason = last.status === "infeasible"
    ? "the primal-dual system is infeasible, so there is no optimum with a dual to match"
    : last.reason;
  const certificate = onPath ? stages[0].certificate : undefined;
  return {
    ...solutionOf(method, { ...last, x: point?.x, verification: point?.verification, certificate }),
    status,
    reason: ray || isOptimal ? undefined : reason,
    objective: point?.objective,
    ...bound && { bound: bound.value, gap, dual: bound.multipliers },
    ray,
  };
}

function* steps(
  problem: Problem,
  method: Method,
  options: SolveOptions,
): Generator<Progress, Solution, void> {
  if (options.optimize) return yield* optimum(problem, method, options);
  return solutionOf(method, yield* drive(method, prepare(problem), options));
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
