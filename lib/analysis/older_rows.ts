import { type ComparedRow, isSolved, runKey } from "../bench/rows.ts";
import { largest } from "./statistics.ts";

/**
 * A baseline or history of version 1 does not say at which tolerance it ran. Each such row takes
 * that of its counterpart among the `others`. Of several, it takes the tightest that its suite's
 * answers all meet: a run that stopped at such a point would have stopped there for that one too.
 */
export function withTolerancesOf<Row extends ComparedRow>(
  rows: readonly Row[],
  others: readonly ComparedRow[],
): Row[] {
  const counterparts = Map.groupBy(others.filter((row) => row.tolerance !== undefined), runKey);
  const met = new Map(
    [...Map.groupBy(rows.filter(isSolved), (row) => row.suite)].map((
      [suite, own],
    ) => [suite, largest(own.map((row) => row.violation))]),
  );
  return rows.map((row) => {
    if (row.tolerance !== undefined) return row;
    const choices = counterparts.get(runKey(row))?.map(({ tolerance }) => tolerance!) ?? [];
    const worst = met.get(row.suite) ?? Infinity;
    const tolerance = choices.length === 1
      ? choices[0]
      : choices.sort((a, b) => a - b).find((choice) => choice >= worst);
    return { ...row, tolerance };
  });
}
