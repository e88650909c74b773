import type { Change, Comparison } from "../analysis/compare.ts";
import { type Column, markdownTable, type Table, tableOf, textTable } from "./table.ts";
import { counted } from "./wording.ts";

export const COMPARISON_FORMATS = ["text", "markdown", "json"] as const;

function share({ old, new: now }: Change): string {
  if (typeof old !== "number" || typeof now !== "number" || old === 0) return "";
  return `${now > old ? "+" : ""}${(100 * (now - old) / old).toFixed(1)}%`;
}

const TOLERANCE: Column<Change> = [
  "tolerance",
  ({ tolerance }) => tolerance?.toExponential() ?? "–",
  "numeric",
];

function changeTable({ changes, tolerances }: Comparison): Table {
  return tableOf(changes, [
    ["kind", (change) => change.kind],
    ["suite", (change) => change.suite],
    ["instance", (change) => change.instance],
    ["method", (change) => change.method],
    ...tolerances.length > 1 ? [TOLERANCE] : [],
    ["what", (change) => change.what],
    ["old", (change) => String(change.old ?? "–"), "numeric"],
    ["new", (change) => String(change.new ?? "–"), "numeric"],
    ["change", share, "numeric"],
  ]);
}

function verdict({ compared, changes, threshold }: Comparison): string {
  const count = (kind: Change["kind"]): number =>
    changes.filter((change) => change.kind === kind).length;
  const how = threshold > 0 ? `within ${Number((100 * threshold).toPrecision(6))}%` : "exactly";
  const counts = [
    counted(count("regression"), "regression"),
    counted(count("improvement"), "improvement"),
    counted(count("new"), "new row"),
  ];
  return `${counted(compared, "row")} compared ${how}: ${counts.join(", ")}.`;
}

export function comparisonText(
  comparison: Comparison,
  format: typeof COMPARISON_FORMATS[number],
): string {
  if (format === "json") {
    return JSON.stringify({ format: "lmibench-comparison", version: 1, ...comparison }, null, 2);
  }
  const table = comparison.changes.length === 0
    ? []
    : [(format === "text" ? textTable : markdownTable)(changeTable(comparison))];
  if (format === "text") return [...table, verdict(comparison)].join("\n\n");
  return [
    `### lmibench: ${comparison.regressions > 0 ? "failed" : "passed"}`,
    verdict(comparison),
    ...table,
  ].join("\n\n");
}
