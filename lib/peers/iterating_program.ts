import type { Format } from "../formats/write_problem.ts";
import type { Candidate, Claim, Context, Method, Task } from "../methods/method.ts";
import { nearestMultipliers } from "../problem/nearest_multipliers.ts";
import { CONSTANT_NAMES } from "../solve/declared_constants.ts";
import { DEFAULT_MAX_ITERATIONS } from "../solve/driver.ts";
import { UNPROVED } from "../solve/judge.ts";
import { BY_THE_GUARD } from "../solve/outcome.ts";
import { UsersCommand } from "./command.ts";
import type { ExternalSolver } from "./external.ts";
import { LineReader, type Report } from "./line_protocol.ts";
import { LiveProgram } from "./live_program.ts";
import type { Peer } from "./peer.ts";
import { HANDLING_SECONDS, WorkFolder } from "./process.ts";

/** A program in any language that prints its iterates, and so gets curves, the gate and the audit. */
export interface IteratingProgram
  extends
    Omit<ExternalSolver, "format" | "command">,
    Partial<Pick<Method, "formulation" | "declines" | "guarantee" | "seeksInterior">> {
  /** As a command's, with {task}, {maxIterations}, {timeLimit} and the names of the constants too. */
  readonly command: readonly string[];
  /** It prints lines such as `@x 0.5 2`. */
  readonly protocol: "lines";
  /** The format of the problem file. `json` by default. */
  readonly format?: Exclude<Format, "cbf">;
}

/** The last line of a program's errors, and from Python's or Julia's traceback the place. */
function lastWords(errors: string): string {
  const lines = errors.trim().split("\n"),
    last = lines.find((line) => line.startsWith("ERROR:")) ?? lines.at(-1)!;
  const [, file, line] =
    [...errors.matchAll(/File "(?![^"]*-packages)(?:[^"]*[\\/])?([^"<]+)", line (\d+)/g)].at(-1) ??
      /([^\s\\/]+\.jl):(\d+)\s*$/.exec(errors) ?? [];
  return last.trim().slice(0, 200) + (file ? ` (${file}:${line})` : "");
}

function claimOf(
  { status, reason, dual, ray }: Report,
  latest: Report,
  { problem }: Context,
  task: Task,
): Claim {
  const { x } = latest, dualMatrix = dual ?? latest.dual;
  if (status === "infeasible") {
    return dualMatrix
      ? { status, reason, certificate: nearestMultipliers(problem, dualMatrix) }
      : { status: "iteration-limit", reason: UNPROVED };
  }
  const isAnswer = status === "feasible" || status === "optimal" || status === "unbounded";
  if (!isAnswer) return { status: status!, reason };
  if (!x) throw new Error(`it reports ${status} before any @x`);
  return task === "optimize"
    ? { status, reason, x, dualMatrix, ray: ray ?? latest.ray }
    : { status: "feasible", reason, x };
}

function* follow(
  command: UsersCommand,
  context: Context,
  task: Task,
): Generator<Candidate, Claim | void, unknown> {
  const { problem, constants, tolerance, timeLimit, maxIterations = DEFAULT_MAX_ITERATIONS } =
    context;
  context.account!({ iterations: 0, calls: 0, seconds: 0 });
  using workFolder = new WorkFolder();
  const posed = task === "optimize" ? problem : { ...problem, objective: undefined };
  const args = command.argumentsFor(workFolder, posed, {
    ...constants,
    task,
    tolerance,
    maxIterations,
    timeLimit,
  });
  using program = new LiveProgram(command.path!, args, workFolder.folder);
  const reader = new LineReader(problem, command.format);
  // Its own clock cannot have run longer than its process.
  const billed = (): number => Math.min(reader.seconds ?? Infinity, program.seconds);
  const account = (seconds: number): void => {
    const { iterations, calls, versions } = reader;
    // A clock that is ahead of its process was not believed.
    const processSeconds = reader.seconds! <= program.seconds ? program.seconds : undefined;
    context.account!({ iterations, calls, seconds, processSeconds, versions });
  };
  // The seconds spent waiting for it since its clock last moved.
  let idle = 0;
  for (let latest: Report = {};;) {
    // With a clock of its own, a silent program may be starting or printing, which is not billed.
    const before = billed(),
      waitingSince = performance.now(),
      hasClock = !latest.x || reader.seconds !== undefined;
    const patience = timeLimit - before + (hasClock ? timeLimit + HANDLING_SECONDS : 0);
    let report: Report | undefined;
    while (!report) {
      const line = program.nextLine(waitingSince + 1000 * (patience - idle));
      if (line !== undefined) report = reader.read(line);
      else if (program.failure) {
        throw new Error(
          `it ended with ${program.failure.exit}: ${lastWords(program.failure.errors)}`,
        );
      } else if (!program.hasEnded) {
        // Nobody knows how a silence was spent, so it is billed.
        account(timeLimit);
        const how = idle > patience / 2 ? "let its @seconds stand still" : "printed no iterate",
          reason = `it ${how} for ${Number(patience.toPrecision(2))} s, and ${BY_THE_GUARD}`;
        return { status: "time-limit", reason: hasClock ? reason : undefined };
      } else if (latest.x) return;
      else throw new Error("it ended with no line that begins with @x or @status");
    }
    idle = billed() > before ? 0 : idle + (performance.now() - waitingSince) / 1000;
    const { iterations } = reader;
    if (iterations > maxIterations) return { status: "iteration-limit", iterations: maxIterations };
    account(billed());
    if (billed() > timeLimit) return { status: "time-limit" };
    if (!report.x) return { ...claimOf(report, latest, context, task), iterations };
    if (report.restart) context.restart();
    latest = report;
    yield { x: report.x, dualMatrix: report.dual, ray: report.ray };
  }
}

/** `here` is the folder from which the command's own paths are meant. */
export function iteratingProgram(entry: IteratingProgram, here: string): Peer {
  const { name, summary, format = "json", formulation = "smooth", guarantee, seeksInterior } =
    entry;
  const command = new UsersCommand(entry.command, format, here),
    described = command.described(name, summary);
  return {
    ...described,
    formulation,
    guarantee,
    seeksInterior,
    keepsOwnAccount: true,
    needs: () => CONSTANT_NAMES.filter((constant) => command.mentions(constant)),
    declines: (problem) => described.declines?.(problem) ?? entry.declines?.(problem),
    *iterate(context) {
      const steps = follow(command, context, "feasibility");
      try {
        for (let next = steps.next();; next = steps.next()) {
          if (next.done) return next.value;
          yield next.value.x;
        }
      } finally {
        steps.return();
      }
    },
    // One that cannot be told the task is given the optimality conditions, as any method for feasibility is.
    optimize: command.mentions("task")
      ? (context) => follow(command, context, "optimize")
      : undefined,
  };
}
