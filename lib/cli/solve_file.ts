// Runs a method on a file for `solve`, with its progress shown and its time limit kept.
import { type Guard, loadProblem } from "../bench/store/load_problem.ts";
import type { ProblemFile } from "../formats/problem_file.ts";
import { constantFor } from "../instances/family.ts";
import type { Method } from "../methods/method.ts";
import type { Peer } from "../peers/peer.ts";
import { InputError } from "../problem/input_error.ts";
import type { Progress, Steps } from "../solve/progress.ts";
import { iterateFile } from "../solve/route.ts";
import { solutionOf, unrun } from "../solve/outcome.ts";
import type { Solution } from "../solve/solution.ts";
import type { SolveOptions } from "../solve/options.ts";
import { progressText } from "./solution_text.ts";
import { clearProgress, showProgress, warn } from "./terminal.ts";

/** What is known of a run that is cut off. */
interface Seen {
  file?: ProblemFile;
  progress?: Progress;
}

export interface Solved {
  readonly solution: Solution;
  readonly file?: ProblemFile;
  /** The solution of `file.problem` itself, if that was solved. A conic file's may be its dual. */
  readonly underlying?: Solution;
  /** Holds more work to what is left of the time limit. */
  readonly guard?: Guard;
}

/** The same file, but `keep` is shown each solution of its `problem`. */
function overheard(file: ProblemFile, keep: (solution: Solution) => void): ProblemFile {
  const { answer = (solve, options) => solve(file.problem, options) } = file;
  return {
    ...file,
    answer: (solve, options) =>
      answer(function* (problem, asked) {
        const solution = yield* solve(problem, asked);
        if (problem === file.problem) keep(solution);
        return solution;
      }, options),
  };
}

function withProgress(run: Steps<Solution>, seen: Seen): Solution {
  const start = performance.now();
  for (let shown = start;;) {
    const { done, value } = run.next();
    if (done) return clearProgress(), value;
    seen.progress = value;
    if (performance.now() - shown < 200) continue;
    showProgress(progressText(value, (performance.now() - start) / 1000));
    shown = performance.now();
  }
}

function begin(
  file: ProblemFile,
  path: string,
  options: SolveOptions & { method: Method },
): Steps<Solution> {
  const { problem, warnings, known } = file,
    { method } = options,
    plain = !options.optimize && !options.strict && !file.strict && options.level === undefined;
  warnings.forEach(warn);
  if ((options.optimize || options.level !== undefined) && !problem.objective) {
    throw new InputError(`${path} has no objective to optimise or hold to a level`);
  }
  // A file's constant belongs to its constraints as they stand.
  const constant = known && plain && !options.precondition &&
    { [known.name]: options[known.name] ?? constantFor(known, method.formulation) };
  return iterateFile(file, method, { ...options, ...constant });
}

function cutOff(method: Method, { file, progress }: Seen, seconds: number): Solution {
  clearProgress();
  const stage = method.isAdapter
    ? "in the peer"
    : progress
    ? "within a step or its verification"
    : file
    ? "in the set-up"
    : "while the file was read";
  return solutionOf(method, {
    ...unrun("time-limit", `the time ran out ${stage}, so try a larger --time-limit`),
    iterations: progress?.iteration ?? 0,
    oracleCalls: progress?.oracleCalls ?? 0,
    stages: progress?.method ? [progress.method] : [],
    solveSeconds: seconds,
  });
}

/** Reads and solves a file. A peer is run by a watched copy of the command `words`, whose exit code is then returned. */
export async function solveFile(
  path: string,
  options: SolveOptions & { method: Method },
  words: readonly string[],
): Promise<Solved | number> {
  const start = performance.now(), { method, timeLimit = Infinity } = options, seen: Seen = {};
  const elapsed = (): number => (performance.now() - start) / 1000,
    left = (): number => timeLimit - elapsed();
  const limits = method.isAdapter || timeLimit < Infinity
    ? await import("./solve_limits.ts")
    : undefined;
  if (method.isAdapter) {
    const ending = await limits!.watched(words, timeLimit);
    if (typeof ending === "number") return ending;
    if (ending === "cut off") return { solution: cutOff(method, seen, elapsed()) };
    await (method as Peer).load();
  }
  const guard: Guard = limits?.guardFor(timeLimit, left) ?? ((work) => work());
  try {
    const file = seen.file = await loadProblem(path, guard),
      rest = { ...options, timeLimit: Math.max(left(), Number.MIN_VALUE) };
    let underlying: Solution | undefined;
    const asked = overheard(file, (found) => underlying = found);
    const solution = guard(() => withProgress(begin(asked, path, rest), seen));
    return { solution, file, underlying, guard };
  } catch (error) {
    if (!(limits && error instanceof limits.Overrun)) throw error;
    return { solution: cutOff(method, seen, elapsed()), file: seen.file };
  }
}
