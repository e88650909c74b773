import { costsToMinimize } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import type { Written } from "./written.ts";

/** Sparse SDPA, with every digit. An equality's second inequality goes `size` rows further down. */
export function writeSdpa({ variables, blocks, objective }: Problem): Written {
  const warnings = [
    blocks.some(({ kind }) => kind === "equalities") &&
    "SDPA has no equalities, so each is written as two inequalities",
    objective?.sense === "maximize" && "SDPA minimises, so the objective is negated",
    objective?.constant && "SDPA has no objective constant, so it is left out",
    blocks.length === 0 && "SDPA needs a block, so the row 0 ≤ 1 is added",
  ].filter((warning) => typeof warning === "string");
  const sizes = blocks.map(({ kind, size }) =>
    kind === "matrix" ? size : kind === "equalities" ? -2 * size : -size
  );
  const costs = objective ? costsToMinimize(objective) : new Float64Array(variables);
  const lines = [`${variables}`, `${sizes.length || 1}`, sizes.join(" ") || "-1", costs.join(" ")];
  if (blocks.length === 0) lines.push("0 1 1 1 -1");
  // Matrix by matrix, and within that block by block, as SDPLIB's files have them.
  const byTerm = new Map<number, string[]>();
  blocks.forEach(({ kind, size, term, row, column, value }, block) => {
    for (let p = 0; p < value.length; p++) {
      const entries = byTerm.get(term[p]) ?? [],
        head = `${term[p]} ${block + 1}`,
        mirror = size + row[p] + 1;
      byTerm.set(term[p], entries);
      entries.push(`${head} ${column[p] + 1} ${row[p] + 1} ${-value[p]}`);
      if (kind === "equalities") entries.push(`${head} ${mirror} ${mirror} ${value[p]}`);
    }
  });
  const terms = [...byTerm].sort(([a], [b]) => a - b).map(([, entries]) => entries.join("\n"));
  return { text: `${[...lines, ...terms].join("\n")}\n`, warnings };
}
