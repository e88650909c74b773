// Goulart and Chen's Clarabel, in its native build, which its Python package holds.
import { BlockBuilder } from "../problem/block_builder.ts";
import { InputError } from "../problem/input_error.ts";
import type { Problem } from "../problem/problem.ts";
import { NO_RAY } from "../check/dimacs_goal.ts";
import { UNPROVED } from "../solve/judge.ts";
import { exceedsMemory, fitsUnsplit } from "./clarabel_memory.ts";
import { INPUT, OUTPUT, SCRIPT, type Solution } from "./clarabel_script.ts";
import { ConeProgram } from "./cone_program.ts";
import { findProgram } from "./find_program.ts";
import { type Answer, inOneGo, type Peer, type PeerInfo } from "./peer.ts";
import { type Exit, failure, HANDLING_SECONDS, WorkFolder } from "./process.ts";
import { OutOfTime, type Trials } from "./trials.ts";

/** The environment variable that names a Python with Clarabel, if `python3` is not one. */
const PYTHON_VARIABLE = "LMIBENCH_CLARABEL_PYTHON";

type Settings = Readonly<Record<string, number | boolean>>;

/** Its own default. */
const MOST_ITERATIONS = 200;

const FIRST_CAP = 8;

/** The share of the tolerance that it is asked for, and its demand on a certificate or a ray, which starts as its own. */
const TRIES = [[1, 1e-8], [1e-1, 1e-10], [1e-2, 1e-12], [1e-4, 1e-14], [1e-6, 1e-16]];

const GAVE_UP: Readonly<Record<string, string>> = {
  AlmostSolved: "it reached only part of the accuracy",
  MaxIterations: "it ran out of iterations",
  InsufficientProgress: "it made no more progress",
  NumericalError: "it met a numerical error",
};

/** One problem, written out for the script. */
class Session implements Disposable {
  readonly program: ConeProgram;
  readonly #workFolder: WorkFolder;

  constructor(readonly python: string, problem: Problem) {
    const program = this.program = new ConeProgram(problem), { matrix, bounds, costs } = program;
    const cones = [
      ["ZeroConeT", program.equalities],
      ["NonnegativeConeT", program.inequalities],
      ...program.secondOrder.map((size) => ["SecondOrderConeT", size]),
      ...program.semidefinite.map((size) => ["PSDTriangleConeT", size]),
    ].filter(([, size]) => size !== 0);
    const text = JSON.stringify({ ...matrix, bounds, costs: [...costs], cones });
    this.#workFolder = new WorkFolder();
    this.#workFolder.write(INPUT, text);
    this.#workFolder.write("run.py", SCRIPT);
  }

  run(settings: Settings, timeLimit: number): [Exit, Solution | undefined] {
    const all = { verbose: false, max_threads: 1, ...settings };
    const exit = this.#workFolder.run(this.python, ["run.py", JSON.stringify(all)], timeLimit, {
      RAYON_NUM_THREADS: "1",
    });
    return [exit, exit.code === 0 ? JSON.parse(this.#workFolder.read(OUTPUT)) : undefined];
  }

  [Symbol.dispose](): void {
    this.#workFolder[Symbol.dispose]();
  }
}

function attempt(session: Session, trials: Trials, settings: Settings): Answer {
  const { program } = session, limit = trials.allowance();
  // It looks at its clock only between steps, so a long one is ended from outside.
  const [exit, solution] = session.run(
    { ...settings, ...Number.isFinite(limit) && { time_limit: limit } },
    limit + HANDLING_SECONDS,
  );
  if (exit.timedOut) throw new OutOfTime();
  if (!solution) return failure(exit);
  const { status, iterations, seconds, x, z } = solution;
  const common = { iterations, seconds, processSeconds: exit.seconds };
  const stopped = seconds > limit ? "time-limit" : "iteration-limit";
  if (!x || !z) return { status: stopped, reason: GAVE_UP.NumericalError, ...common };
  if (status.endsWith("PrimalInfeasible")) {
    return { status: stopped, reason: UNPROVED, certificate: program.multipliers(z), ...common };
  }
  if (status.endsWith("DualInfeasible")) {
    return trials.task === "optimize"
      ? { status: "unbounded", ray: program.ray(x), ...common }
      : { status: stopped, reason: NO_RAY, ...common };
  }
  const dual = program.multipliers(z), found = { x: program.point(x), ...common };
  if (trials.task !== "optimize") {
    return { status: stopped, reason: GAVE_UP[status], certificate: dual, ...found };
  }
  return {
    status: status === "Solved" ? "optimal" : stopped,
    reason: GAVE_UP[status],
    dual,
    ...found,
  };
}

function solve(session: Session, trials: Trials): Answer {
  const most = Math.min(MOST_ITERATIONS, trials.maxIterations), { semidefinite } = session.program;
  const tries = TRIES.map(([share, demand]): Settings => ({
    tol_feas: share * trials.tolerance,
    tol_gap_abs: share * trials.tolerance,
    tol_gap_rel: share * trials.tolerance,
    tol_infeas_rel: demand,
  }));
  // Splitting a block into cliques can cost it its accuracy.
  const unsplit = semidefinite.length > 0 && fitsUnsplit(semidefinite)
    ? tries.slice(0, 3).map((settings) => ({ ...settings, chordal_decomposition_enable: false }))
    : [];
  return trials.first([...tries, ...unsplit], (settings) => {
    const upTo = (cap: number): Answer => attempt(session, trials, { ...settings, max_iter: cap });
    return trials.task === "optimize" ? upTo(most) : trials.earliest(upTo, FIRST_CAP, most);
  });
}

function describe(python: string): PeerInfo | string {
  const trivial = new BlockBuilder("inequalities", 0);
  trivial.addRow([1], 1);
  using session = new Session(python, { variables: 1, blocks: [trivial.build()] });
  const [exit, solution] = session.run({}, 60);
  if (!solution) return failure(exit).reason!;
  return { version: solution.version, startupSeconds: Number(exit.seconds.toPrecision(3)) };
}

let loaded: { python: string; info: PeerInfo } | undefined;

function load(): PeerInfo {
  if (loaded) return loaded.info;
  const name = Deno.env.get(PYTHON_VARIABLE) || "python3", python = findProgram(name);
  const info = python ? describe(python) : "it was not found";
  if (typeof info !== "string") return (loaded = { python: python!, info }).info;
  throw new InputError(
    `clarabel needs its Python package: pip install clarabel, or set ${PYTHON_VARIABLE} to a Python that has it; ${name} was tried, and ${info}`,
  );
}

export const clarabel: Peer = {
  name: "clarabel",
  summary: "Clarabel, an interior-point solver for cones, through its Python package",
  origin: "peer",
  keepsSparse: true,
  exceedsMemory,
  load,
  ...inOneGo((trials) =>
    trials.posed((problem) => {
      using session = new Session(loaded!.python, problem);
      return solve(session, trials);
    })
  ),
};
