import { compareRuns } from "../analysis/compare.ts";
import { type ComparedRow, rowKey } from "../bench/rows.ts";
import { fileError } from "../bench/store/read_file.ts";
import { readComparedRows } from "../bench/store/run_folder.ts";
import { parseNumber } from "../formats/numbers.ts";
import { findChoice, InputError } from "../problem/input_error.ts";
import { COMPARISON_FORMATS, comparisonText } from "../report/comparison.ts";
import type { Arguments, Flag } from "./arguments.ts";
import { type Command, EXIT } from "./command.ts";
import { warn } from "./terminal.ts";

export const COMPARISON_FLAGS: Record<string, Flag> = {
  threshold: { value: "SHARE", help: "how much a count may grow, as 0.05 or 5% (0)" },
  format: { value: "F", help: `${COMPARISON_FORMATS.join(", ")} (text)` },
};

/** The rows of a run's folder, or of a CSV file with the same columns. */
export function readRows(path: string): ComparedRow[] {
  const { file, rows } = readComparedRows(path),
    [twice] = [...Map.groupBy(rows, rowKey).values()].filter(({ length }) => length > 1);
  if (twice) {
    throw new InputError(`${file}: it has two rows for ${twice[0].method} on ${twice[0].instance}`);
  }
  if (rows.length === 0) throw new InputError(`${file}: it has no rows to compare`);
  return rows;
}

/** Counts move with the last bits, so a change across kernels would say nothing about a method. */
export function refuseOtherKernels(
  old: readonly Pick<ComparedRow, "kernels">[],
  current: readonly Pick<ComparedRow, "kernels">[],
  names: readonly [string, string],
): void {
  const [before, after] = [old, current].map((rows) =>
    [...new Set(rows.map(({ kernels = "portable" }) => kernels))].sort().join(" and ")
  );
  if (!before || before === after) return;
  throw new InputError(
    `${names[0]} is of ${before} kernels and ${
      names[1]
    } of ${after} ones, whose counts cannot be compared; give both the same --kernels`,
  );
}

function thresholdOf(text = "0"): number {
  const share = text.endsWith("%") ? parseNumber(text.slice(0, -1)) / 100 : parseNumber(text);
  // A bare 5 is more likely meant as 5% than as 500%, which would let anything through.
  if (share >= 0 && (share < 1 || (text.endsWith("%") && share < Infinity))) return share;
  throw new InputError(
    `--threshold must be a share below 1 or a percentage, as 0.05 or 5%, not ${
      JSON.stringify(text)
    }`,
  );
}

/** Checks the flags, and returns what prints a comparison and gives its exit code. */
export function comparer(
  args: Arguments,
): (old: readonly ComparedRow[], current: readonly ComparedRow[]) => number {
  const threshold = thresholdOf(args.text("threshold"));
  const format = findChoice("format", args.text("format") ?? "text", COMPARISON_FORMATS);
  return (old, current) => {
    const comparison = compareRuns(old, current, threshold),
      summary = Deno.env.get("GITHUB_STEP_SUMMARY");
    console.log("%s", comparisonText(comparison, format));
    const before = new Map(old.map((row) => [rowKey(row), Boolean(row.preconditioned)]));
    if (current.some((row) => before.get(rowKey(row)) === !row.preconditioned)) {
      warn("some rows were preconditioned on one side only");
    }
    try {
      if (summary) {
        Deno.writeTextFileSync(summary, `${comparisonText(comparison, "markdown")}\n\n`, {
          append: true,
        });
      }
    } catch (error) {
      throw fileError("add to it", summary!, error);
    }
    return comparison.regressions > 0 ? EXIT.failed : EXIT.done;
  };
}

export const compare: Command = {
  summary:
    "List what moved between two runs, and exit with 1 on a regression. Time is not compared.",
  operands: "OLD NEW",
  flags: COMPARISON_FLAGS,
  examples: [
    "reports/before reports/latest",
    "baseline.csv reports/latest --threshold 5% --format markdown",
  ],
  run(args) {
    const [old, current] = args.operands("two runs, each a folder or a CSV file", 2);
    const compareRows = comparer(args), before = readRows(old), after = readRows(current);
    refuseOtherKernels(before, after, [old, current]);
    return compareRows(before, after);
  },
};
