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
  /** The name of its method's twin, if the study has that. */
  readonly twin?: string;
}

export interface StudyMethod extends Readonly<Manifest["methods"][number]> {
  /** Its name within its own run, which `name` extends where runs overlap. */
  readonly ownName: string;
  /** The name in the stored tables, extended where runs overlap. A display name leaves it as it is. */
  readonly plainName: string;
  /** The name of the same method without restarts, if the study has that. */
  readonly twin?: string;
  /** Its origin, in the words of whoever publishes the run. */
  readonly credit: string;
  /** Whether it was asked for by name, so that the best setting of its grid does not stand in for it. */
  readonly isPicked?: boolean;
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

/** How a refusal for size was worded in the folders that have no column for it. */
const TOO_LARGE_BEFORE = /would need [\d.]+ GB|coupled rows and not/;

/** A method that finds a problem too large has failed on it. Leaving the problem out would flatter that method. */
export function competed(row: ResultRow): boolean {
  return ran(row) || (row.too_large ?? TOO_LARGE_BEFORE.test(row.note ?? ""));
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

/** Beside an author's methods, "ours" and "paper" would be read as theirs. */
const CREDITS: Readonly<Record<string, string>> = {
  user: "this work",
  paper: "Dang and Lan",
  ours: "lmibench",
  peer: "external",
};

export function isAuthors({ origin }: Pick<StudyMethod, "origin">): boolean {
  return origin === "user";
}

/** Its name in the registry. An author's method has none, whatever it is called. */
export function builtInName(method: StudyMethod): string | undefined {
  return isAuthors(method) ? undefined : method.ownName;
}

/** A method's twin without restarts has its name, with `-plain`. */
export function twinOf(method: string): string {
  return method.replace(/^\S+/, "$&-plain");
}

/** `heading` goes over that of a single run. An overlay has none of its own. */
export function studyOf(runs: readonly LabelledRun[], heading?: Manifest["heading"]): Study {
  const seen = new Set<string>(),
    overlapping = new Set<string>(),
    found = new Map<string, Omit<StudyMethod, "credit">>();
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
      const described: Omit<Manifest["methods"][number], "name"> =
        manifest.methods.find(({ name }) => name === ownName) ??
          { summary: "", origin: "user", formulation: "smooth" };
      const firstOrder = described.origin === "user"
        ? own.some((row) => row.oracle_calls > 0)
        : !["ours", "peer"].includes(described.origin);
      const usesBlas = Object.hasOwn(manifest.peers, ownName) &&
        manifest.peers[ownName].blas !== undefined;
      found.set(nameOf(ownName), {
        ...described,
        name: nameOf(ownName),
        ownName,
        plainName: nameOf(ownName),
        grid: described.grid && {
          ...described.grid,
          name: described.grid.name + nameOf(ownName).slice(ownName.length),
        },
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
  const hasAuthors = found.values().some(isAuthors);
  const methods = new Map(
    found.entries().map(([name, method]) => [name, {
      ...method,
      twin: found.get(twinOf(name))?.name,
      credit: hasAuthors && CREDITS[method.origin] || method.origin,
    }]),
  );
  return {
    runs,
    rows: rows.map((row) => ({ ...row, twin: methods.get(row.method)!.twin })),
    methods,
    history: runs.findLast((run) => run.history)?.history ?? [],
    heading: { ...runs.length === 1 && runs[0].manifest.heading, ...heading },
  };
}

/** The same study, with other names for its methods. They must differ from each other. */
export function renamed(study: Study, names: ReadonlyMap<string, string>): Study {
  const nameOf = (name: string): string => names.get(name) ?? name;
  return {
    ...study,
    rows: study.rows.map((row) => ({
      ...row,
      method: nameOf(row.method),
      twin: row.twin && nameOf(row.twin),
    })),
    methods: new Map(
      study.methods.values().map((method) => [nameOf(method.name), {
        ...method,
        name: nameOf(method.name),
        twin: method.twin && nameOf(method.twin),
      }]),
    ),
    history: study.history.map((row) => ({ ...row, method: nameOf(row.method) })),
  };
}

/** Some of a study's methods, by their names within their runs. Those `picked` were each asked for by name. */
export interface Choice {
  readonly shown: readonly string[];
  readonly picked: readonly string[];
}

export function withMethods(study: Study, { shown, picked }: Choice): Study {
  const kept = [...study.methods.values()].filter(({ ownName }) => shown.includes(ownName));
  const methods = new Map(
    kept.map((method) => [method.name, { ...method, isPicked: picked.includes(method.ownName) }]),
  );
  return {
    ...study,
    methods,
    rows: study.rows.filter(({ method }) => methods.has(method)),
    history: study.history.filter(({ method }) => methods.has(method) || shown.includes(method)),
  };
}
