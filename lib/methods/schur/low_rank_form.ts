import type { Arena } from "../../linalg/arena.ts";
import { crossFactors } from "../../linalg/cross_factors.ts";
import type { DenseMatrix } from "../../linalg/dense_matrix.ts";
import type { ListedEntries } from "../../linalg/symmetric_list.ts";

/** A matrix of low rank, as leftᵀ·right. */
export interface Outer {
  readonly left: DenseMatrix;
  readonly right: DenseMatrix;
}

/** A low rank is sought up to this share of the rows that a matrix touches, and up to so many. */
const RANK_SHARE = 0.125;
export const MOST_RANK = 8;

/** The rows in which the j-th matrix has entries. `place` is set to each one's place in that list. */
export function touchedRows(
  { starts, rows, columns }: ListedEntries,
  j: number,
  place: Int32Array,
): number[] {
  const touched: number[] = [];
  for (let p = starts[j]; p < starts[j + 1]; p++) {
    if (touched[place[rows[p]]] !== rows[p]) place[rows[p]] = touched.push(rows[p]) - 1;
    if (touched[place[columns[p]]] !== columns[p]) place[columns[p]] = touched.push(columns[p]) - 1;
  }
  return touched;
}

/** The j-th matrix by its rank, where that is low, as for a matrix of ones or a Lyapunov term. */
export function lowRankForm(
  arena: Arena,
  { starts, rows, columns, values }: ListedEntries,
  j: number,
  { touched, place }: { touched: readonly number[]; place: Int32Array },
): Outer | undefined {
  const n = touched.length, count = starts[j + 1] - starts[j];
  const mostRank = Math.min(Math.floor(RANK_SHARE * n), MOST_RANK);
  // Too few entries, as on a diagonal, rule a low rank out or make the search for it too dear.
  if (mostRank === 0 || count < n - 1 || n * n > 400 * count) return undefined;
  const square = new Float64Array(n * n);
  for (let p = starts[j]; p < starts[j + 1]; p++) {
    const a = place[rows[p]], b = place[columns[p]];
    square[a * n + b] = square[b * n + a] = values[p];
  }
  const found = crossFactors(n, square, mostRank);
  const spread = (vectors: Float64Array[]): DenseMatrix => {
    const matrix = arena.matrix(vectors.length, place.length);
    vectors.forEach((vector, k) => touched.forEach((row, at) => matrix.set(k, row, vector[at])));
    return matrix;
  };
  return found && { left: spread(found.left), right: spread(found.right) };
}
