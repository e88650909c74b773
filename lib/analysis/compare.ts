import {
  type ComparedRow,
  isSolved,
  keyOf,
  type RowKey,
  rowKey,
  sortedRows,
} from "../bench/rows.ts";
import { withTolerancesOf } from "./older_rows.ts";

export interface Change extends RowKey {
  readonly kind: "regression" | "improvement" | "new";
  readonly what: string;
  readonly old?: string | number;
  readonly new?: string | number;
}

export interface Comparison {
  /** The share by which a count may grow. */
  readonly threshold: number;
  /** Those of either run. */
  readonly tolerances: readonly number[];
  readonly compared: number;
  readonly regressions: number;
  readonly changes: readonly Change[];
}

type Finding = Omit<Change, keyof RowKey>;

const regression = (what: string, before?: string | number, after?: string | number): Finding => ({
  kind: "regression",
  what,
  old: before,
  new: after,
});

function countChanges(before: ComparedRow, after: ComparedRow, threshold: number): Finding[] {
  return (["iterations", "oracle_calls"] as const).flatMap((column): Finding | [] => {
    const [from, to] = [before[column], after[column]], noun = column.replace("_", " ");
    if (from === undefined || to === undefined) {
      return from ? regression(`${noun} no longer reported`, from) : [];
    }
    if (to > from * (1 + threshold)) return regression(`more ${noun}`, from, to);
    return to < from * (1 - threshold)
      ? { kind: "improvement", what: `fewer ${noun}`, old: from, new: to }
      : [];
  });
}

function changesBetween(before: ComparedRow, after: ComparedRow, threshold: number): Finding[] {
  if (before.instance_hash !== after.instance_hash) {
    return [regression("changed instance", before.instance_hash, after.instance_hash)];
  }
  const statuses = [before.status, after.status] as const;
  if (!isSolved(before)) {
    if (isSolved(after)) {
      return [{ kind: "improvement", what: "now solved", old: before.status, new: after.status }];
    }
    const broken = before.status !== after.status &&
      (after.status === "wrong" || after.status === "error");
    return broken ? [regression("now fails", ...statuses)] : [];
  }
  if (after.status !== before.status) {
    return [regression(isSolved(after) ? "changed verdict" : "lost solve", ...statuses)];
  }
  const lostAudit = before.bound_check === "holds" && after.bound_check === "no-theorem";
  return [
    ...countChanges(before, after, threshold),
    ...lostAudit ? [regression("bound no longer checked", "holds", "no-theorem")] : [],
  ];
}

/** What moved between two runs. Counts are compared only where both runs reached the same verdict. */
export function compareRuns(
  old: readonly ComparedRow[],
  current: readonly ComparedRow[],
  threshold = 0,
): Comparison {
  const [befores, afters] = [withTolerancesOf(old, current), withTolerancesOf(current, old)].map((
    rows,
  ) => new Map(rows.map((row) => [rowKey(row), row])));
  const changes = sortedRows(new Map([...befores, ...afters]).values()).flatMap(
    (row) => {
      const before = befores.get(rowKey(row)), after = afters.get(rowKey(row));
      const findings: Finding[] = !after
        ? [regression("missing row", before!.status)]
        : before
        ? changesBetween(before, after, threshold)
        : [
          after.status === "wrong"
            ? regression("new row is wrong", undefined, "wrong")
            : { kind: "new", what: "new row", new: after.status },
        ];
      if (after?.bound_check === "violated") {
        findings.push(regression("violated bound", before?.bound_check, "violated"));
      }
      return findings.map((finding) => ({ ...keyOf(row), ...finding }));
    },
  );
  const ranks = ["regression", "improvement", "new"];
  return {
    threshold,
    tolerances: [...new Set([...old, ...current].flatMap(({ tolerance }) => tolerance ?? []))],
    compared: [...afters.keys()].filter((key) => befores.has(key)).length,
    regressions: changes.filter(({ kind }) => kind === "regression").length,
    changes: changes.toSorted((a, b) => ranks.indexOf(a.kind) - ranks.indexOf(b.kind)),
  };
}
