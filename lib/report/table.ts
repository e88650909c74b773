import { type Html, markup } from "./html.ts";

/** Cells already put into words, ready for any medium. */
export interface Table {
  readonly columns: readonly {
    readonly title: string;
    readonly numeric?: boolean;
    /** The columns of one group are never parted, and the first group names a row. By default each is alone. */
    readonly group?: number;
    /** What stands over its whole group. */
    readonly heading?: string;
  }[];
  readonly rows: readonly (readonly string[])[];
}

/** A column's title, how to fill it, and whether it is set flush right. */
export type Column<Item> = readonly [
  title: string,
  cell: (item: Item) => string,
  numeric?: "numeric",
];

/** Columns that make sense only side by side. */
export interface Together<Item> {
  readonly together: readonly Column<Item>[];
  readonly heading?: string;
}

/** The first entry names a row, and is repeated in each part of a table that is split. */
export function tableOf<Item>(
  items: readonly Item[],
  entries: readonly (Column<Item> | Together<Item>)[],
): Table {
  const columns = entries.flatMap((entry, group) => {
    const { together, heading }: Together<Item> = "together" in entry
      ? entry
      : { together: [entry] };
    return together.map(([title, cell, numeric]) => ({
      cell,
      column: { title, numeric: numeric !== undefined, group, heading },
    }));
  });
  return {
    columns: columns.map(({ column }) => column),
    rows: items.map((item) => columns.map(({ cell }) => cell(item))),
  };
}

/** The indices of the columns, by group. */
export function groupsOf({ columns }: Table): number[][] {
  return [...Map.groupBy(columns.keys(), (i) => columns[i].group ?? i).values()];
}

/** For a medium with one line of titles. */
function fullTitles({ columns }: Table): string[] {
  return columns.map(({ heading, title }) => heading ? `${heading} ${title}` : title);
}

/** Control characters in a name could move a terminal's cursor or break a row in two. */
export function printable(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/[\x00-\x1f\x7f-\x9f]/g, " ");
}

export function textTable(table: Table): string {
  const { columns, rows } = table;
  const lines = [fullTitles(table), ...rows].map((cells) => cells.map(printable));
  const widths = columns.map((_, i) =>
    lines.reduce((most, cells) => Math.max(most, cells[i].length), 0)
  );
  return lines.map((cells) =>
    cells.map((cell, i) => columns[i].numeric ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))
      .join("  ").trimEnd()
  ).join("\n");
}

export function htmlTable(table: Table): Html {
  const { columns, rows } = table;
  const headings = columns.some(({ heading }) => heading) &&
    markup`<tr class="over">${
      groupsOf(table).map((group) =>
        markup`<th scope="colgroup" colspan="${group.length}">${columns[group[0]].heading}</th>`
      )
    }</tr>`;
  // Most cells are numbers, and a large table's markup can outweigh them. So they have no class and no end tag.
  const align = columns.map(({ numeric }) => !numeric && markup` class="t"`);
  const head = columns.map(({ title }, i) => markup`<th scope="col"${align[i]}>${title}</th>`);
  const body = rows.map((cells) =>
    markup`<tr>${cells.map((cell, i) => markup`<td${align[i]}>${cell}`)}</tr>\n`
  );
  return markup`<div class="scroll" tabindex="0"><table><thead>${headings}<tr>${head}</tr></thead>
<tbody>${body}</tbody></table></div>`;
}

/** A backslash makes any punctuation plain, in a table cell or out of one. */
export function markdownText(text: string): string {
  return printable(text).replace(/[\\`*_[\]<>|&~$!#@]|:(?=\S)|(?<=www)\./g, "\\$&");
}

export function markdownTable(table: Table): string {
  const { columns, rows } = table;
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const rule = columns.map(({ numeric }) => numeric ? "---:" : "---");
  return [
    fullTitles(table).map(markdownText),
    rule,
    ...rows.map((cells) => cells.map(markdownText)),
  ].map(line).join("\n");
}
