import type { HistoryRow } from "./history.ts";
import { type Manifest, manifestOf, type Provenance } from "./manifest.ts";
import type { Plan } from "./plan.ts";
import {
  keyOf,
  type Measurement,
  type ResultRow,
  sortedRows,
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
  const results = sortedRows(measurements.map(({ result }) => result));
  return {
    manifest: manifestOf(provenance, plans, measurements),
    results,
    timings: sortedRows(measurements.map(({ timing }) => timing)),
    traces: sortedRows(
      measurements.flatMap(({ result, trace }) =>
        trace.map((point) => ({ ...keyOf(result), ...point }))
      ),
    ),
  };
}
