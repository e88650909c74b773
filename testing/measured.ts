import { loadCase } from "../lib/bench/loaded_case.ts";
import { measure } from "../lib/bench/measure.ts";
import { type Plan, planSuite } from "../lib/bench/plan.ts";
import type { Measurement, ResultRow } from "../lib/bench/rows.ts";
import { recordOf, type RunRecord } from "../lib/bench/run_record.ts";
import { type DataOptions, planData } from "../lib/bench/store/data_plan.ts";
import type { Suite } from "../lib/bench/suite.ts";
import { CaseConstants } from "../lib/bench/with_constants.ts";
import { provenance } from "../lib/cli/provenance.ts";
import type { Method } from "../lib/methods/method.ts";
import { findConstant } from "../lib/constants/find_constant.ts";
import { toEnd } from "../lib/solve/progress.ts";
import { Scratch } from "./cli.ts";

function measurementsOf(plan: Plan): Measurement[] {
  const { settings } = plan;
  return plan.cases.flatMap((item) => {
    const own = new CaseConstants(
      loadCase(item, settings.task),
      settings,
      (problem, original) => toEnd(findConstant(problem, { original })),
    );
    return plan.methods.flatMap((method) => measure({ ...plan, loaded: own.for(method), method }));
  });
}

/** Runs a suite in this thread, with `methods` in place of its own if they are given. */
export function measured(suite: Omit<Suite, "name">, methods?: readonly Method[]): RunRecord {
  const plan = { ...planSuite({ name: "t", ...suite }), ...methods && { methods } };
  return recordOf(provenance("bench", []), [plan], measurementsOf(plan));
}

export function resultsOf(
  suite: Omit<Suite, "name">,
  methods?: readonly Method[],
): readonly ResultRow[] {
  return measured(suite, methods).results;
}

/** Runs `bench --data` in this thread, on a folder with these files. */
export function resultsOfFiles(
  files: Record<string, string | Uint8Array>,
  options: Omit<DataOptions, "warn">,
): ResultRow[] {
  using scratch = new Scratch();
  for (const [name, contents] of Object.entries(files)) scratch.write(name, contents);
  return measurementsOf(planData(scratch.folder, { ...options, warn() {} })).map(({ result }) =>
    result
  );
}
