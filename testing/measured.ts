import { loadCase } from "../lib/bench/loaded_case.ts";
import { measure } from "../lib/bench/measure.ts";
import { planSuite } from "../lib/bench/plan.ts";
import type { ResultRow } from "../lib/bench/rows.ts";
import { recordOf, type RunRecord } from "../lib/bench/run_record.ts";
import type { Suite } from "../lib/bench/suite.ts";
import { provenance } from "../lib/cli/provenance.ts";
import type { Method } from "../lib/methods/method.ts";

/** Runs a suite in this thread, with `methods` in place of its own if they are given. */
export function measured(suite: Omit<Suite, "name">, methods?: readonly Method[]): RunRecord {
  const plan = { ...planSuite({ name: "t", ...suite }), ...methods && { methods } };
  const measurements = plan.cases.map((item) => loadCase(item, plan.settings.task)).flatMap((
    loaded,
  ) => plan.methods.flatMap((method) => measure({ ...plan, loaded, method })));
  return recordOf(provenance("bench", []), [plan], measurements);
}

export function resultsOf(
  suite: Omit<Suite, "name">,
  methods?: readonly Method[],
): readonly ResultRow[] {
  return measured(suite, methods).results;
}
