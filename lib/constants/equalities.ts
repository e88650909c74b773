// How far a point is from the equalities' solutions, for each unit of their residual.
import { Echelon, exactRow, hasVariables, OverBudget } from "../problem/echelon.ts";
import { exactEntries } from "../problem/exact_entries.ts";
import { type Problem, rangeOf } from "../problem/problem.ts";
import { type Row, RowGram, rowsOf } from "../verify/row_gram.ts";

/** Beyond so many rows their inner products are not formed. */
export const MOST_GRAM_ROWS = 2000;
/** Operations on machine words for the exact elimination, which is a few seconds. */
const BUDGET = 5e7;

/** Rows that imply all of the others exactly, if elimination gets through. */
function basisOf(rows: readonly Row[]): number[] | undefined {
  const echelon = new Echelon(BUDGET), basis: number[] = [];
  try {
    for (const [id, { block, index }] of rows.entries()) {
      const [from, to] = rangeOf(block, index, index);
      const rest = echelon.reduce(
        exactRow(id, block.term.subarray(from, to), exactEntries(block, from, to)),
      );
      if (!hasVariables(rest) && rest.terms.size > 0) return undefined;
      if (!hasVariables(rest)) continue;
      echelon.keep(rest);
      basis.push(id);
    }
  } catch (error) {
    if (error instanceof OverBudget) return undefined;
    throw error;
  }
  return basis;
}

/** At least that distance, in Euclidean norms. It is 0 with no equalities, and infinite where nothing is proved. */
export function equalityConstant({ blocks }: Problem): number {
  const rows = blocks.filter(({ kind }) => kind === "equalities").flatMap(rowsOf);
  if (rows.length > MOST_GRAM_ROWS) return Infinity;
  const gram = new RowGram(rows), ofAll = gram.inverseAtMost([...rows.keys()]);
  const basis = ofAll < Infinity ? undefined : basisOf(rows);
  return basis ? gram.inverseAtMost(basis) : ofAll;
}
