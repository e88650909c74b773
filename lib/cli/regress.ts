import { join } from "node:path";
import { SUITES } from "../../suites/mod.ts";
import { historySchema, withEntry } from "../bench/history.ts";
import {
  type ComparedRow,
  comparedSchema,
  failsCheck,
  type ResultRow,
  resultSchema,
  sortedRows,
} from "../bench/rows.ts";
import { exists, readText } from "../bench/store/read_file.ts";
import { filesOf, isSuiteFile, type Request } from "../bench/store/request.ts";
import { readStoredTable } from "../bench/store/run_folder.ts";
import { writeAtomically } from "../bench/store/write_file.ts";
import { requiredColumns, tableText } from "../bench/tables.ts";
import { type Schedule, scheduleOf } from "../bench/workers/schedule.ts";
import { columnsOf } from "../formats/read_table.ts";
import { InputError } from "../problem/input_error.ts";
import { warningsOf } from "../report/warnings.ts";
import { counted } from "../report/wording.ts";
import type { Arguments } from "./arguments.ts";
import { type Command, EXIT } from "./command.ts";
import { comparer, COMPARISON_FLAGS, readRows, refuseOtherKernels } from "./compare.ts";
import { placeInCheckout, ROOT } from "./installation.ts";
import { MODIFIED, usersCommit } from "./provenance.ts";
import { CONSTANT_FLAGS, KERNELS_FLAG, rowChoices } from "./row_choices.ts";
import { sweepAloud, WORKER_FLAGS, workersOf } from "./running.ts";
import { complain, warn } from "./terminal.ts";

/** Long enough that no slow machine reaches it. It is there to end a method that hangs. */
const TIME_LIMIT = 600;

/** lmibench's own baseline is written only from within its checkout. Elsewhere it serves until the user has one. */
function baselineOf({ request, plans }: Schedule, update: boolean): string {
  const { suites: [suite], lenders = [], data } = request;
  const beside = (file: string): string => file.replace(/\.\w+$/, "");
  const scaling = request.precondition ? "preconditioned." : request.constants ? "constants." : "";
  const variant = request.kernels ? `${scaling}native.` : scaling;
  const ending = `${variant}baseline.csv`;
  if (data.length > 0) {
    const [file] = filesOf(request), names = plans.map((plan) => plan.suite).sort().join("+");
    const task = plans[0].settings.task === "optimize"
      ? "optimize"
      : request.primalDual && "primal-dual";
    return [file && beside(file), names, task, ending].filter(Boolean).join(".");
  }
  if (isSuiteFile(suite)) return `${beside(suite)}.${ending}`;
  if (lenders.length > 0) return `${beside(lenders[0])}.${suite}.${ending}`;
  const users = `${suite}.${ending}`;
  const isOurs = suite === "regression" && !variant && ROOT &&
    (placeInCheckout() !== undefined || !(update || exists(users)));
  return isOurs ? join(ROOT!, "suites", "baseline.csv") : users;
}

/** A spreadsheet changes a baseline's first bytes, so it is known by its columns. */
function refuseAllButBaseline(path: string): void {
  if (!exists(path)) return;
  const columns = columnsOf(readText(path), requiredColumns(comparedSchema));
  if (!columns || columns.includes("commit")) {
    throw new InputError(
      `${path} is not a baseline from lmibench, and is left alone; write somewhere else`,
    );
  }
}

/** Checks the history's flags, and returns what adds this commit's entry. */
function recorder(args: Arguments, request: Request): (results: readonly ResultRow[]) => void {
  const path = args.text("history");
  if (path === undefined) {
    if (args.has("commit")) throw new InputError("--commit goes with --history");
    return () => {};
  }
  const commit = args.text("commit") ?? usersCommit(filesOf(request));
  if (!commit) {
    throw new InputError("--history needs a git checkout with a commit, or --commit NAME");
  }
  if (!args.has("commit") && commit.endsWith(MODIFIED)) {
    warn(`there are uncommitted changes, so the history's entry is called ${commit}`);
  }
  const history = exists(path) ? readStoredTable(historySchema, path) : [];
  refuseOtherKernels(history, [request], [path, "this run"]);
  return (results) =>
    writeAtomically(
      path,
      tableText(
        historySchema,
        withEntry(history, { commit, date: new Date().toISOString() }, results),
      ),
    );
}

/** Says which rows of the baseline could not run here. They still fail the gate, which has not checked them. */
function explainMissing({ missingPeers }: Schedule, baseline: readonly ComparedRow[]): void {
  for (const [peer, advice] of missingPeers) {
    const { length } = baseline.filter(({ method }) => method === peer);
    if (length > 0) {
      complain(
        "error",
        `${peer} is not installed, so the gate misses its ${counted(length, "row")}: ${advice}`,
      );
    }
  }
}

export const regress: Command = {
  summary:
    "Run a suite or problem files afresh, and compare the counts with a baseline. It exits with 1 on a regression.",
  operands: "[SUITE|FILE.ts]",
  flags: {
    baseline: {
      value: "FILE",
      help: "the baseline (suites/baseline.csv; NAME.baseline.csv for a suite file or --data)",
    },
    data: { value: "PATH", help: "a problem file, a folder or a pattern; may be repeated" },
    optimize: { help: "solve to optimality, as a suite with that task does" },
    gap: { value: "G", help: "how far from its optimum a file's level is, as for bench" },
    "primal-dual": { help: "solve each file's optimality conditions, as for bench" },
    methods: { value: "a,b", help: "the methods to run, as for bench" },
    tol: { value: "T,…", help: "the tolerances, as for bench" },
    "max-iterations": { value: "N", help: "iterations for each run, as for bench" },
    ...CONSTANT_FLAGS,
    kernels: KERNELS_FLAG,
    update: { help: "write the baseline from this run" },
    ...COMPARISON_FLAGS,
    history: { value: "FILE", help: "add this commit's counts to a history file" },
    commit: {
      value: "NAME",
      help: "the name of the history's entry (git's HEAD, with -modified after a change)",
    },
    ...WORKER_FLAGS,
    "time-limit": { value: "S", help: `seconds after which a run counts as hung (${TIME_LIMIT})` },
  },
  examples: [
    "",
    "--update",
    "--data 'sdplib:truss*' --optimize --methods auto,admm --tol 1e-2,1e-4 --update",
    "my_suite.ts --baseline counts.csv --threshold 5% --history history.csv",
  ],
  async run(args) {
    const suites = args.positionals.length > 0
      ? args.operands("one suite", 1)
      : args.has("data")
      ? []
      : [args.has("optimize") ? "optima" : "regression"];
    const { timeLimit = TIME_LIMIT, ...chosen } = rowChoices(args);
    const request: Request = { suites, builtIn: SUITES, ...chosen, timeLimit };
    const workers = workersOf(args), compare = comparer(args), record = recorder(args, request);
    const schedule = await scheduleOf(request, warn);
    if (schedule.tasks().length === 0) throw new InputError("none of the methods is installed");
    const update = args.has("update"), path = args.text("baseline") ?? baselineOf(schedule, update);
    if (update) refuseAllButBaseline(path);
    else if (!exists(path)) {
      throw new InputError(`${path}: there is no baseline yet; write one with --update`);
    }
    const baseline = update ? [] : readRows(path);
    refuseOtherKernels(baseline, [request], [path, "this run"]);

    const { measurements, unreadable } = await sweepAloud(schedule, "reports", workers);
    if (unreadable.length > 0) return EXIT.badInput;
    const results = sortedRows(measurements.map(({ result }) => result));
    for (const { text } of warningsOf(results)) warn(text);
    record(results);
    if (!update) {
      const code = compare(baseline, results);
      explainMissing(schedule, baseline);
      return code;
    }
    if (results.some(failsCheck)) {
      complain(
        "error",
        `${path} is not updated: a violated bound or a wrong answer cannot be a baseline`,
      );
      return EXIT.failed;
    }
    writeAtomically(path, tableText(resultSchema, results));
    console.log("%s", `Wrote ${counted(results.length, "row")} to ${path}.`);
    return EXIT.done;
  },
};
