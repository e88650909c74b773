import { Lines, quoted } from "./lines.ts";
import { finiteNumber } from "./numbers.ts";
import { readTable } from "./read_table.ts";

/** Whether a number's only mark could as well separate thousands, as in 1,234. */
function couldBeGrouped(text: string): boolean {
  return /^[+−-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text);
}

const WITHOUT_OPTIMUM = ["infeasible", "unbounded"] as const;

/** A problem's optimum, or why it has none. */
export type KnownOptimum = number | typeof WITHOUT_OPTIMUM[number];

/** Reads a table of problems' names and optima, as a spreadsheet in any locale saves it. */
export function readOptima(text: string, file: string): Map<string, KnownOptimum> {
  const lines = new Lines(text, file),
    entries = readTable(lines, ["name", "optimum"]).map(({ cells, line }) => ({
      name: cells.name.trim(),
      optimum: cells.optimum.trim(),
      line,
    }));
  const showsDecimal = (mark: string): boolean =>
    entries.some(({ optimum }) =>
      optimum.replace(/[^.,]/g, "") === mark && !couldBeGrouped(optimum)
    );
  const commas = showsDecimal(","), points = showsDecimal(".");
  const optima = new Map<string, KnownOptimum>(), firstLines = new Map<string, number>();
  for (const { name, optimum, line } of entries) {
    lines.number = line;
    if (name === "") lines.fail("the name is empty");
    const doubtful = optimum.includes(",") ? !commas || points : commas;
    if ((couldBeGrouped(optimum) && doubtful) || /[.,].*[.,]/.test(optimum)) {
      lines.fail(`${quoted(optimum)} may separate thousands; write it with a decimal point alone`);
    }
    const value = WITHOUT_OPTIMUM.find((word) => word === optimum.toLowerCase()) ??
      finiteNumber(lines, optimum.replace(",", "."), `the optimum of ${quoted(name)}`);
    if (optima.has(name) && optima.get(name) !== value) {
      lines.fail(`${quoted(name)} has another optimum on line ${firstLines.get(name)}`);
    }
    optima.set(name, value);
    firstLines.set(name, line);
  }
  return optima;
}
