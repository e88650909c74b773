// One or several runs, joined into the rows that a report is made from.
import type { HistoryRow } from "../bench/history.ts";
import type { Manifest } from "../bench/manifest.ts";
import {
  instanceKey,
  type ResultRow,
  rowKey,
  runKey,
  type TimingRow,
  type TracePoint,
} from "../bench/rows.ts";
import type { RunRecord } from "../bench/run_record.ts";
import { isRefusalOfSize } from "../solve/declared_constants.ts";

export interface StudyRow extends ResultRow {
  /** 0 where the row has none, as `isCounted` tells. */
  readonly iterations: number;
  readonly isCounted: boolean;
  /** Set-up and solve. */
  readonly seconds: number;
  readonly timing?: TimingRow;
  readonly trace: readonly TracePoint[];
  readonly parameters: Manifest["instances"][number]["parameters"];
  readonly tolerance: number;
  readonly timeLimit?: number;
  /** Whether it is its run's last row. The others describe the beginning of the same run. */
  readonly tightest: boolean;
}

export interface StudyMethod extends Readonly<Manifest["methods"][number]> {
  /** Its name within its own run, which `name` extends where runs overlap. */
  readonly ownName: string;
  /** Whether oracle calls measure its work. They do not for a method that factors matrices. */
  readonly firstOrder: boolean;
  /** Whether it calls a BLAS, whose kernel can decide a close run. */
  readonly usesBlas: boolean;
}

export interface LabelledRun extends RunRecord {
  /** What tells it from the other runs of an overlay. */
  readonly label?: string;
}

export interface Study {
  readonly runs: readonly LabelledRun[];
  readonly rows: readonly StudyRow[];
  readonly methods: ReadonlyMap<string, StudyMethod>;
  readonly history: readonly HistoryRow[];
  readonly heading: NonNullable<Manifest["heading"]>;
}

export function ran({ status }: ResultRow): boolean {
  return status !== "not-applicable";
}

/** A method that finds a problem too large has failed on it. Leaving the problem out would flatter that method. */
export function competed(row: ResultRow): boolean {
  return ran(row) || isRefusalOfSize(row.note);
}

/** Two rows are of one instance only if its data, the task and the tolerance are the same too. */
export function problemKey(row: StudyRow): string {
  return `${instanceKey(row)}\0${row.instance_hash}\0${row.task}\0${row.tolerance}`;
}

function tightestRows(results: readonly ResultRow[]): ResultRow[] {
  return [...Map.groupBy(results, runKey).values()].map((own) =>
    own.reduce((a, b) => b.tolerance! < a.tolerance! ? b : a)
  );
}

/** `heading` goes over that of a single run. An overlay has none of its own. */
export function studyOf(runs: readonly LabelledRun[], heading?: Manifest["heading"]): Study {
  const seen = new Set<string>(),
    overlapping = new Set<string>(),
    methods = new Map<string, StudyMethod>();
  for (const row of runs.flatMap((run) => tightestRows(run.results))) {
    if (seen.has(runKey(row))) overlapping.add(row.method);
    seen.add(runKey(row));
  }
  const rows = runs.flatMap(({ manifest, results, timings, traces, label }) => {
    const timingOf = new Map(timings.map((row) => [rowKey(row), row])),
      traceOf = Map.groupBy(traces, rowKey);
    const parametersOf = new Map(
      manifest.instances.map((item) => [instanceKey(item), item.parameters]),
    );
    const nameOf = (method: string): string =>
      overlapping.has(method) ? `${method} (${label})` : method;
    for (const [ownName, own] of Map.groupBy(results, (row) => row.method)) {
      const described = manifest.methods.find(({ name }) => name === ownName) ??
        { summary: "", origin: "user", formulation: "smooth" };
      const firstOrder = described.origin === "user"
        ? own.some((row) => row.oracle_calls > 0)
        : !["ours", "peer"].includes(described.origin);
      const usesBlas = Object.hasOwn(manifest.peers, ownName) &&
        manifest.peers[ownName].blas !== undefined;
      methods.set(nameOf(ownName), {
        ...described,
        name: nameOf(ownName),
        ownName,
        firstOrder,
        usesBlas,
      });
    }
    const tightest = new Set(tightestRows(results));
    return results.map((row): StudyRow => {
      const timing = timingOf.get(rowKey(row));
      return {
        ...row,
        method: nameOf(row.method),
        iterations: row.iterations ?? 0,
        isCounted: row.iterations !== undefined,
        seconds: timing ? timing.setup_seconds + timing.solve_seconds : NaN,
        timing,
        trace: traceOf.get(rowKey(row)) ?? [],
        parameters: parametersOf.get(instanceKey(row)) ?? {},
        tolerance: row.tolerance ?? NaN,
        timeLimit: manifest.suites.find(({ name }) => name === row.suite)?.timeLimit,
        tightest: tightest.has(row),
      };
    });
  });
  return {
    runs,
    rows,
    methods,
    history: runs.findLast((run) => run.history)?.history ?? [],
    heading: { ...runs.length === 1 && runs[0].manifest.heading, ...heading },
  };
}
