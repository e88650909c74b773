// How a repeated run compares with its original, in words.
import type { Difference, Repetition } from "../bench/repetition.ts";
import { printable, tableOf, textTable } from "../report/table.ts";
import { counted } from "../report/wording.ts";

function rowsText(rows: readonly Difference[]): string {
  return textTable(tableOf(rows, [
    ["suite", ({ suite }) => suite],
    ["instance", ({ instance }) => instance],
    ["method", ({ method }) => method],
    ["tolerance", ({ tolerance }) => tolerance?.toExponential() ?? "–", "numeric"],
    ["what", ({ what }) => what],
    ["then", ({ then }) => `${then ?? "–"}`, "numeric"],
    ["now", ({ now }) => `${now ?? "–"}`, "numeric"],
  ]));
}

function verdictOf({ same, differing, cut }: Repetition, threshold: number): string {
  const how = threshold > 0 ? `within ${Number((100 * threshold).toPrecision(6))}%` : "exactly";
  const compared = `${counted(same + differing, "row")} compared ${how}`;
  const apart = cut.length > 0 ? `; ${counted(cut.length, "row")} cut by the clock` : "";
  if (differing > 0) return `differs in ${differing} of ${compared}${apart}.`;
  return `${same > 0 ? "is the same" : "is neither confirmed nor refuted"}: ${compared}${apart}.`;
}

/** `software` has what differs of it, as name, then and now. */
export function repetitionText(
  folder: string,
  repetition: Repetition,
  software: readonly string[][],
  threshold: number,
): string {
  const { differences, cut, caught } = repetition;
  const columns = ["software", "then", "now"].map((title) => ({ title }));
  const movesCounts = differences.length > 0 &&
    differences.every(({ then, now }) => typeof then === "number" && typeof now === "number");
  const ending = [
    software.length === 0 && "The software's versions are the same.",
    caught > 0 && `A violated bound was caught again in ${counted(caught, "row")}.`,
    printable(`${folder} ${verdictOf(repetition, threshold)}`),
    movesCounts &&
    "Only counts differ. Another BLAS can move a program's; --threshold allows for that.",
  ];
  return [
    software.length > 0 && textTable({ columns, rows: software }),
    cut.length > 0 && `Cut by the clock in either run, and so not compared:\n${rowsText(cut)}`,
    differences.length > 0 && `Differences:\n${rowsText(differences)}`,
    ending.filter(Boolean).join("\n"),
  ].filter(Boolean).join("\n\n");
}
