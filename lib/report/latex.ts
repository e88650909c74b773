// Text and tables that pdfLaTeX sets with no package but longtable.
import { printable, type Table } from "./table.ts";

const GREEK =
  "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon varphi chi psi omega";
const MATHS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    GREEK.split(" ").map((
      name,
      k,
    ) => [String.fromCharCode(0x3b1 + k), name === "-" ? "o" : `\\${name}`]),
  ),
  "Γ": "\\Gamma",
  "Δ": "\\Delta",
  "Θ": "\\Theta",
  "Λ": "\\Lambda",
  "Π": "\\Pi",
  "Σ": "\\Sigma",
  "Φ": "\\Phi",
  "Ψ": "\\Psi",
  "Ω": "\\Omega",
  "×": "\\times",
  "±": "\\pm",
  "∞": "\\infty",
  "≤": "\\le",
  "≥": "\\ge",
  "⪯": "\\preceq",
  "⪰": "\\succeq",
  "≺": "\\prec",
  "≻": "\\succ",
  "−": "-",
  "·": "\\cdot",
  "‖": "\\|",
  "√": "\\surd",
  "→": "\\to",
  "𝒜": "\\mathcal{A}",
  "ᵀ": "^T",
  "§": "\\mathsection",
  ...Object.fromEntries([..."₀₁₂₃₄₅₆₇₈₉"].map((sign, k) => [sign, `_${k}`])),
  ...Object.fromEntries([..."⁰¹²³⁴⁵⁶⁷⁸⁹"].map((sign, k) => [sign, `^${k}`])),
};
const TEXT: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "–": "--",
  "—": "---",
  "“": "``",
  "”": "''",
  "‘": "`",
  "’": "'",
  "…": "\\dots{}",
  "ß": "\\ss{}",
  "ø": "\\o{}",
  "ł": "\\l{}",
  "æ": "\\ae{}",
  // Braces keep a [ or * at the start of a row from being read as part of the \\ before it.
  "[": "{[}",
  "]": "{]}",
  "*": "{*}",
};
const ACCENTS: Readonly<Record<string, string>> = {
  "\u0300": "`",
  "\u0301": "'",
  "\u0302": "^",
  "\u0303": "~",
  "\u0308": '"',
  "\u030a": "r",
  "\u030c": "v",
  "\u0327": "c",
};

function latexSign(sign: string): string {
  if (TEXT[sign]) return TEXT[sign];
  if (MATHS[sign]) return `$${MATHS[sign]}$`;
  if ("&%$#_{}".includes(sign)) return `\\${sign}`;
  const [letter, accent, more] = sign.normalize("NFD");
  if (/[a-z]/i.test(letter) && ACCENTS[accent] && !more) return `\\${ACCENTS[accent]}{${letter}}`;
  return `(U+${sign.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")})`;
}

/** A sign that LaTeX's own fonts lack is written as its code. */
export function latexText(text: string): string {
  return printable(text).replace(/-(?=-)/g, "-\0").replace(
    /[\\~^<>|&%$#_{}[\]*]|[^\0-~]/gu,
    latexSign,
  ).replaceAll("\0", "{}");
}

/** In characters of \footnotesize: a page with margins of 2 cm, the room between columns, and the widest of them. */
const PAGE_WIDTH = 108, COLUMN_GAP = 3, WIDEST = 36;
const ROWS_ON_A_PAGE = 45;

function widthOf({ columns, rows }: Table, i: number): number {
  return rows.reduce((most, cells) => Math.max(most, cells[i].length), columns[i].title.length);
}

/** One table, with only these of its columns. */
function setColumns(table: Table, kept: readonly number[], kind: "tabular" | "longtable"): string {
  const { columns, rows } = table;
  const line = (cells: readonly string[]): string =>
    `${kept.map((i) => latexText(cells[i])).join(" & ")} \\\\`;
  const layout = kept.map((i) =>
    widthOf(table, i) > WIDEST ? `p{${WIDEST / 2}em}` : columns[i].numeric ? "r" : "l"
  ).join("");
  return [
    `\\begin{${kind}}{${layout}}`,
    "\\hline",
    line(columns.map(({ title }) => title)),
    kind === "longtable" ? "\\hline\\endhead" : "\\hline",
    ...rows.map(line),
    "\\hline",
    `\\end{${kind}}`,
  ].join("\n");
}

export function latexTable(table: Table): string {
  return setColumns(table, table.columns.map((_, i) => i), "tabular");
}

/** A table too wide for a page is set as several, which each repeat its first `keys` columns. One too long is a longtable. */
export function latexPages(table: Table, keys = 1): string {
  const all = table.columns.map((_, i) => i), parts = [all.slice(0, keys)];
  const widths = all.map((i) => Math.min(widthOf(table, i), WIDEST) + COLUMN_GAP);
  for (const i of all.slice(keys)) {
    const last = parts.at(-1)!;
    if (last.length > keys && last.reduce((sum, k) => sum + widths[k], widths[i]) > PAGE_WIDTH) {
      parts.push([...all.slice(0, keys), i]);
    } else last.push(i);
  }
  const kind = table.rows.length > ROWS_ON_A_PAGE ? "longtable" : "tabular";
  return parts.map((kept) => setColumns(table, kept, kind)).join("\n\n\\medskip\n");
}
