// What the three SDP programs share: finding them, their input, and how a task is posed to them.
import { writeSdpa } from "../formats/write_sdpa.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import { type BlockValues, valueCount } from "../problem/block_values.ts";
import { InputError } from "../problem/input_error.ts";
import type { Multipliers } from "../problem/multipliers.ts";
import { nearestMultipliers } from "../problem/nearest_multipliers.ts";
import { isLinearSystem, type Problem } from "../problem/problem.ts";
import { blasOf } from "./blas.ts";
import { findProgram } from "./find_program.ts";
import { type Answer, inOneGo, type Peer, type PeerInfo } from "./peer.ts";
import { type Exit, WorkFolder } from "./process.ts";
import { type ProgramInput, programInput } from "./program_input.ts";
import type { SolutionFile } from "./solution_file.ts";
import { OutOfTime, Trials } from "./trials.ts";

export const INPUT = "problem.dat-s", SOLUTION = "solution.txt";

const SECONDS_AN_ENTRY = 3e-6;

/** One problem, written out for a program. */
export class Session implements Disposable {
  readonly workFolder: WorkFolder = new WorkFolder();
  /** As the program has it. */
  readonly problem: Problem;
  readonly #input: ProgramInput;

  constructor(readonly program: string, readonly trials: Trials, posed: Problem) {
    this.#input = programInput(posed);
    this.problem = this.#input.problem;
    this.workFolder.write(INPUT, writeSdpa(this.problem).text);
  }

  run(...args: string[]): Exit {
    // Writing the solution is not billed, so it gets time of its own.
    const allowed = this.trials.allowance(),
      entries = this.problem.blocks.reduce((sum, block) => sum + valueCount(block), 0);
    const exit = this.workFolder.run(
      this.program,
      args,
      allowed + Math.min(SECONDS_AN_ENTRY * entries, allowed / 4),
    );
    if (exit.timedOut) throw new OutOfTime();
    return exit;
  }

  /** The same, after taking away the solution of an earlier try. */
  solve(...args: string[]): Exit {
    this.workFolder.write(SOLUTION, "");
    return this.run(...args);
  }

  /** A solution in the terms of the problem that was posed. */
  restored(
    { x, slack, dualMatrix }: SolutionFile,
  ): Pick<Answer, "slack" | "dualMatrix"> & { x?: Float64Array } {
    const { originalPoint, originalValues } = this.#input;
    return {
      x: x && originalPoint(x),
      slack: slack && originalValues(slack),
      dualMatrix: dualMatrix && originalValues(dualMatrix),
    };
  }

  /** A dual point as evidence of infeasibility, if it belongs to the problem that is asked. */
  certificate(Y: BlockValues | undefined): Multipliers | undefined {
    const fits = Y?.length === this.trials.problem.blocks.length &&
      Y.every((own) => own.every(Number.isFinite));
    return fits ? nearestMultipliers(this.trials.problem, Y) : undefined;
  }

  [Symbol.dispose](): void {
    this.workFolder[Symbol.dispose]();
  }
}

interface Description {
  name: string;
  summary: string;
  program: string;
  debianPackage: string;
  /** Finds the version in what the program prints, or in the names of the files that it leaves. */
  version: RegExp;
  /** Its arguments for a plain run. */
  plainRun: readonly string[];
  /** The problem has no objective. */
  findPoint(session: Session): Answer;
  /** The problem has an objective, and the first iterate at a level is wanted. */
  reachLevel(session: Session): Answer;
  findOptimum(session: Session): Answer;
}

function describe(path: string, { version, plainRun }: Description): PeerInfo {
  const trivial = new BlockBuilder("matrix", 1);
  trivial.add(1, 0, 0, 1);
  const problem = { variables: 1, blocks: [trivial.build()] };
  using session = new Session(
    path,
    new Trials({ problem, tolerance: 1e-6, timeLimit: 10 }, "feasibility"),
    problem,
  );
  const exits = [0, 1, 2].map(() => session.workFolder.run(path, plainRun, 10));
  const names = [...Deno.readDirSync(session.workFolder.folder)].map(({ name }) => name);
  return {
    version: version.exec(`${exits[0].output} ${names.join(" ")}`)?.[1] ?? "unknown",
    startupSeconds: Number(Math.min(...exits.map(({ seconds }) => seconds)).toPrecision(3)),
    blas: blasOf(path),
  };
}

export function sdpProgram(description: Description): Peer {
  const { name, summary, program, debianPackage, findPoint, reachLevel, findOptimum } = description;
  let path: string | undefined, info: PeerInfo | undefined;
  return {
    name,
    summary,
    origin: "peer",
    declines: (problem) => isLinearSystem(problem) ? "it is run on LMIs only" : undefined,
    load() {
      path ??= findProgram(program);
      if (path) return info ??= describe(path, description);
      throw new InputError(
        `${name} needs ${program} on PATH; on Debian: apt-get install ${debianPackage} libopenblas0-pthread`,
      );
    },
    ...inOneGo((trials) => {
      const sessions: Session[] = [];
      try {
        return trials.timed(trials.posed((problem) => {
          const solve = trials.task === "optimize"
            ? findOptimum
            : problem.objective
            ? reachLevel
            : findPoint;
          sessions.push(new Session(path!, trials, problem));
          return solve(sessions.at(-1)!);
        }));
      } finally {
        for (const session of sessions) session[Symbol.dispose]();
      }
    }),
  };
}
