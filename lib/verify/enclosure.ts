// What can be proved about a symmetric matrix whose entries are known up to an error.
// This is the verifier's arithmetic: it shares nothing with the kernels.
import { powerOfTwo, roughLog2 } from "../problem/binary.ts";
import { headOf, provedPositiveArrow } from "./arrow.ts";
import { CarefulSum } from "./careful_sum.ts";
import { backwardError, provedAbove, provedCloselyAbove } from "./cholesky.ts";
import { provedPositive } from "./precise_cholesky.ts";
import { type Entry, isLargeAndSparse, provedSparseAbove } from "./sparse_cholesky.ts";
import { UNDERFLOW } from "./thresholds.ts";

/** An entry on or below the diagonal, which lies within `error` of `value`. */
export interface Enclosed {
  readonly row: number;
  readonly column: number;
  readonly value: number;
  readonly error: number;
  /** Where more is known: it lies within `fineError` of value + low. */
  readonly low?: number;
  readonly fineError?: number;
}

/** Beyond this many rows, a second factorisation in twice the precision is not tried. */
const MOST_PRECISE_ROWS = 1500;

/** Up to this many, that second factorisation is so cheap that no closer bound on the first is tried. */
const FEW_ROWS = 30;

export function enclosed(row: number, column: number, sum: CarefulSum): Enclosed {
  const { value, error, low, fineError } = sum;
  return { row, column, value, error, low, fineError };
}

/** The matrix less a diagonal one. */
export function lowered(entries: readonly Enclosed[], by: ArrayLike<number>): Enclosed[] {
  const diagonal: Enclosed[] = [];
  for (const entry of entries) if (entry.row === entry.column) diagonal[entry.row] = entry;
  const shifted = Array.from(by, (amount, i): Enclosed => {
    const { value = 0, low = 0, error = 0, fineError = error } = diagonal[i] ?? {};
    const sum = new CarefulSum();
    sum.addPrecise(value, low, 1, 0);
    sum.add(amount, -1);
    const own = enclosed(i, i, sum);
    return { ...own, error: own.error + fineError, fineError: sum.fineError + fineError };
  });
  return [...entries.filter(({ row, column }) => row !== column), ...shifted];
}

/** The largest row sum, which bounds the spectral norm. */
export function normBound<Own extends Entry>(
  size: number,
  entries: readonly Own[],
  of: (entry: Own) => number,
): number {
  const sums = new Float64Array(size);
  for (const entry of entries) {
    const amount = Math.abs(of(entry));
    sums[entry.row] += amount;
    if (entry.row !== entry.column) sums[entry.column] += amount;
  }
  return sums.reduce((most, sum) => Math.max(most, sum), 0);
}

/** −S, scaled exactly to a diagonal from 1 to 4. */
function negatedAndLevelled(entries: Enclosed[], diagonal: Float64Array): Enclosed[] {
  const scales = diagonal.map((entry) => powerOfTwo(-Math.floor(roughLog2(entry) / 2)));
  return entries.map(({ row, column, value, error, low = 0, fineError = error }) => {
    const scaled = (part: number): number => part * scales[row] * scales[column];
    return { row, column, value: -scaled(value), low: -scaled(low), error: scaled(fineError) };
  });
}

/**
 * True only if the matrix is certainly negative definite. It is scaled to a unit diagonal first,
 * which lets it judge blocks whose rows differ widely in size.
 */
export function provedNegative(size: number, entries: Enclosed[]): boolean {
  const diagonal = new Float64Array(size);
  for (const { row, column, value } of entries) if (row === column) diagonal[row] = -value;
  if (!diagonal.every((entry) => entry > UNDERFLOW && entry < Infinity)) return false;
  const head = headOf(size, entries);
  if (head !== undefined) return provedPositiveArrow(head, negatedAndLevelled(entries, diagonal));
  const roots = diagonal.map(Math.sqrt);
  const scaled = (value: number, { row, column }: Enclosed): number =>
    value / roots[row] / roots[column];
  const error = 2 * normBound(size, entries, (entry) => scaled(entry.error, entry));
  if (isLargeAndSparse(size, entries.length)) {
    const off = entries.filter(({ row, column }) => row !== column).map((entry) => ({
      row: entry.row,
      column: entry.column,
      value: scaled(-entry.value, entry),
    }));
    const isDominant = normBound(size, off, ({ value }) => value) + error < 0.999;
    return isDominant || provedSparseAbove(size, off, error);
  }
  const matrix = new Float64Array(size * size);
  for (const entry of entries) {
    matrix[entry.row * size + entry.column] = scaled(-entry.value, entry);
  }
  if (provedAbove(size, matrix, error)) return true;
  if (size > FEW_ROWS && provedCloselyAbove(size, matrix, error)) return true;
  // Raised by its error, a matrix that is only just definite factors too.
  return size <= MOST_PRECISE_ROWS && provedAbove(size, matrix, -error - 2 * backwardError(size)) &&
    provedPositive(size, negatedAndLevelled(entries, diagonal));
}
