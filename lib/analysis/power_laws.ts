import { isSolved } from "../bench/rows.ts";
import { fitPowerLaw, type PowerLaw } from "./statistics.ts";
import { ran, type Study, type StudyRow } from "./study.ts";

/** Rows whose instances differ only in the swept parameter and the seed. */
export interface Series {
  readonly title: string;
  /** The other parameters, in words. */
  readonly fixed: string;
  readonly rows: readonly StudyRow[];
}

export interface ConditionFit extends PowerLaw {
  readonly method: string;
  /** The exponent of the method's theorem, if it has one here. */
  readonly theory?: number;
  readonly solved: readonly StudyRow[];
  /** Runs that were cut off. They are the slowest, so a fit without them is too low. */
  readonly unsolved: number;
}

const FEWEST_VALUES = 3;

function seriesOver(
  rows: readonly StudyRow[],
  swept: readonly string[],
  valueOf: (row: StudyRow) => number | undefined,
  fewest = FEWEST_VALUES,
): Series[] {
  const fixedOf = ({ parameters }: StudyRow): string =>
    Object.entries(parameters).filter(([name]) => name !== "seed" && !swept.includes(name)).map((
      pair,
    ) => pair.join(" ")).join(", ");
  const usable = rows.filter((row) => ran(row) && valueOf(row) !== undefined);
  return [
    ...Map.groupBy(usable, (row) => [row.suite, row.family, row.tolerance, fixedOf(row)].join("\0"))
      .values(),
  ]
    .filter((own) => new Set(own.map(valueOf)).size >= fewest)
    .map((own) => ({
      title: `${own[0].family} (suite ${own[0].suite})`,
      fixed: fixedOf(own[0]),
      rows: own,
    }));
}

function firstOrderRows({ rows, methods }: Study): StudyRow[] {
  return rows.filter((row) => methods.get(row.method)!.firstOrder);
}

export function conditionSeries(study: Study): Series[] {
  return seriesOver(
    firstOrderRows(study).filter((row) => row.misjudge === 1),
    ["mu", "hoffman"],
    (row) => row.constant,
  )
    .filter((series) => conditionFits(series).length > 0);
}

export function sizeSeries({ rows }: Study): Series[] {
  const sized = rows.filter((row) =>
    row.misjudge === 1 && isSolved(row) && "size" in row.parameters
  );
  return seriesOver(sized, ["size"], (row) => row.size);
}

export function misjudgedSeries(study: Study): Series[] {
  return seriesOver(firstOrderRows(study), [], (row) => row.misjudge, 2);
}

/** For each method that solved enough of a series: how its iterations grow with the condition. */
export function conditionFits({ rows }: Series): ConditionFit[] {
  return [...Map.groupBy(rows, (row) => row.method)].flatMap(([method, own]) => {
    const solved = own.filter((row) => isSolved(row) && row.iterations > 0);
    if (new Set(solved.map((row) => row.constant)).size < FEWEST_VALUES) return [];
    const theorem = own.find((row) => row.theorem)?.theorem;
    return {
      method,
      theory: theorem === undefined
        ? undefined
        : ["Theorem 3", "Theorem 10(2)"].includes(theorem)
        ? 2
        : 1,
      solved,
      unsolved: own.filter((row) => !isSolved(row)).length,
      ...fitPowerLaw(solved.map((row) => ({ x: row.condition!, y: row.iterations }))),
    };
  });
}
