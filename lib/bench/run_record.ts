import type { HistoryRow } from "./history.ts";
import { type Manifest, manifestOf, type Provenance } from "./manifest.ts";
import type { Plan } from "./plan.ts";
import {
  type Measurement,
  type ResultRow,
  rowKey,
  sortedBy,
  type TimingRow,
  type TraceRow,
} from "./rows.ts";

/** The contents of a run's folder, from which its report is made. */
export interface RunRecord {
  readonly manifest: Manifest;
  readonly results: readonly ResultRow[];
  readonly timings: readonly TimingRow[];
  readonly traces: readonly TraceRow[];
  readonly history?: readonly HistoryRow[];
}

export function recordOf(
  provenance: Provenance,
  plans: readonly Plan[],
  measurements: readonly Measurement[],
): RunRecord {
  const sorted = sortedBy(measurements, ({ result }) => rowKey(result));
  const results = sorted.map(({ result }) => result);
  return {
    manifest: manifestOf(provenance, plans, results),
    results,
    timings: sorted.map(({ timing }) => timing),
    traces: sorted.flatMap(({ result: { suite, instance, method }, trace }) =>
      trace.map((point) => ({ suite, instance, method, ...point }))
    ),
  };
}
