import { isSolved } from "../bench/rows.ts";
import { FEWEST_VALUES, firstOrderRows, type Series, seriesOver } from "./series.ts";
import { fitPowerLaw, type PowerLaw } from "./statistics.ts";
import type { Study, StudyRow } from "./study.ts";

export interface ConditionFit extends PowerLaw {
  readonly method: string;
  /** The exponent of the method's theorem, if it has one here. */
  readonly theory?: number;
  readonly solved: readonly StudyRow[];
  /** Runs that were cut off. They are the slowest, so a fit without them is too low. */
  readonly unsolved: number;
}

/** The power of the condition in each of the paper's bounds. */
const EXPONENTS = new Map([["Theorem 3", 2], ["Theorem 7", 1], ["Theorem 10(1)", 1], [
  "Theorem 10(2)",
  2,
], ["Theorem 15", 1]]);

export function conditionSeries(study: Study): Series[] {
  return seriesOver(
    firstOrderRows(study).filter((row) => row.misjudge === 1),
    ["mu", "hoffman"],
    (row) => row.constant,
  )
    .filter((series) => conditionFits(series).length > 0);
}

/** For each method that solved enough of a series: how its iterations grow with the condition. */
export function conditionFits({ rows }: Series): ConditionFit[] {
  return [...Map.groupBy(rows, (row) => row.method)].flatMap(([method, own]) => {
    const solved = own.filter((row) => isSolved(row) && row.iterations > 0);
    if (new Set(solved.map((row) => row.constant)).size < FEWEST_VALUES) return [];
    const theorem = own.find((row) => row.theorem)?.theorem;
    return {
      method,
      theory: EXPONENTS.get(theorem ?? ""),
      solved,
      unsolved: own.filter((row) => !isSolved(row)).length,
      ...fitPowerLaw(solved.map((row) => ({ x: row.condition!, y: row.iterations }))),
    };
  });
}
