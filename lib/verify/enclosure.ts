// What can be proved about a symmetric matrix whose entries are known up to an error.
// This is the verifier's arithmetic: it shares nothing with the kernels.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { triangleCount } from "../linalg/triangle_count.ts";
import { powerOfTwo, roughLog2 } from "../problem/binary.ts";
import { CarefulSum } from "./careful_sum.ts";
import { extremeEigenvalue } from "./extreme_eigenvalue.ts";
import { provedPositive } from "./precise_cholesky.ts";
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
const MOST_PRECISE_ROWS = 200;

/** Beyond this many rows, finding every eigenvector for the sake of one value takes too long. */
const MOST_LIBRARY_ROWS = 100;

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

function denseMatrix(size: number, entries: Enclosed[], of: (entry: Enclosed) => number): Matrix {
  const matrix = new Matrix(size, size);
  for (const entry of entries) {
    const value = of(entry);
    matrix.set(entry.row, entry.column, value).set(entry.column, entry.row, value);
  }
  return matrix;
}

/** The largest row sum, which bounds the spectral norm. */
function normBound(size: number, entries: Enclosed[], of: (entry: Enclosed) => number): number {
  const sums = new Float64Array(size);
  for (const entry of entries) {
    const amount = Math.abs(of(entry));
    sums[entry.row] += amount;
    if (entry.row !== entry.column) sums[entry.column] += amount;
  }
  return sums.reduce((most, sum) => Math.max(most, sum), 0);
}

/** The top eigenvalue, and a generous estimate of how far rounding can have moved it. */
export function topEigenvalue(size: number, entries: Enclosed[]): { value: number; error: number } {
  const norm = normBound(size, entries, ({ value }) => value);
  const error = normBound(size, entries, ({ error }) => error) + 8 * size * Number.EPSILON * norm;
  if (norm === 0) return { value: 0, error };
  if (!Number.isFinite(norm)) return { value: Infinity, error: 0 };
  if (size > MOST_LIBRARY_ROWS) {
    const triangle = new Float64Array(triangleCount(size));
    for (const { row, column, value } of entries) triangle[triangleCount(row) + column] = value;
    return { value: extremeEigenvalue(size, triangle, 1), error };
  }
  const matrix = denseMatrix(size, entries, ({ value }) => value / norm);
  const { realEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return { value: norm * realEigenvalues.reduce((a, b) => Math.max(a, b)), error };
}

/** Cholesky's factorisation in place, of a lower triangle in a square array. False if a pivot is not positive. */
export function factors(size: number, matrix: Float64Array): boolean {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * size + j];
      for (let a = i * size, b = j * size, end = b + j; b < end; a++, b++) {
        sum -= matrix[a] * matrix[b];
      }
      if (i === j && !(sum > 0)) return false;
      matrix[i * size + j] = i === j ? Math.sqrt(sum) : sum / matrix[j * size + j];
    }
  }
  return true;
}

/** More than Cholesky's backward error on a unit diagonal (Rump, "Verification of positive definiteness", 2006). */
function backwardError(size: number): number {
  return (size + 4) * (size + 4) * Number.EPSILON;
}

/** True only if every eigenvalue is certainly above `bound`, for a lower triangle with a unit diagonal. */
export function provedAbove(size: number, matrix: Float64Array, bound: number): boolean {
  const shifted = matrix.slice();
  for (let i = 0; i < size; i++) shifted[i * size + i] = 1 - bound - backwardError(size);
  return factors(size, shifted);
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
  const roots = diagonal.map(Math.sqrt), matrix = new Float64Array(size * size);
  const scaled = (value: number, { row, column }: Enclosed): number =>
    value / roots[row] / roots[column];
  for (const entry of entries) {
    matrix[entry.row * size + entry.column] = scaled(-entry.value, entry);
  }
  const error = 2 * normBound(size, entries, (entry) => scaled(entry.error, entry));
  if (provedAbove(size, matrix, error)) return true;
  // Raised by its error, a matrix that is only just definite factors too.
  return size <= MOST_PRECISE_ROWS && provedAbove(size, matrix, -error - 2 * backwardError(size)) &&
    provedPositive(size, negatedAndLevelled(entries, diagonal));
}
