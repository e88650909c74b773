import { instanceKey, isSolved, type ResultRow } from "./rows.ts";
import type { RunRecord } from "./run_record.ts";
import { fitPowerLaw, type PowerLaw } from "./statistics.ts";

/** Rows whose instances differ only in the swept parameters and the seed. */
export interface Series {
  readonly suite: string;
  readonly family: string;
  /** The other parameters, in words. */
  readonly fixed: string;
  readonly rows: readonly ResultRow[];
}

export interface ConditionFit extends PowerLaw {
  readonly method: string;
  /** The exponent of the method's theorem, if it has one here. */
  readonly theory?: number;
  readonly solved: readonly ResultRow[];
  /** Runs that were cut off. They are the slowest, so a fit without them is too low. */
  readonly unsolved: number;
}

const FEWEST_VALUES = 3;

/** The series in which `valueOf` takes at least three values. */
export function seriesOver(
  { manifest, results }: Pick<RunRecord, "manifest" | "results">,
  swept: readonly string[],
  valueOf: (row: ResultRow) => number | undefined,
): Series[] {
  const fixedOf = new Map(manifest.instances.map((item) => [
    instanceKey(item),
    Object.entries(item.parameters).filter(([name]) => name !== "seed" && !swept.includes(name))
      .map((pair) => pair.join(" ")).join(", "),
  ]));
  const ran = results.filter((row) =>
    row.status !== "not-applicable" && valueOf(row) !== undefined
  );
  const groups = Map.groupBy(
    ran.filter((row) => swept.includes("misjudge") || row.misjudge === 1),
    (row) => [row.suite, row.family, fixedOf.get(instanceKey(row))].join("\0"),
  );
  return [...groups.values()].filter((rows) => new Set(rows.map(valueOf)).size >= FEWEST_VALUES)
    .map((rows) => {
      const [{ suite, family }] = rows;
      return { suite, family, fixed: fixedOf.get(instanceKey(rows[0])) ?? "", rows };
    });
}

export function conditionSeries(run: Pick<RunRecord, "manifest" | "results">): Series[] {
  return seriesOver(run, ["mu", "hoffman"], (row) => row.constant);
}

/** For each method that solved enough of a series: how its iterations grow with the condition. */
export function conditionFits({ rows }: Series): ConditionFit[] {
  return [...Map.groupBy(rows, (row) => row.method)].flatMap(([method, own]) => {
    const solved = own.filter((row) => isSolved(row) && row.iterations > 0);
    if (new Set(solved.map((row) => row.constant)).size < FEWEST_VALUES) return [];
    const theorem = own.find((row) => row.theorem)?.theorem;
    return {
      method,
      theory: theorem === undefined ? undefined : /^Theorem (3|10\(2\))$/.test(theorem) ? 2 : 1,
      solved,
      unsolved: own.filter((row) => !isSolved(row)).length,
      ...fitPowerLaw(solved.map((row) => ({ x: row.condition!, y: row.iterations }))),
    };
  });
}
