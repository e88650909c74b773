import { join, resolve } from "node:path";
import { SUITES } from "../../suites/mod.ts";
import {
  type Copies,
  type InputFile,
  type Inputs,
  KEPT_FOLDER,
  keptFiles,
} from "../bench/inputs.ts";
import { changedSoftware, repetitionOf } from "../bench/repetition.ts";
import { runKey } from "../bench/rows.ts";
import { recordOf, type RunRecord } from "../bench/run_record.ts";
import { publicFolder } from "../bench/store/catalogue.ts";
import { readCopy } from "../bench/store/kept_folder.ts";
import { isWithin } from "../bench/store/inspect.ts";
import { exists, readBytes } from "../bench/store/read_file.ts";
import { readRun, REPORT_FILE, RunFolder, runsIn } from "../bench/store/run_folder.ts";
import { findByHash, type Supply, Workspace } from "../bench/store/workspace.ts";
import { type Schedule, scheduleOf } from "../bench/workers/schedule.ts";
import { withoutPaths } from "../bench/without_paths.ts";
import { InputError } from "../problem/input_error.ts";
import { counted } from "../report/wording.ts";
import type { Arguments } from "./arguments.ts";
import { type Command, EXIT } from "./command.ts";
import { someOf } from "./keeping.ts";
import { foldersOfMachine, provenance } from "./provenance.ts";
import { repetitionText } from "./repetition_text.ts";
import { save, sweepAloud, WORKER_FLAGS, workersOf } from "./running.ts";
import { selfCommand } from "./self_command.ts";
import { shellWord } from "./shell_word.ts";
import { labelsOf } from "./stored_runs.ts";
import { complain, warn } from "./terminal.ts";

const DEFAULT_FOLDER = "reruns";

/** With its links followed, if it is there. */
const realPath = (path: string): string => exists(path) ? Deno.realPathSync(path) : resolve(path);

function inputsOf(folder: string, { manifest }: RunRecord): Inputs {
  if (manifest.inputs) return manifest.inputs;
  throw new InputError(
    `${folder} was made by lmibench ${manifest.lmibench}, and lacks its sources, its data's hashes and its request, which rerun needs; ` +
      `get the files from its author, run its command with another --out, and use compare. Its command was: ${manifest.command}`,
  );
}

function lackOf(folder: string, missing: readonly InputFile[]): InputError {
  const { published = [], own = [] } = Object.groupBy(
    missing,
    ({ origin }) => origin ? "published" : "own",
  );
  const words = published.map(({ origin }) =>
    shellWord(`${origin!.collection}:${origin!.url.split("/").at(-1)}`)
  );
  const reasons = { private: "private", large: "too large to keep", public: "public" };
  const described = own.map(({ path, omitted, sha256 }) =>
    `${path} (${omitted ? reasons[omitted] : "kept, but gone"}; SHA-256 ${sha256.slice(0, 12)}…)`
  );
  const remedies = [
    own.length > 0 && `get ${someOf(described)} from the author, and name their folder with --data`,
    published.length > 0 &&
    `for the public ones, name their folder with --data, or fetch them with: lmibench public-data ${
      [...new Set(words)].join(" ")
    }`,
  ];
  return new InputError(
    `${folder} lacks ${counted(missing.length, "file")}: ${remedies.filter(Boolean).join("; ")}`,
  );
}

/** Every file of a run, from its own folder or else from `places`, and checked against its hash. */
function supplyOf(folder: string, { files }: Inputs, places: readonly string[]): Supply {
  const copies = new Map(files.map((file) => [file.path, readCopy(folder, file)]));
  const wanted = files.filter(({ path }) => !copies.get(path));
  const hasPublic = wanted.some(({ origin }) => origin);
  const found = findByHash(wanted, [...places, ...hasPublic ? [publicFolder(".")] : []]);
  const missing = wanted.filter(({ sha256 }) => !found.has(sha256));
  if (missing.length > 0) throw lackOf(folder, missing);
  return new Map(
    files.map(({ path, sha256 }) => [path, copies.get(path) ?? resolve(found.get(sha256)!)]),
  );
}

/** The schedule without a peer that only this machine has, or what other shards ran. */
function narrowed(schedule: Schedule, { manifest, results }: RunRecord): Schedule {
  const names = new Set(results.map(({ method }) => method));
  const runs = new Set(results.map(runKey));
  const plans = schedule.plans.map((plan) => ({
    ...plan,
    methods: plan.methods.filter(({ name, origin }) => origin === "user" || names.has(name)),
  }));
  const tasks = schedule.tasks().map((group) =>
    group.filter(({ plan, item, method }) => {
      const { suite, cases, methods, settings: { task } } = plans[plan];
      return manifest.shard
        ? runs.has(runKey({ suite, instance: cases[item].name, method, task }))
        : methods.some(({ name }) => name === method);
    })
  ).filter(({ length }) => length > 0);
  const peers = Object.entries(schedule.peers).filter(([name]) => names.has(name));
  return { ...schedule, plans, peers: Object.fromEntries(peers), tasks: () => tasks };
}

interface Checked {
  readonly folder: string;
  readonly out: string;
  readonly original: RunRecord;
  readonly inputs: Inputs;
  readonly supply: Supply;
}

async function repeat(
  { out, original, inputs, supply }: Checked,
  args: Arguments,
): Promise<RunRecord> {
  const { command, commit, heading, means, shard } = original.manifest;
  const origin = provenance("rerun", []), folders = foldersOfMachine(), workers = workersOf(args);
  const copies: Copies = new Map(
    keptFiles(inputs).map(({ path }) => {
      const from = supply.get(path)!;
      return [path, typeof from === "string" ? readBytes(from) : from];
    }),
  );
  using folder = new RunFolder(out, warn), workspace = new Workspace(inputs);
  workspace.enter(supply, warn);
  const request = { ...workspace.request, builtIn: SUITES, self: selfCommand() };
  const schedule = narrowed(await scheduleOf(request, warn), original);
  const { measurements, sharedMachine } = await sweepAloud(schedule, out, {
    ...workers,
    repeats: inputs.request.repeats,
  });
  const facts = { command, commit, heading, means, shard, inputs, sharedMachine };
  const run = withoutPaths(
    recordOf(
      { ...origin, ...facts, peers: schedule.peers, blas: schedule.blas },
      schedule.plans,
      measurements,
    ),
    [workspace.folder, ...folders],
  );
  await save(folder, run, copies);
  return run;
}

/** What the work gives, or nothing once its bad input has been told. */
async function orTold<Result>(work: () => Result | Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    complain("error", error.message);
  }
}

export const rerun: Command = {
  summary: "Repeat a run from its folder, and compare. It runs that folder's code, as you.",
  operands: "DIR",
  flags: {
    data: {
      value: "DIR",
      help: "where to find, by their hashes, files that the run does not keep; may be repeated",
    },
    out: {
      value: "DIR",
      help: `the folder for the new run (${DEFAULT_FOLDER}/ and the run's name)`,
    },
    threshold: { value: "SHARE", help: "how far a count may move either way, as 0.05 or 5% (0)" },
    jobs: WORKER_FLAGS.jobs,
    threads: WORKER_FLAGS.threads,
  },
  examples: ["runs/main", "site --threshold 2% --data problems --out checked"],
  async run(args) {
    const [given] = args.operands("a run, a site or a folder of runs", 1), folders = runsIn(given);
    const threshold = args.share("threshold") ?? 0, places = args.all("data");
    if (threshold >= 1) throw new InputError("--threshold must be below 100%, as 0.05 or 5%");
    const absent = places.find((place) => !exists(place)), chosen = args.text("out");
    if (absent) throw new InputError(`--data ${absent}: there is no such folder`);
    const outs = labelsOf(folders).map((name) =>
      resolve(chosen && folders[0] === given ? chosen : join(chosen ?? DEFAULT_FOLDER, name))
    );
    for (const out of outs) {
      const own = folders.find((folder) =>
        realPath(out) === realPath(folder) ||
        isWithin(realPath(out), realPath(join(folder, KEPT_FOLDER)))
      );
      if (own) throw new InputError(`the new run would overwrite ${own}; choose another --out`);
    }
    // One run's code must not get at another's files before they are checked.
    const ready: Checked[] = [];
    for (const [k, folder] of folders.entries()) {
      await orTold(() => {
        const original = readRun(folder), inputs = inputsOf(folder, original);
        ready.push({
          folder,
          out: outs[k],
          original,
          inputs,
          supply: supplyOf(folder, inputs, places),
        });
      });
    }
    const codes: number[] = Array(folders.length - ready.length).fill(EXIT.badInput);
    for (const checked of ready) {
      const { folder, out, original, inputs: { withheld } } = checked;
      if (withheld.length > 0) {
        warn(`${folder} has no copy of ${someOf(withheld)}, which looked secret`);
      }
      const run = await orTold(() => repeat(checked, args));
      const repetition = run && repetitionOf(original.results, run.results, threshold);
      codes.push(!repetition ? EXIT.badInput : repetition.differing > 0 ? EXIT.failed : EXIT.done);
      if (!repetition) continue;
      const software = changedSoftware(original.manifest, run.manifest);
      console.log(
        "%s",
        `${repetitionText(folder, repetition, software, threshold)}\nReport: ${
          join(out, REPORT_FILE)
        }\n`,
      );
    }
    if (folders.length > 1) {
      const [same, differing, failed] = [EXIT.done, EXIT.failed, EXIT.badInput].map((code) =>
        codes.filter((own) => own === code).length
      );
      console.log(
        "%s",
        `Of ${
          counted(folders.length, "run")
        }, ${same} showed no difference, ${differing} differed, and ${failed} could not be repeated.`,
      );
    }
    return Math.max(...codes);
  },
};
