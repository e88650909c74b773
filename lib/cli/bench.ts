import { join, resolve } from "node:path";
import type { Plan } from "../bench/plan.ts";
import { planSuite } from "../bench/plan.ts";
import type { ResultRow } from "../bench/rows.ts";
import { runPlans } from "../bench/run_plans.ts";
import { recordOf, type RunRecord } from "../bench/run_record.ts";
import { conditionFits, conditionSeries } from "../bench/scaling.ts";
import { sum } from "../bench/statistics.ts";
import { DATA_LIMITS, DEFAULT_GAP, planData } from "../bench/store/data_plan.ts";
import { writeAtomically } from "../bench/store/files.ts";
import { loadSuite } from "../bench/store/load_suite.ts";
import { claimFolder, REPORT_FILE, writeRun } from "../bench/store/run_folder.ts";
import { InputError } from "../problem/input_error.ts";
import { auditSentence, exponentTable, summaryTable } from "../report/summary.ts";
import { printable, textTable } from "../report/table.ts";
import { type Arguments, NOT_NEGATIVE, POSITIVE, wholeFrom } from "./arguments.ts";
import { type Command, EXIT } from "./command.ts";
import { provenance } from "./provenance.ts";
import { clearProgress, complain, showProgress, warn } from "./terminal.ts";

const DEFAULT_FOLDER = join("reports", "latest");

async function plansOf(args: Arguments): Promise<Plan[]> {
  const overrides = {
    methods: args.list("methods"),
    tolerance: args.number("tol", POSITIVE),
    maxIterations: args.number("max-iterations", wholeFrom(0)),
    timeLimit: args.number("time-limit", POSITIVE),
  };
  const gap = args.number("gap", NOT_NEGATIVE), paths = args.all("data");
  const primalDual = args.has("primal-dual");
  for (const flag of ["gap", "primal-dual"]) {
    if (args.has(flag) && paths.length === 0) throw new InputError(`--${flag} goes with --data`);
  }
  if (primalDual && gap !== undefined) throw new InputError("--gap does not go with --primal-dual");
  const words = args.positionals.length + paths.length > 0 ? args.positionals : ["default"];
  const plans = [
    ...(await Promise.all(words.map(loadSuite))).map((suite) => planSuite(suite, overrides)),
    ...paths.map((path) => planData(path, { ...overrides, gap, primalDual, warn })),
  ];
  const twice = plans.find(({ suite }, i) => plans.findIndex((plan) => plan.suite === suite) < i);
  if (twice) throw new InputError(`two suites are called ${twice.suite}; run them apart`);
  return plans;
}

function announce({ instance, method, status, bound_check, theorem, note }: ResultRow): void {
  if (bound_check === "violated") {
    complain("violation", `${instance}, ${method}, ${theorem}, ${note}`);
  }
  if (status === "wrong" || status === "error") complain(status, `${instance}, ${method}: ${note}`);
}

function summaryText(run: RunRecord): string {
  const suites = [...Map.groupBy(run.results, (row) => row.suite)].map(([name, rows]) =>
    `Suite ${printable(name)}\n${textTable(summaryTable(rows))}`
  );
  const fits = conditionSeries(run).map((series) =>
    printable(`Iterations against condition: ${series.family} (${series.fixed})`) +
    `\n${textTable(exponentTable(conditionFits(series)))}`
  );
  return [...suites, ...fits, auditSentence(run.results)].join("\n\n");
}

export const bench: Command = {
  summary:
    "Run methods on suites or problem files, check the theorems' bounds, and write a report.",
  operands: "[SUITE|FILE.ts ...]",
  flags: {
    data: { value: "PATH", help: "a problem file, or a folder of them" },
    gap: { value: "G", help: `how far from its optimum a file's level is (${DEFAULT_GAP})` },
    "primal-dual": { help: "solve each file's optimality conditions (§2), with no level" },
    methods: { value: "a,b", help: "the methods to run, by name" },
    out: { value: "DIR", help: `the folder for the results (${DEFAULT_FOLDER})` },
    tol: { value: "T", help: "the violation that counts as feasible (the suite's, or 1e-6)" },
    "max-iterations": {
      value: "N",
      help: `iterations for each run (the suite's; ${DATA_LIMITS.maxIterations} with --data)`,
    },
    "time-limit": {
      value: "S",
      help: `seconds for each run (the suite's; ${DATA_LIMITS.timeLimit} with --data)`,
    },
  },
  examples: ["", "conditioning --methods nesterov,level-smooth", "--data data/sdplib --gap 0.05"],
  async run(args) {
    const plans = await plansOf(args), folder = args.text("out") ?? DEFAULT_FOLDER;
    claimFolder(folder);
    const total = sum(plans.map(({ cases, methods }) => cases.length * methods.length));
    let done = 0, skipped = 0;
    const measurements = await runPlans(plans, {
      starting: (instance, method) => showProgress(`${++done}/${total} ${instance} ${method}`),
      finished: ({ result }) => announce(result),
      skipped(error) {
        skipped++;
        complain("error", error.message);
      },
    });
    clearProgress();
    if (measurements.length === 0) return EXIT.badInput;

    const run = recordOf(provenance("bench", args.words), plans, measurements);
    writeRun(folder, run);
    const { renderReport } = await import("../report/page.ts");
    writeAtomically(join(folder, REPORT_FILE), await renderReport(run));
    console.log("%s", `${summaryText(run)}\nReport: ${resolve(folder, REPORT_FILE)}`);
    if (run.results.some((row) => row.bound_check === "violated" || row.status === "wrong")) {
      return EXIT.failed;
    }
    return skipped > 0 ? EXIT.badInput : EXIT.done;
  },
};
