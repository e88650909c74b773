import type { HistoryRow } from "../bench/history.ts";
import { isSolved, rowKey } from "../bench/rows.ts";
import { withTolerancesOf } from "./older_rows.ts";
import { mean } from "./statistics.ts";

export interface Trend {
  readonly method: string;
  readonly commit: string;
  /** The commit's place in the history, from 1. */
  readonly place: number;
  /** Iterations, relative to the method's first entry. */
  readonly index: number;
  readonly solved: number;
}

/**
 * Each step is the geometric mean of the ratios over the rows that two entries both solved, on the
 * same instance. So rows that come and go do not move the line.
 */
export function trends(history: readonly HistoryRow[]): Trend[] {
  const last = new Map<string, { index: number; rows: Map<string, number> }>();
  const next = history.find(({ tolerance }) => tolerance !== undefined)?.commit;
  const rows = withTolerancesOf(history, history.filter(({ commit }) => commit === next));
  return [...Map.groupBy(rows, (row) => row.commit)].flatMap(([commit, entry], at) =>
    [...Map.groupBy(entry.filter(isSolved), (row) => row.method)].map(([method, solved]) => {
      const rows = new Map(
        solved.map((row) => [rowKey(row) + row.instance_hash, Math.max(row.iterations ?? 0, 1)]),
      );
      const before = last.get(method);
      const logs = [...rows].flatMap(([key, count]) =>
        before?.rows.has(key) ? Math.log(count / before.rows.get(key)!) : []
      );
      const index = (before?.index ?? 1) * (logs.length > 0 ? Math.exp(mean(logs)) : 1);
      last.set(method, { index, rows });
      return { method, commit, place: at + 1, index, solved: solved.length };
    })
  );
}
