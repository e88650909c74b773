// The two layouts of MPS. Both turn a data line into the six fields of a punched card:
// type, first name, second name, value, third name, value.
import { type Lines, quoted } from "./lines.ts";

export type Card = [string, string, string, string, string, string];

export interface Names {
  isRow(name: string): boolean;
  isColumn(name: string): boolean;
}

export type CardReader = (line: string, section: string, names: Names, lines: Lines) => Card;

export const BOUNDS_WITHOUT_VALUE: readonly string[] = ["FR", "MI", "PL", "BV"];

/** Whether a free line leaves out the name of its set, as a fixed one may by leaving it blank. */
function omitsSet(fields: string[], section: string, names: Names): boolean {
  if (section !== "BOUNDS") return section !== "COLUMNS" && fields.length % 2 === 0;
  if (fields.length !== 3) return fields.length === 2;
  if (!BOUNDS_WITHOUT_VALUE.includes(fields[0].toUpperCase())) {
    return names.isColumn(fields[1]) || !names.isColumn(fields[2]);
  }
  return names.isColumn(fields[1]) && !names.isColumn(fields[2]);
}

export const freeCard: CardReader = (line, section, names, lines) => {
  const fields = line.trim().split(/\s+/), typed = section === "ROWS" || section === "BOUNDS";
  const comment = fields.findIndex((field, i) =>
    i >= 2 && field[0] === "$" && !names.isRow(field) && !names.isColumn(field)
  );
  if (comment >= 0) fields.length = comment;
  const count = fields.length;
  if (section !== "ROWS" && omitsSet(fields, section, names)) fields.splice(typed ? 1 : 0, 0, "");
  if (!typed) fields.unshift("");
  if (fields.length > (section === "ROWS" ? 2 : section === "BOUNDS" ? 4 : 6)) {
    lines.fail(`${count} fields are too many for a line of ${section}: ${quoted(line.trim())}`);
  }
  while (fields.length < 6) fields.push("");
  return fields as Card;
};

/** Where the fields start and end, from 0. A number may run on into the gap after its field. */
const FIELDS = [[1, 3], [4, 12], [14, 22], [24, 38], [39, 47], [49, 72]];
const GAPS = [0, 3, 12, 13, 22, 23, 38, 47, 48];

export const fixedCard: CardReader = (line, section, names, lines) => {
  const comment = [14, 39].find((at) =>
    line[at] === "$" && !names.isRow(line.slice(at, at + 8).trim())
  );
  const text = line.slice(0, comment);
  const card = FIELDS.map(([from, to]) => text.slice(from, to).trim()) as Card;
  const used = section === "ROWS" ? 2 : section === "BOUNDS" ? 4 : 6;
  const stray = card.slice(used).some(Boolean) || (used === 6 && card[0] !== "");
  if (stray || text.includes("\t") || GAPS.some((at) => at < text.length && text[at] !== " ")) {
    lines.fail(
      `the line is neither in free format nor in its fixed columns: ${quoted(line.trim())}`,
    );
  }
  return card;
};
