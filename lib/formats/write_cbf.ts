import { CONSTANT, type Problem } from "../problem/problem.ts";
import type { Written } from "./written.ts";

/** Version 1 of CBF, with every digit: free variables, and B − 𝒜x in a cone for each block. */
export function writeCbf({ variables, blocks, objective }: Problem): Written {
  const scalars: string[] = [],
    matrices: string[] = [],
    entries: Record<string, string[]> = { ACOORD: [], BCOORD: [], HCOORD: [], DCOORD: [] };
  let rows = 0;
  for (const { kind, size, term, row, column, value } of blocks) {
    const isMatrix = kind === "matrix",
      head = isMatrix ? matrices.push(`${size}`) - 1 : (rows += size) - size;
    if (!isMatrix) scalars.push(`${kind === "equalities" ? "L=" : "L+"} ${size}`);
    value.forEach((entry, p) => {
      const own = isMatrix ? head : head + row[p],
        place = isMatrix ? ` ${row[p]} ${column[p]}` : "";
      if (term[p] === CONSTANT) {
        entries[isMatrix ? "DCOORD" : "BCOORD"].push(`${own}${place} ${entry}`);
      } else {entries[isMatrix ? "HCOORD" : "ACOORD"].push(
          `${own} ${term[p] - 1}${place} ${-entry}`,
        );}
    });
  }
  const counted = (keyword: string, items: string[], count = `${items.length}`): string | false =>
    items.length > 0 && `${keyword}\n${count}\n${items.join("\n")}`;
  const sections = [
    "VER\n1",
    `OBJSENSE\n${objective?.sense === "maximize" ? "MAX" : "MIN"}`,
    `VAR\n${variables} 1\nF ${variables}`,
    counted("PSDCON", matrices),
    counted("CON", scalars, `${rows} ${scalars.length}`),
    counted(
      "OBJACOORD",
      Array.from(objective?.coefficients ?? []).flatMap((cost, i) =>
        cost === 0 ? [] : `${i} ${cost}`
      ),
    ),
    objective?.constant && `OBJBCOORD\n${objective.constant}`,
    ...Object.entries(entries).map(([keyword, items]) => counted(keyword, items)),
  ];
  return { text: `${sections.filter(Boolean).join("\n\n")}\n`, warnings: [] };
}
