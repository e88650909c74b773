import { parseCsv } from "./csv.ts";
import { Lines, quoted } from "./lines.ts";
import { finiteNumber } from "./numbers.ts";

interface Entry {
  name: string;
  optimum: string;
  line: number;
}

/** The rows under the first header that has both columns, whichever the delimiter. */
function entriesOf(lines: Lines): Entry[] {
  for (const delimiter of [",", ";", "\t", "|"]) {
    const records = parseCsv(lines.text, delimiter).map(({ cells, line }) => ({
      cells: cells.map((cell) => cell.trim().replace(/^"(.*)"$/s, "$1")),
      line,
    }));
    const titles = (cells: string[]): string[] => cells.map((cell) => cell.toLowerCase());
    const at = records.findIndex(({ cells }) =>
      titles(cells).includes("name") && titles(cells).includes("optimum")
    );
    if (at < 0) continue;
    const header = titles(records[at].cells), width = header.findLastIndex(Boolean) + 1;
    for (const title of ["name", "optimum"]) {
      if (header.indexOf(title) === header.lastIndexOf(title)) continue;
      lines.fail(`two columns are called ${title}`, records[at].line);
    }
    const rows = records.slice(at + 1).filter(({ cells }) =>
      cells.some(Boolean) && !cells[0].startsWith("#") && String(titles(cells)) !== String(header)
    );
    return rows.map(({ cells, line }) => {
      if (cells.slice(width).some(Boolean)) {
        lines.fail("more cells than the header has; quote a number with a decimal comma", line);
      }
      const name = cells[header.indexOf("name")] ?? "";
      return { name, optimum: cells[header.indexOf("optimum")] ?? "", line };
    });
  }
  return lines.fail('no header with the columns "name" and "optimum"', 1);
}

/** Whether a number's only mark could as well separate thousands, as in 1,234. */
function couldBeGrouped(text: string): boolean {
  return /^[+−-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text);
}

/** Reads a table of problems' names and optima, as a spreadsheet in any locale saves it. */
export function readOptima(text: string, file: string): Map<string, number> {
  const lines = new Lines(text, file), entries = entriesOf(lines);
  const showsDecimal = (mark: string): boolean =>
    entries.some(({ optimum }) =>
      optimum.replace(/[^.,]/g, "") === mark && !couldBeGrouped(optimum)
    );
  const commas = showsDecimal(","), points = showsDecimal(".");
  const optima = new Map<string, number>(), firstLines = new Map<string, number>();
  for (const { name, optimum, line } of entries) {
    lines.number = line;
    if (name === "") lines.fail("the name is empty");
    const doubtful = optimum.includes(",") ? !commas || points : commas;
    if ((couldBeGrouped(optimum) && doubtful) || /[.,].*[.,]/.test(optimum)) {
      lines.fail(`${quoted(optimum)} may separate thousands; write it with a decimal point alone`);
    }
    const value = finiteNumber(lines, optimum.replace(",", "."), `the optimum of ${quoted(name)}`);
    if (optima.has(name) && optima.get(name) !== value) {
      lines.fail(`${quoted(name)} has another optimum on line ${firstLines.get(name)}`);
    }
    optima.set(name, value);
    firstLines.set(name, line);
  }
  return optima;
}
