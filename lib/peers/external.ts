import { isAbsolute } from "node:path";
import { parseNumber } from "../formats/numbers.ts";
import { writeProblem } from "../formats/write_problem.ts";
import { type Context, declinesMatrices } from "../methods/method.ts";
import { InputError } from "../problem/input_error.ts";
import { UNPROVED } from "../solve/judge.ts";
import { type Answer, inOneGo, type Peer } from "./peer.ts";
import { findProgram, isFile, WorkFolder } from "./process.ts";
import { failure } from "./sdp_program.ts";

/** Any program that reads a problem file and prints x. */
export interface ExternalSolver {
  /** Its name in results. */
  readonly name: string;
  /** One line on what it does. */
  readonly summary?: string;
  /**
   * The program and its arguments, run with no shell in a temporary folder. In them, {file} is the
   * problem file, {tolerance} the tolerance, and {here} the folder of the suite file.
   */
  readonly command: readonly string[];
  /** The format of the problem file. `sdpa` by default. */
  readonly format?: "sdpa" | "mps";
}

/** The numbers on the last lines of an output that hold nothing else, up to `count` of them. */
function trailingNumbers(output: string, count: number): number[] {
  let numbers: number[] = [];
  for (const line of output.split("\n").reverse()) {
    const fields = line.replace(/^\s*x\s*[=:]/, "").split(/[\s,;[\]{}()]+/).filter(Boolean);
    const numeric = fields.every((field) =>
      /^[+-]?(nan|inf(inity)?)$/i.test(field) || !Number.isNaN(parseNumber(field))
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
  const [program, ...args] = command.map((word) => word.replaceAll("{here}", here));
  const located = (): string | undefined =>
    findProgram(/^\.\.?[\\/]/.test(program) ? `${here}/${program}` : program);

  function solve({ problem: { variables, blocks }, tolerance, timeLimit }: Context): Answer {
    using workFolder = new WorkFolder();
    const file = format === "mps" ? "problem.mps" : "problem.dat-s";
    workFolder.write(file, writeProblem({ variables, blocks }, format).text);
    const words = args.map((word) =>
      word.replaceAll("{file}", file).replaceAll("{tolerance}", `${tolerance}`)
    );
    const exit = workFolder.run(located()!, words, timeLimit), { seconds } = exit;
    if (exit.timedOut) return { status: "time-limit", seconds };
    if (exit.code !== 0) return failure(exit);
    const x = trailingNumbers(exit.output, variables);
    if (x.length === variables) return { status: "feasible", x, seconds };
    if (/^\s*infeasible\s*$/im.test(exit.output)) {
      return {
        status: "iteration-limit",
        reason: UNPROVED,
        seconds,
      };
    }
    return {
      status: "error",
      reason: `it printed ${x.length} numbers, not the ${variables} of x`,
      seconds,
    };
  }

  return {
    name,
    summary: summary ?? `the command ${command[0]}`,
    origin: "user",
    formulation: "nonsmooth",
    declines: format === "mps" ? declinesMatrices : undefined,
    load() {
      if (!located()) {
        throw new InputError(`${name}: cannot find the program ${JSON.stringify(program)}`);
      }
      if (!args.some((word) => word.includes("{file}"))) {
        throw new InputError(`${name}: its command must mention {file}`);
      }
      return { version: "unknown" };
    },
    files: () =>
      [located()!, ...args].filter((path) => isAbsolute(path) && isFile(path)).map((path) =>
        Deno.readFileSync(path)
      ),
    iterate: inOneGo(solve),
  };
}
