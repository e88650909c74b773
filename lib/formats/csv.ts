// @ts-types="@types/d3-dsv"
import { dsvFormat } from "d3-dsv";

export type Cell = string | number | boolean | undefined;

// A spreadsheet runs text that starts with one of these signs. A leading apostrophe stops it; text
// that already has apostrophes there gets one more, so that reading can undo it.
const FORMULA = /^'*[=+\-@\t\r]/;

function cellText(cell: Cell): string {
  if (typeof cell === "string") return FORMULA.test(cell) ? `'${cell}` : cell;
  return cell === undefined ? "" : String(cell);
}

/** The text of a cell that `formatCsv` wrote. */
export function restoreText(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** A header and a line a row. Numbers keep every digit. */
export function formatCsv<Column extends string>(
  columns: readonly Column[],
  rows: readonly { readonly [Name in Column]?: Cell }[],
): string {
  const cells = rows.map((row) => columns.map((column) => cellText(row[column])));
  return `${dsvFormat(",").formatRows([[...columns], ...cells])}\n`;
}

/** The cells of each record, and the line on which it starts. */
export function parseCsv(text: string, delimiter = ","): { cells: string[]; line: number }[] {
  let next = 1;
  return dsvFormat(delimiter).parseRows(text).map((cells) => {
    const line = next++;
    for (const cell of cells) if (cell.includes("\n")) next += cell.split("\n").length - 1;
    return { cells, line };
  });
}
