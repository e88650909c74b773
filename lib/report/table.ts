import { type Html, markup } from "./html.ts";

/** Cells already put into words, ready for any medium. */
export interface Table {
  readonly columns: readonly { readonly title: string; readonly numeric?: boolean }[];
  readonly rows: readonly (readonly string[])[];
}

/** A column's title, how to fill it, and whether it is set flush right. */
export type Column<Item> = readonly [
  title: string,
  cell: (item: Item) => string,
  numeric?: "numeric",
];

export function tableOf<Item>(items: readonly Item[], columns: readonly Column<Item>[]): Table {
  return {
    columns: columns.map(([title, , numeric]) => ({ title, numeric: numeric !== undefined })),
    rows: items.map((item) => columns.map(([, cell]) => cell(item))),
  };
}

/** Control characters in a name could move a terminal's cursor or break a row in two. */
export function printable(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/[\x00-\x1f\x7f-\x9f]/g, " ");
}

export function textTable({ columns, rows }: Table): string {
  const lines = [columns.map(({ title }) => title), ...rows].map((cells) => cells.map(printable));
  const widths = columns.map((_, i) =>
    lines.reduce((most, cells) => Math.max(most, cells[i].length), 0)
  );
  return lines.map((cells) =>
    cells.map((cell, i) => columns[i].numeric ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))
      .join("  ").trimEnd()
  ).join("\n");
}

export function htmlTable({ columns, rows }: Table): Html {
  // Most cells are numbers, and a large table's markup can outweigh them. So they have no class and no end tag.
  const align = columns.map(({ numeric }) => !numeric && markup` class="t"`);
  const head = columns.map(({ title }, i) => markup`<th scope="col"${align[i]}>${title}</th>`);
  const body = rows.map((cells) =>
    markup`<tr>${cells.map((cell, i) => markup`<td${align[i]}>${cell}`)}</tr>\n`
  );
  return markup`<div class="scroll" tabindex="0"><table><thead><tr>${head}</tr></thead>
<tbody>${body}</tbody></table></div>`;
}

/** A backslash makes any punctuation plain, in a table cell or out of one. */
export function markdownText(text: string): string {
  return printable(text).replace(/[\\`*_[\]<>|&~$!#@]|:(?=\S)|(?<=www)\./g, "\\$&");
}

export function markdownTable({ columns, rows }: Table): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const rule = columns.map(({ numeric }) => numeric ? "---:" : "---");
  return [
    columns.map(({ title }) => markdownText(title)),
    rule,
    ...rows.map((cells) => cells.map(markdownText)),
  ].map(line).join("\n");
}
