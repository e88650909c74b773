// `enlivenRows` runs in the reader's browser, as its own source text. It must use nothing outside itself.
import type { Table } from "../table.ts";

/** A table in which 0 stands for the cell above. */
export interface Packed extends Pick<Table, "columns"> {
  readonly rows: readonly (readonly (string | 0)[])[];
}

export function packed({ columns, rows }: Table): Packed {
  return {
    columns,
    rows: rows.map((cells, r) => cells.map((cell, i) => cell === rows[r - 1]?.[i] ? 0 : cell)),
  };
}

/** Makes the table of all rows sortable and filterable. It shows `page` more rows at a time. */
export function enlivenRows({ columns, rows: given }: Packed, page: number): void {
  const section = document.getElementById("rows");
  if (!section) return;
  const filter = section.querySelector("input")!, body = section.querySelector("tbody")!;
  const more = section.querySelector<HTMLElement>("[data-more]")!,
    heads = [...section.querySelectorAll("th")];
  const collator = new Intl.Collator("en", { numeric: true });
  let above: string[] = [];
  let sorted = given.map((cells) => above = cells.map((cell, i) => cell === 0 ? above[i] : cell)),
    limit = page;

  function show(): void {
    const words = filter.value.toLowerCase().split(/\s+/);
    const matches = sorted.filter((cells) =>
      words.every((word) => cells.some((cell) => cell.toLowerCase().includes(word)))
    );
    body.replaceChildren();
    for (const cells of matches.slice(0, limit)) {
      const row = body.insertRow();
      cells.forEach((cell, i) =>
        Object.assign(row.insertCell(), {
          textContent: cell,
          className: columns[i].numeric ? "" : "t",
        })
      );
    }
    section!.querySelector("output")!.textContent = `${
      Math.min(limit, matches.length)
    } of ${matches.length} rows shown.`;
    more.hidden = matches.length <= limit;
  }

  heads.forEach((head, i) => {
    head.replaceChildren(
      Object.assign(document.createElement("button"), { textContent: columns[i].title }),
    );
    head.addEventListener("click", () => {
      const sign = head.ariaSort === "ascending" ? -1 : 1;
      for (const other of heads) {
        other.ariaSort = other !== head ? null : sign > 0 ? "ascending" : "descending";
      }
      const value = (cells: readonly string[]): number => parseFloat(cells[i].replaceAll(",", ""));
      // A cell with no number goes last either way.
      const byNumber = (a: number, b: number): number =>
        Number(isNaN(a)) - Number(isNaN(b)) || sign * (a - b) || 0;
      sorted = sorted.toSorted((a, b) =>
        columns[i].numeric ? byNumber(value(a), value(b)) : sign * collator.compare(a[i], b[i])
      );
      show();
    });
  });
  filter.addEventListener("input", show);
  more.addEventListener("click", () => (limit += 5 * page, show()));
  show();
}
