// The part of the preconditioner that keeps the data sparse: a scale for each row and each variable.
import type { Layout } from "../oracles/layout.ts";
import { scalesByEntry } from "../problem/natural_scales.ts";
import { CONSTANT, entriesWhere, type Problem } from "../problem/problem.ts";

/** About how often the fit of the units reads the data. */
export const PASSES_FOR_UNITS = 200;

export interface Units {
  /** For each piece. Entry (i, j) is multiplied by rows[i]·rows[j]. */
  readonly rows: readonly Float64Array[];
  readonly variables: Float64Array;
}

export type Visitor = (
  piece: number,
  row: number,
  column: number,
  i: number,
  value: number,
) => void;

/** Shows each entry of each Aᵢ, in these units. */
export function eachEntry(layout: Layout, { rows, variables }: Units, visit: Visitor): void {
  const { row, column, starts, variable, value } = layout;
  layout.pieces.forEach(({ first, count }, k) => {
    for (let p = first; p < first + count; p++) {
      const scale = rows[k][row[p]] * rows[k][column[p]];
      for (let q = starts[p]; q < starts[p + 1]; q++) {
        visit(k, row[p], column[p], variable[q], value[q] * scale * variables[variable[q]]);
      }
    }
  });
}

/** The rows in the operator's own units, and then each Aᵢ with norm 1. B has no say, as it has none in a global μ. */
export function unitsOf({ variables: count, blocks }: Problem, layout: Layout): Units {
  const natural = scalesByEntry({
    variables: count,
    blocks: blocks.map((block) => entriesWhere(block, (p) => block.term[p] !== CONSTANT)),
  });
  const rows = layout.pieces.map(({ block, members }) =>
    Float64Array.from(members, (i) => natural.rows[block][i])
  );
  const variables = natural.terms.slice(1), squares = new Float64Array(count);
  eachEntry(layout, { rows, variables }, (_, row, column, i, value) => {
    squares[i] += (row === column ? 1 : 2) * value * value;
  });
  return { rows, variables: variables.map((scale, i) => scale / (Math.sqrt(squares[i]) || 1)) };
}
