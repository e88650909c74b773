import { auto } from "../methods/auto.ts";
import type { Method } from "../methods/method.ts";
import { METHODS } from "../methods/registry.ts";
import { checkProblem } from "../problem/check_problem.ts";
import { findByName } from "../problem/input_error.ts";
import type { Problem } from "../problem/problem.ts";
import { kernelChoice, onKernels } from "../solve/on_kernels.ts";
import { checkOptions, type SolveOptions } from "../solve/options.ts";
import { driveScaled } from "../precondition/drive_scaled.ts";
import type { Progress, Steps } from "../solve/progress.ts";
import {
  asSolvable,
  iterateFile,
  iterateWith,
  type RouteOptions,
  type Solvable,
} from "../solve/route.ts";
import type { Solution } from "../solve/solution.ts";
import type { Question } from "../solve/standard.ts";

function checked(problem: Problem, options: SolveOptions): [Method, RouteOptions] {
  checkProblem(problem);
  checkOptions(options);
  const { method = auto, precondition } = options;
  return [
    typeof method === "string" ? findByName("method", method, METHODS) : method,
    precondition ? { ...options, through: driveScaled } : options,
  ];
}

/** `iterate`, for a problem as a Model means it. */
export function iterateOn(
  meant: Omit<Question, "tolerance">,
  options: SolveOptions,
): Steps<Solution> {
  const steps = iterateWith(meant, ...checked(meant.problem, options));
  return onKernels(kernelChoice(options.kernels), steps);
}

/** Solves an iteration at a time, and returns the solution at the end. To cancel, stop asking. */
export function iterate(
  problem: Problem | Solvable,
  options: SolveOptions = {},
): Generator<Progress, Solution, void> {
  const asked = asSolvable(problem);
  return iterateFile(asked, ...checked(asked.problem, options));
}

/** Runs to the end, unless the signal aborts it. */
export function finish(run: Steps<Solution>, signal?: AbortSignal): Solution {
  while (true) {
    signal?.throwIfAborted();
    const next = run.next();
    if (next.done) return next.value;
  }
}

/** Looks for a feasible point, or for the optimum, of a problem or of what `readProblem` gave. A run that fails has a status, and does not throw. */
export function solve(problem: Problem | Solvable, options: SolveOptions = {}): Solution {
  return finish(iterate(problem, options), options.signal);
}

/** `solve`, with pauses in which timers and events run, and can abort `options.signal`. */
export async function solveAsync(
  problem: Problem | Solvable,
  options: SolveOptions = {},
): Promise<Solution> {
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
