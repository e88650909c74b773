// What can be proved about a symmetric matrix whose entries are known up to an error.
// This is the verifier's arithmetic: it rests on ml-matrix and shares nothing with the kernels.
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from "ml-matrix";

/** An entry on or below the diagonal, which lies within `error` of `value`. */
export interface Enclosed {
  readonly row: number;
  readonly column: number;
  readonly value: number;
  readonly error: number;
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
  const matrix = denseMatrix(size, entries, ({ value }) => value / norm);
  const { realEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return { value: norm * realEigenvalues.reduce((a, b) => Math.max(a, b)), error };
}

/**
 * True only if every eigenvalue is certainly below `bound`. It factors bound·I − S, scaled to a unit
 * diagonal and lowered by more than Cholesky's backward error (Rump, "Verification of positive
 * definiteness", 2006). The scaling lets it judge blocks whose rows differ widely in size.
 */
export function provedBelow(size: number, entries: Enclosed[], bound: number): boolean {
  const diagonal = new Float64Array(size).fill(bound);
  for (const { row, column, value } of entries) if (row === column) diagonal[row] -= value;
  if (!diagonal.every((entry) => entry > 1e-290 && entry < Infinity)) return false;
  const roots = diagonal.map(Math.sqrt);
  const scaled = (value: number, { row, column }: Enclosed): number =>
    value / roots[row] / roots[column];
  const margin = (size + 4) * (size + 4) * Number.EPSILON +
    2 * normBound(size, entries, (entry) => scaled(entry.error, entry));
  const matrix = denseMatrix(size, entries, (entry) => scaled(-entry.value, entry));
  for (let i = 0; i < size; i++) matrix.set(i, i, 1 - margin);
  return margin < 1 && new CholeskyDecomposition(matrix).isPositiveDefinite();
}
