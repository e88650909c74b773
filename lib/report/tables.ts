// What the report's tables hold. table.ts sets them as text, HTML, Markdown and LaTeX.
import type { ConditionFit } from "../analysis/power_laws.ts";
import { rank, type Standing, type TestSet } from "../analysis/ranking.ts";
import type { StudyRow } from "../analysis/study.ts";
import { theoremRecords } from "../analysis/theorem_records.ts";
import { isSolved } from "../bench/rows.ts";
import { type Column, type Table, tableOf } from "./table.ts";
import { brief, milliseconds, percent, whole } from "./wording.ts";

function unsolved({ rows }: Standing): string {
  const byStatus = Map.groupBy(
    rows.filter((row) => !isSolved(row) && row.status !== "wrong"),
    (row) => row.status,
  );
  return [...byStatus].map(([status, alike]) => `${alike.length} ${status}`).join(", ");
}

export function rankingTable(testSet: TestSet): Table {
  const standings = rank(testSet),
    optional = (wanted: boolean, column: Column<Standing>) => wanted ? [column] : [];
  return tableOf(standings, [
    ["method", ({ method }) => method.name],
    ["solved", ({ solved, rows }) => `${solved}/${rows.length}`, "numeric"],
    ["wrong", ({ wrong }) => whole(wrong), "numeric"],
    ...optional(standings.some(({ calls }) => calls !== undefined), [
      "mean calls",
      ({ calls }) => brief(calls),
      "numeric",
    ]),
    ["mean ms", ({ time }) => milliseconds(time), "numeric"],
    ["origin", ({ method }) => method.origin],
    ...optional(standings.some(unsolved), ["not solved", unsolved]),
  ]);
}

/** Each instance's time by each method, with the fastest named. */
export function timesTable({ methods, instances }: TestSet): Table {
  const time = (row: StudyRow): string => isSolved(row) ? milliseconds(row.seconds) : row.status;
  const fastest = (rows: readonly StudyRow[]): string =>
    rows.filter(isSolved).sort((a, b) => a.seconds - b.seconds)[0]?.method ?? "–";
  return tableOf(instances, [
    ["instance", (rows) => rows[0].instance],
    ...methods.map((
      { name },
      k,
    ): Column<readonly StudyRow[]> => [name, (rows) => time(rows[k]), "numeric"]),
    ["fastest", fastest],
  ]);
}

export function exponentTable(fits: readonly ConditionFit[]): Table {
  return tableOf(fits, [
    ["method", (fit) => fit.method],
    ["exponent", (fit) => `${fit.exponent.toFixed(2)} ± ${fit.margin.toFixed(2)}`, "numeric"],
    ["theory", (fit) => whole(fit.theory), "numeric"],
    ["solved", (fit) => `${fit.solved.length}/${fit.solved.length + fit.unsolved}`, "numeric"],
  ]);
}

export function theoremTable(rows: readonly StudyRow[]): Table {
  return tableOf(theoremRecords(rows), [
    ["theorem", ({ theorem }) => theorem],
    ["method", ({ method }) => method],
    ["runs", ({ runs }) => whole(runs), "numeric"],
    ["phases", ({ phases }) => whole(phases), "numeric"],
    ["checks", ({ checks }) => whole(checks), "numeric"],
    ["violations", ({ violations }) => whole(violations), "numeric"],
    ["of the total", ({ totalShare }) => percent(totalShare), "numeric"],
    ["of a step's bound", ({ stepShare }) => percent(stepShare), "numeric"],
    ["on", ({ closest }) => closest ?? "–"],
  ]);
}

function spread({ timing }: StudyRow): string {
  if (!timing || timing.repeats < 2) return "";
  return [timing.solve_seconds_min, timing.solve_seconds_max].map((seconds) =>
    milliseconds(timing.setup_seconds + seconds)
  ).join(" to ");
}

export function rowsTable(rows: readonly StudyRow[]): Table {
  const severalTolerances = rows.some((row) => row.tolerance !== rows[0].tolerance);
  const table = tableOf(rows, [
    ["suite", (row) => row.suite],
    ["instance", (row) => row.instance],
    ["method", (row) => row.method],
    ...severalTolerances
      ? [
        ["tolerance", (row) => row.tolerance.toExponential(), "numeric"] satisfies Column<StudyRow>,
      ]
      : [],
    ["status", (row) => row.status + (row.strict && isSolved(row) ? ", strict" : "")],
    ["iterations", (row) => whole(row.iterations), "numeric"],
    ["calls", (row) => whole(row.oracle_calls || undefined), "numeric"],
    [
      "ms",
      (row) => milliseconds(row.status === "not-applicable" ? undefined : row.seconds),
      "numeric",
    ],
    ["range of ms", spread, "numeric"],
    ["violation", (row) => brief(row.violation), "numeric"],
    ["condition", (row) => brief(row.condition), "numeric"],
    ["bound", (row) => row.bound_check === "no-theorem" ? "–" : row.bound_check],
    ["note", (row) => row.note ?? ""],
  ]);
  const filled = table.columns.map((_, i) =>
    i < 4 || table.rows.some((cells) => cells[i] !== "" && cells[i] !== "–")
  );
  const kept = <Item>(items: readonly Item[]): Item[] => items.filter((_, i) => filled[i]);
  return { columns: kept(table.columns), rows: table.rows.map(kept) };
}
