import { dirname, join } from "node:path";
import { SUITES } from "../../suites/mod.ts";
import { digest } from "../bench/hash.ts";
import { recordOf } from "../bench/run_record.ts";
import { DATA_LIMITS, DEFAULT_GAP } from "../bench/store/data_plan.ts";
import { Journal } from "../bench/store/journal.ts";
import { refuseForeignKept } from "../bench/store/kept_folder.ts";
import { filesOf, type Request } from "../bench/store/request.ts";
import { LATEST_FOLDER, RunFolder } from "../bench/store/run_folder.ts";
import { takeInputs } from "../bench/store/take_inputs.ts";
import { withoutUnread } from "../bench/store/without_unread.ts";
import { pathRemover, withoutPaths } from "../bench/without_paths.ts";
import { scheduleOf, type Shard } from "../bench/workers/schedule.ts";
import { InputError } from "../problem/input_error.ts";
import { type Arguments, wholeFrom } from "./arguments.ts";
import { type Command, EXIT } from "./command.ts";
import { HEADING_FLAGS, headingOf } from "./heading.ts";
import { KEEPING_FLAGS, keepingOf, warnOfInputs } from "./keeping.ts";
import { MEANS_FLAGS, meansOf } from "./means.ts";
import { commandLine, foldersOfMachine, provenance } from "./provenance.ts";
import { CONSTANT_FLAGS, KERNELS_FLAG, rowChoices } from "./row_choices.ts";
import { conclude, save, sweepAloud, WORKER_FLAGS, workersOf } from "./running.ts";
import { selfCommand } from "./self_command.ts";
import { submit } from "./slurm.ts";
import { warn } from "./terminal.ts";

const COMPANIONS = [["partition", "slurm"], [
  "sbatch",
  "slurm",
]];
const RIVALS = [
  ["fresh", "reuse"],
  ["gap", "primal-dual"],
  ["shard", "slurm"],
  ["gap", "optimize"],
  ["constants", "optimize"],
  [
    "primal-dual",
    "optimize",
  ],
];

function requestOf(args: Arguments): Request {
  for (const [flag, other] of COMPANIONS) {
    if (args.has(flag) && !args.has(other)) throw new InputError(`--${flag} goes with --${other}`);
  }
  for (const [flag, other] of RIVALS) {
    if (args.has(flag) && args.has(other)) {
      throw new InputError(`--${flag} does not go with --${other}`);
    }
  }
  return {
    suites: args.positionals.length > 0 || args.has("data")
      ? args.positionals
      : [args.has("optimize") ? "optima" : "default"],
    self: selfCommand(),
    builtIn: SUITES,
    ...rowChoices(args),
  };
}

function shardOf(text: string | undefined): Shard | undefined {
  if (text === undefined) return undefined;
  const [, index, count] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`--shard must be I/N with I from 1 to N, not ${JSON.stringify(text)}`);
}

export const bench: Command = {
  summary:
    "Run methods on suites or problem files, check the theorems' bounds, and write a report.",
  operands: "[SUITE|FILE.ts ...]",
  flags: {
    data: { value: "PATH", help: "a problem file, or a folder of them; may be repeated" },
    gap: {
      value: "G",
      help: `how far from its optimum a file's level is, as 0.05 or 5% (${DEFAULT_GAP})`,
    },
    "primal-dual": { help: "solve each file's optimality conditions (§2), with no level" },
    optimize: { help: "solve to optimality, judged by the six DIMACS errors" },
    methods: {
      value: "a,b",
      help: "the methods to run, by name or as in 'level-*'; `peers` stands for those installed",
    },
    out: { value: "DIR", help: `the folder for the results (${LATEST_FOLDER})` },
    tol: {
      value: "T,…",
      help: "the violation or DIMACS error that will do; a row for each (the suite's, or 1e-6)",
    },
    "max-iterations": {
      value: "N",
      help:
        `iterations for each run (the suite's; ${DATA_LIMITS.maxIterations} for a point with --data)`,
    },
    "time-limit": {
      value: "S",
      help: `seconds for each run (the suite's; ${DATA_LIMITS.timeLimit} with --data)`,
    },
    ...CONSTANT_FLAGS,
    kernels: KERNELS_FLAG,
    ...MEANS_FLAGS,
    ...HEADING_FLAGS,
    ...KEEPING_FLAGS,
    ...WORKER_FLAGS,
    repeat: {
      value: "N",
      help: "time each solved run N times, and keep the median and the range (1)",
    },
    fresh: { help: "run every row, even one that the folder already holds" },
    reuse: { help: "keep the rows of your own code too, if you know that it has not changed" },
    shard: { value: "I/N", help: "run the I-th of N parts, for `merge` to join" },
    slurm: { value: "N", help: "submit N shards as a Slurm job array, and their merge" },
    partition: { value: "NAME", help: "the Slurm partition" },
    sbatch: {
      value: "OPTION",
      help: "passed on to sbatch, as in --sbatch=--time=30; may be repeated",
    },
  },
  examples: [
    "",
    "conditioning --methods nesterov,level-smooth",
    "hoffman --with my_method.ts --methods 'mine,level-*'",
    "--data data/sdplib --optimize --tol 1e-2,1e-4,1e-6 --methods auto,admm,peers --jobs 1",
    "--data problems --constants --precondition --methods nesterov,level-smooth",
    "size --slurm 8 --partition short --out reports/size",
  ],
  async run(args) {
    const request = requestOf(args), shard = shardOf(args.text("shard")), workers = workersOf(args);
    const means = meansOf(args),
      repeats = args.number("repeat", wholeFrom(1, 1000)),
      shards = args.number("slurm", wholeFrom(1, 100_000));
    const schedule = await scheduleOf(request, warn);
    if (schedule.tasks().length === 0) throw new InputError("none of the methods is installed");
    const out = args.text("out") ?? LATEST_FOLDER;
    // Taken first, as the user may edit or commit during a long run.
    const taken = await takeInputs(request, schedule.plans, keepingOf(args), repeats);
    const origin = provenance("bench", args.words, filesOf(request));
    if (taken.copies.size > 0) refuseForeignKept(out);
    if (shards) {
      warnOfInputs(taken);
      return submit(args, shards, out);
    }

    using folder = new RunFolder(out, warn);
    // The fingerprint does not see what a program imports.
    const sources = digest(
      taken.inputs.files.filter(({ role }) => role === "source").map(({ sha256 }) => sha256).join(),
    );
    const name = folder.begin(
      digest(JSON.stringify([schedule.fingerprint, sources, repeats, shard])),
    );
    const folders = [...new Set([...foldersOfMachine(), ...taken.places.values().map(dirname)])];
    using journal = new Journal(join(folder.state, "rows-1.log"), name, pathRemover(folders));
    const swept = await sweepAloud(schedule, out, {
      ...workers,
      repeats,
      shard,
      journal,
      constantsFolder: join(folder.state, "constants"),
      sources,
      reuse: args.has("fresh") ? "none" : args.has("reuse") ? "all" : "safe",
    });
    const { measurements, unreadable, reusedRows, usersRows, sharedMachine } = swept;
    if (measurements.length === 0 && !shard) return EXIT.badInput;
    const command = commandLine(["bench", ...args.without("shard", "out", "jobs")]);
    const used = withoutUnread(taken, schedule, measurements, shard);
    const record = recordOf(
      {
        ...origin,
        date: new Date().toISOString(),
        peers: schedule.peers,
        blas: schedule.blas,
        means,
        heading: headingOf(args),
        reusedRows,
        sharedMachine,
        shard: shard && { ...shard, plan: schedule.fingerprint, command },
        inputs: used.inputs,
      },
      schedule.plans,
      measurements,
    );
    const run = withoutPaths(record, folders);
    await save(folder, run, used.copies);
    warnOfInputs(used);
    journal.tidy();
    return conclude(folder, run, usersRows) || (unreadable.length > 0 ? EXIT.badInput : EXIT.done);
  },
};
