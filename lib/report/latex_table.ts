// Tables that pdfLaTeX sets within a page, with no package but longtable.
import { sum } from "../analysis/statistics.ts";
import { latexText } from "./latex.ts";
import { plainText } from "./marked_text.ts";
import { groupsOf, type Table } from "./table.ts";

/** In characters of \footnotesize: a page with margins of 2 cm, and the room between columns. */
const PAGE_WIDTH = 108, COLUMN_GAP = 3;
/** Text is wrapped at the first of these widths with which every group fits beside the rows' names. */
const WRAPS = [36, 28, 22, 16];
const ROWS_ON_A_PAGE = 45;

type Kind = "tabular" | "longtable";

const lengthOf = (text = ""): number => plainText(text).length;

function widestCells({ columns, rows }: Table): string[] {
  return columns.map(({ title }, i) =>
    rows.reduce((widest, cells) => lengthOf(cells[i]) > lengthOf(widest) ? cells[i] : widest, title)
  );
}

/** One table, with only these groups of its columns. */
function setGroups(table: Table, groups: readonly number[][], wrap: number, kind: Kind): string {
  const { columns, rows } = table, kept = groups.flat(), widest = widestCells(table);
  const aligned = (width: number, usual: string): string =>
    width > wrap ? `p{${wrap / 2}em}` : usual;
  const line = (cells: readonly string[], end = "\\\\"): string =>
    `${kept.map((i) => latexText(cells[i])).join(" & ")} ${end}`;
  const headings = groups.map((group) => columns[group[0]].heading ?? "");
  const over = headings.map((heading, k) => {
    const words = latexText(heading), align = aligned(lengthOf(heading), "c");
    // Rules to either side show which columns it stands over.
    return `\\multicolumn{${groups[k].length}}{${align}}{${
      heading && align === "c" ? `\\hrulefill\\ ${words}\\ \\hrulefill\\null` : words
    }}`;
  });
  const layout = kept.map((i) => aligned(lengthOf(widest[i]), columns[i].numeric ? "r" : "l")).join(
    "",
  );
  return [
    `\\begin{${kind}}{${layout}}`,
    // This row is measured and not shown. Without it, the titles would stand right only on a second pass.
    ...kind === "longtable" ? [line(widest, "\\kill")] : [],
    "\\hline",
    ...headings.some(Boolean) ? [`${over.join(" & ")} \\\\`] : [],
    line(columns.map(({ title }) => title)),
    kind === "longtable" ? "\\hline\\endhead" : "\\hline",
    ...rows.map((cells) => line(cells)),
    "\\hline",
    `\\end{${kind}}`,
  ].join("\n");
}

/**
 * A table too wide for a page is set as several. Each repeats the columns that name a row, and
 * holds whole groups. One too long is a longtable, which cannot stand in a float.
 */
export function latexTable(
  table: Table,
  kind: Kind = table.rows.length > ROWS_ON_A_PAGE ? "longtable" : "tabular",
): string {
  const [names, ...groups] = groupsOf(table),
    widths = widestCells(table).map((cell) => lengthOf(cell));
  const fits = (part: readonly number[][], wrap: number): boolean => {
    const room = (width: number): number => Math.min(width, wrap) + COLUMN_GAP;
    return sum(part.map((group) =>
      Math.max(
        sum(group.map((i) => room(widths[i]))),
        room(lengthOf(table.columns[group[0]].heading)),
      )
    )) <= PAGE_WIDTH;
  };
  const wrap = WRAPS.find((wrap) => groups.every((group) => fits([names, group], wrap))) ??
    WRAPS.at(-1)!;
  const parts = [[names]];
  for (const group of groups) {
    const last = parts.at(-1)!;
    if (last.length === 1 || fits([...last, group], wrap)) last.push(group);
    else parts.push([names, group]);
  }
  return parts.map((part) => setGroups(table, part, wrap, kind)).join("\n\n\\medskip\n");
}
