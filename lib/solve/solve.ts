import { auto } from "../methods/auto.ts";
import { METHODS } from "../methods/registry.ts";
import { checkProblem } from "../problem/check_problem.ts";
import { findByName } from "../problem/input_error.ts";
import type { Problem } from "../problem/problem.ts";
import { checkOptions, type SolveOptions } from "./options.ts";
import type { Progress, Steps } from "./progress.ts";
import { iterateWith } from "./route.ts";
import type { Solution } from "./solution.ts";
import type { Question } from "./standard.ts";

/** `iterate`, for a problem as a Model means it. */
export function iterateOn(
  meant: Omit<Question, "tolerance">,
  options: SolveOptions,
): Steps<Solution> {
  checkProblem(meant.problem);
  checkOptions(options);
  const { method = auto } = options;
  return iterateWith(
    meant,
    typeof method === "string" ? findByName("method", method, METHODS) : method,
    options,
  );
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
