import { fileURLToPath } from "node:url";
import { SUITES } from "../../suites/mod.ts";
import { historySchema, withEntry } from "../bench/history.ts";
import { failsCheck, type ResultRow, resultSchema, sortedRows } from "../bench/rows.ts";
import { exists } from "../bench/store/read_file.ts";
import { isSuiteFile } from "../bench/store/request.ts";
import {
  readStoredTable,
  refuseForeign,
  RESULTS_FILE,
  SIGNATURES,
} from "../bench/store/run_folder.ts";
import { writeAtomically } from "../bench/store/write_file.ts";
import { tableText } from "../bench/tables.ts";
import { scheduleOf } from "../bench/workers/schedule.ts";
import { InputError } from "../problem/input_error.ts";
import { counted } from "../report/wording.ts";
import { type Arguments, POSITIVE } from "./arguments.ts";
import { type Command, EXIT } from "./command.ts";
import { comparer, COMPARISON_FLAGS, readRows } from "./compare.ts";
import { git } from "./provenance.ts";
import { JOBS, jobsOf, sweepAloud } from "./running.ts";
import { complain, warn } from "./terminal.ts";

/** Long enough that no slow machine reaches it. It is there to end a method that hangs. */
const TIME_LIMIT = 600;

function baselineOf(suite: string): string {
  if (isSuiteFile(suite)) return suite.replace(/\.\w+$/, ".baseline.csv");
  if (suite === "regression" && import.meta.url.startsWith("file:")) {
    return fileURLToPath(new URL("../../suites/baseline.csv", import.meta.url));
  }
  return `${suite}.baseline.csv`;
}

/** Checks the history's flags, and returns what adds this commit's entry. */
function recorder(args: Arguments): (results: readonly ResultRow[]) => void {
  const path = args.text("history");
  if (path === undefined) {
    if (args.has("commit")) throw new InputError("--commit goes with --history");
    return () => {};
  }
  const commit = args.text("commit") ?? git(".", "rev-parse", "HEAD");
  if (!commit) {
    throw new InputError("--history needs a git checkout with a commit, or --commit NAME");
  }
  const history = exists(path) ? readStoredTable(historySchema, path) : [];
  return (results) =>
    writeAtomically(
      path,
      tableText(
        historySchema,
        withEntry(history, { commit, date: new Date().toISOString() }, results),
      ),
    );
}

export const regress: Command = {
  summary:
    "Run a suite afresh and compare its counts with a baseline. It exits with 1 on a regression.",
  operands: "[SUITE|FILE.ts]",
  flags: {
    baseline: {
      value: "FILE",
      help: "the baseline (suites/baseline.csv; FILE.baseline.csv for a suite file)",
    },
    optimize: { help: "solve to optimality, as a suite with that task does" },
    update: { help: "write the baseline from this run" },
    ...COMPARISON_FLAGS,
    history: { value: "FILE", help: "add this commit's counts to a history file" },
    commit: { value: "NAME", help: "the name of the history's entry (git's HEAD)" },
    jobs: JOBS,
    "time-limit": { value: "S", help: `seconds after which a run counts as hung (${TIME_LIMIT})` },
  },
  examples: [
    "",
    "--update",
    "my_suite.ts --baseline counts.csv --threshold 5% --history history.csv",
  ],
  async run(args) {
    const [suite] = args.positionals.length > 0
      ? args.operands("one suite", 1)
      : [args.has("optimize") ? "optima" : "regression"];
    const path = args.text("baseline") ?? baselineOf(suite),
      update = args.has("update"),
      jobs = jobsOf(args);
    const compare = comparer(args),
      record = recorder(args),
      timeLimit = args.number("time-limit", POSITIVE) ?? TIME_LIMIT;
    const schedule = await scheduleOf(
      {
        suites: [suite],
        builtIn: SUITES,
        data: [],
        timeLimit,
        task: args.has("optimize") ? "optimize" : undefined,
      },
      warn,
    );
    if (update) refuseForeign(path, SIGNATURES[RESULTS_FILE]);
    else if (!exists(path)) {
      throw new InputError(`${path}: there is no baseline yet; write one with --update`);
    }
    const baseline = update ? [] : readRows(path);

    const { measurements, unreadable } = await sweepAloud(schedule, "reports", { jobs });
    if (unreadable.length > 0) return EXIT.badInput;
    const results = sortedRows(measurements.map(({ result }) => result));
    record(results);
    if (!update) return compare(baseline, results);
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
