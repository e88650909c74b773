import { isSolved, type ResultRow } from "../bench/rows.ts";
import type { ConditionFit } from "../bench/scaling.ts";
import { largest, median, sum } from "../bench/statistics.ts";
import { type Table, tableOf } from "./table.ts";
import { counted, percent, whole } from "./wording.ts";

function others(rows: ResultRow[]): string {
  const byStatus = Map.groupBy(rows.filter((row) => !isSolved(row)), (row) => row.status);
  return [...byStatus].map(([status, alike]) => `${alike.length} ${status}`).join(", ");
}

/** An unsolved run counts as slower than any solved one, so failing never lowers the median. */
function medianCalls(rows: ResultRow[]): string {
  const middle = median(rows.map((row) => isSolved(row) ? row.oracle_calls : Infinity));
  return whole(Number.isFinite(middle) ? middle : undefined);
}

/** A line for each family and method of one suite. */
export function summaryTable(results: readonly ResultRow[]): Table {
  const groups = Map.groupBy(results, (row) => `${row.family}\0${row.method}`);
  return tableOf([...groups.values()], [
    ["family", (rows) => rows[0].family],
    ["method", (rows) => rows[0].method],
    ["solved", (rows) => `${rows.filter(isSolved).length}/${rows.length}`, "numeric"],
    ["median calls", medianCalls, "numeric"],
    ["checks", (rows) => whole(sum(rows.map((row) => row.checks)) || undefined), "numeric"],
    ["most of bound", (rows) => percent(largest(rows.map((row) => row.bound_used))), "numeric"],
    ["not solved", others],
  ]);
}

export function exponentTable(fits: readonly ConditionFit[]): Table {
  return tableOf(fits, [
    ["method", (fit) => fit.method],
    ["fitted exponent", (fit) => fit.exponent.toFixed(2), "numeric"],
    ["theory", (fit) => whole(fit.theory), "numeric"],
    ["runs", (fit) => whole(fit.solved.length), "numeric"],
    ["unsolved, left out", (fit) => whole(fit.unsolved), "numeric"],
  ]);
}

export function auditSentence(results: readonly ResultRow[]): string {
  const checks = sum(results.map((row) => row.checks));
  if (checks === 0) return "No theorem covers these runs, so no bound was checked.";
  const audited = results.filter((row) => row.checks > 0).length;
  const violated = results.filter((row) => row.bound_check === "violated").length;
  const made = `${counted(checks, "check")} on ${counted(audited, "run")}`;
  return violated === 0
    ? `No bound was violated in ${made}.`
    : `A bound was violated in ${counted(violated, "run")}, out of ${made}.`;
}
