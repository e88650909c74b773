import { parseCsv } from "./csv.ts";
import type { Lines } from "./lines.ts";

export interface TableRow {
  /** By the lower-case titles of the header. */
  readonly cells: Readonly<Record<string, string>>;
  readonly line: number;
}

/** The header is looked for in this much of the text, so that a large file is parsed only once. */
const HEAD = 20_000;

function titlesOf(cells: string[]): string[] {
  return cells.map((cell) => unquoted(cell).trim().toLowerCase());
}

/** A cell that had a space before its opening quote still has its quotes. */
function unquoted(cell: string): string {
  return cell.replace(/^\s+"(.*)"\s*$/s, "$1");
}

const DELIMITERS = [",", ";", "\t", "|"];

function headerIn(
  text: string,
  delimiter: string,
  required: readonly string[],
): string[] | undefined {
  return parseCsv(text.slice(0, HEAD), delimiter).map(({ cells }) => titlesOf(cells))
    .find((titles) => required.every((title) => titles.includes(title)));
}

/** The titles of the table that `readTable` would find, if there is one. */
export function columnsOf(text: string, required: readonly string[]): string[] | undefined {
  return DELIMITERS.map((mark) => headerIn(text, mark, required)).find(Boolean);
}

/**
 * The rows under the first header that has the `required` columns, as a spreadsheet may have saved
 * them: with any usual delimiter, a title above, and empty rows or # comments between.
 */
export function readTable(lines: Lines, required: readonly string[]): TableRow[] {
  const isHeader = ({ cells }: { cells: string[] }): boolean =>
    required.every((title) => titlesOf(cells).includes(title));
  const delimiter = DELIMITERS.find((mark) => headerIn(lines.text, mark, required));
  if (!delimiter) lines.fail(`no header with the columns ${required.join(", ")}`, 1);
  const records = parseCsv(lines.text, delimiter), at = records.findIndex(isHeader);
  const header = titlesOf(records[at].cells), width = header.findLastIndex(Boolean) + 1;
  const twice = header.find((title, i) => title && header.indexOf(title) < i);
  if (twice) lines.fail(`two columns are called ${twice}`, records[at].line);
  return records.slice(at + 1).flatMap(({ cells, line }) => {
    const filled = cells.filter((cell) => cell.trim());
    if (filled.length === 0 || (filled.length === 1 && cells[0].startsWith("#"))) return [];
    if (cells[width - 1]?.trim().toLowerCase() === header[width - 1] && isHeader({ cells })) {
      return [];
    }
    if (cells.slice(width).some((cell) => cell.trim())) {
      lines.fail("more cells than the header has; quote a number with a decimal comma", line);
    }
    const named: Record<string, string> = {};
    for (let i = 0; i < width; i++) named[header[i]] = unquoted(cells[i] ?? "");
    return { cells: named, line };
  });
}
