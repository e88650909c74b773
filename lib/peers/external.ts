import { parseNumber } from "../formats/numbers.ts";
import type { DisplayNames } from "../methods/method.ts";
import { inequalities } from "../modelling/constraints.ts";
import type { Objective, Problem } from "../problem/problem.ts";
import { UNPROVED } from "../solve/judge.ts";
import { UsersCommand } from "./command.ts";
import { type Answer, inOneGo, type Peer, type Timing } from "./peer.ts";
import { type Exit, failure, WorkFolder } from "./process.ts";
import { SOLUTION } from "./sdp_program.ts";
import { NOT_FINITE, readRowSolution, readSolution } from "./solution_file.ts";
import { beyondStartUp } from "./start_up.ts";
import type { Trials } from "./trials.ts";

/** For each parameter of a method, one value or several. Every combination is a method of its own. */
export type Grid = Readonly<Record<string, number | string | readonly (number | string)[]>>;

/** Any program that reads a problem file and prints x. */
export interface ExternalSolver extends DisplayNames {
  /** Its name in results. */
  readonly name: string;
  /** One line on what it does. */
  readonly summary?: string;
  /**
   * The program and its arguments, run with no shell in a temporary folder. In them, {file} is the
   * problem file, {tolerance} the tolerance, and {here} the folder of the suite file. With
   * {solution}, it writes its answer to that file, where it can give a dual point too.
   */
  readonly command: readonly string[];
  /** The format of the problem file. `sdpa` by default. */
  readonly format?: "sdpa" | "mps";
  /** Values to sweep over, each of which replaces its {name} in the command. */
  readonly grid?: Grid;
}

const START_UP_RUNS = 3;

/** x ≥ 1, which takes a solver no time beyond its start-up. */
const TRIVIAL = inequalities([[-1]], [-1]);
const LEAST_X: Objective = { sense: "minimize", coefficients: Float64Array.of(1), constant: 0 };

/** The numbers on the last lines of an output that hold nothing else, up to `count` of them. */
function trailingNumbers(output: string, count: number): number[] {
  let numbers: number[] = [];
  for (let end = output.length; end > 0;) {
    const start = output.lastIndexOf("\n", end - 1), line = output.slice(start + 1, end);
    end = start;
    const fields = line.replace(/^\s*x\s*[=:]/, "").split(/[\s,;[\]{}()]+/).filter(Boolean);
    const numeric = fields.every((field) =>
      NOT_FINITE.test(field) || !Number.isNaN(parseNumber(field))
    );
    if (numbers.length >= count || (!numeric && numbers.length > 0)) break;
    if (numeric) numbers = fields.map(parseNumber).concat(numbers);
  }
  return numbers;
}

/** `here` is the folder from which the command's own paths are meant. */
export function externalSolver(
  { name, summary, command, format = "sdpa" }: ExternalSolver,
  here: string,
): Peer {
  const program = new UsersCommand(command, format, here),
    writesSolution = program.mentions("solution");
  let startUp: number[] | undefined;

  function run(
    workFolder: WorkFolder,
    problem: Problem,
    tolerance: number,
    timeLimit: number,
  ): Exit {
    const args = program.argumentsFor(workFolder, problem, { tolerance, solution: SOLUTION });
    return workFolder.run(program.path!, args, timeLimit);
  }

  /** Its times on a trivial problem. There are none if it fails on that, or is slow over it. */
  function measureStartUp(trials: Trials, seconds: number): number[] {
    const problem = trials.task === "optimize" ? { ...TRIVIAL, objective: LEAST_X } : TRIVIAL,
      times: number[] = [];
    while (times.length < START_UP_RUNS) {
      using workFolder = new WorkFolder();
      const exit = run(
        workFolder,
        problem,
        trials.tolerance,
        Math.min(2 * seconds + 1, trials.allowance()),
      );
      if (exit.code !== 0) return [];
      times.push(exit.seconds);
    }
    return times;
  }

  function solve(trials: Trials): Answer {
    using workFolder = new WorkFolder();
    const { task, tolerance, problem } = trials, { variables, blocks } = problem;
    const exit = run(
      workFolder,
      task === "optimize" ? problem : { variables, blocks },
      tolerance,
      trials.allowance(),
    );
    const { seconds } = exit, timing = { seconds, processSeconds: seconds };
    if (exit.timedOut) return { status: "time-limit", ...timing };
    const retime = (): Timing => {
      startUp ??= measureStartUp(trials, seconds);
      return startUp.length > 0 ? beyondStartUp([seconds], startUp) : timing;
    };
    const printed = writesSolution ? [] : trailingNumbers(exit.output, variables);
    const solution = !writesSolution
      ? { x: printed.length === variables ? printed : undefined }
      : (format === "mps" ? readRowSolution : readSolution)(workFolder.lines(SOLUTION), problem);
    if (exit.code !== 0) {
      // A solver that falls short may say so by its exit code, and still leave its best answer.
      const { reason } = failure(exit);
      return writesSolution && solution.x
        ? { status: "iteration-limit", reason, ...solution, ...timing, retime }
        : failure(exit);
    }
    if (solution.x) {
      return {
        status: task === "optimize" ? "optimal" : "feasible",
        ...solution,
        ...timing,
        retime,
      };
    }
    const verdict = /^\s*(infeasible|unbounded)\s*$/im.exec(exit.output)?.[1].toLowerCase();
    if (verdict && task === "optimize") {
      return { status: verdict === "infeasible" ? "infeasible" : "unbounded", ...timing };
    }
    if (verdict === "infeasible") return { status: "iteration-limit", reason: UNPROVED, ...timing };
    const reason = writesSolution
      ? `its solution does not begin with a line of the ${variables} numbers of x`
      : `it printed ${printed.length} numbers, not the ${variables} of x`;
    return { status: "error", reason, ...timing };
  }

  return { ...program.described(name, summary), ...inOneGo(solve) };
}
