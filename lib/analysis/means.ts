// Shifted geometric means of times, and what an unsolved run counts as in them.
import type { FAILURE_RULES } from "../bench/manifest.ts";
import { isSolved } from "../bench/rows.ts";
import { largest, shiftedGeometricMean } from "./statistics.ts";
import type { Study, StudyRow } from "./study.ts";

export interface MeanRule {
  readonly shift: number;
  readonly failures: typeof FAILURE_RULES[number];
  readonly timeLimit?: number;
  /** Whether a penalty rises to what the run spent, where that is more. */
  readonly chargesSpent?: boolean;
}

/** Under the rule `penalty`, a failed or wrong run costs this many times the dearest solved one. */
export const PENALTY = 10;

/** Optimisers are averaged as in Mittelmann's tables. */
const USUAL = {
  feasibility: { shift: 0.01, failures: "penalty" },
  optimize: { shift: 10, failures: "limit" },
} as const;

export function meanRuleFor({ runs }: Study, rows: readonly StudyRow[]): MeanRule {
  const rule: MeanRule = Object.assign(
    {},
    USUAL[rows[0].task],
    ...runs.map(({ manifest }) => manifest.means),
  );
  const timeLimit = largest(rows.map((row) => row.timeLimit));
  return rule.failures === "limit" && !timeLimit
    ? { ...rule, failures: "penalty" }
    : { ...rule, timeLimit };
}

/**
 * The mean of each list of rows. It has none if a solved row has no such cost. A penalty is a
 * multiple of `least` at the least.
 */
export function meansOf(
  columns: readonly (readonly StudyRow[])[],
  costOf: (row: StudyRow) => number | undefined,
  { shift, failures, timeLimit, chargesSpent }: MeanRule,
  least: number,
): (number | undefined)[] {
  const dearest = largest(columns.flat().filter(isSolved).map(costOf)) ?? 0;
  const ofFailure = (row: StudyRow): number =>
    failures === "penalty"
      ? Math.max(PENALTY * Math.max(dearest, least), chargesSpent && costOf(row) || 0)
      : failures === "limit"
      ? timeLimit!
      : costOf(row) ?? row.seconds;
  return columns.map((rows) => {
    const costs = rows.map((row) => isSolved(row) ? costOf(row) : ofFailure(row));
    return costs.every((cost) => cost !== undefined)
      ? shiftedGeometricMean(costs, shift)
      : undefined;
  });
}
