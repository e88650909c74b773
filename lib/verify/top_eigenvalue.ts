import { triangleCount } from "../linalg/triangle_count.ts";
import { headOf, topOfArrow } from "./arrow.ts";
import { type Enclosed, lowered, normBound, provedNegative } from "./enclosure.ts";
import { extremeEigenvalue, topOfTridiagonal } from "./extreme_eigenvalue.ts";
import { isLargeAndSparse } from "./sparse_cholesky.ts";

const MOST_STEPS = 3000, ROUND = 50;
/** A sparse matrix's eigenvalue is sought to this share of itself, or of the norm. */
const OF_ITSELF = 1e-3, OF_NORM = 1e-9;

/** Lanczos's estimate, from below, for a matrix whose norm is at most 1 once divided by `norm`. */
function estimate(size: number, entries: Enclosed[], norm: number): number {
  const rows = Int32Array.from(entries, ({ row }) => row);
  const columns = Int32Array.from(entries, ({ column }) => column);
  const values = Float64Array.from(entries, ({ value }) => value / norm);
  const diagonal: number[] = [], squares = [0];
  let previous = new Float64Array(size), top = -1;
  let current = previous.map((_, i) => (i + 1) * (i + 1) * Math.SQRT2 % 1 - 0.5);
  for (let length = Math.sqrt(current.reduce((sum, v) => sum + v * v, 0));;) {
    const next = previous;
    for (let i = 0; i < size; i++) {
      current[i] /= length;
      next[i] *= -length;
    }
    for (let p = 0; p < values.length; p++) {
      next[rows[p]] += values[p] * current[columns[p]];
      if (rows[p] !== columns[p]) next[columns[p]] += values[p] * current[rows[p]];
    }
    let along = 0, square = 0;
    for (let i = 0; i < size; i++) along += next[i] * current[i];
    for (let i = 0; i < size; i++) square += (next[i] -= along * current[i]) * next[i];
    const steps = diagonal.push(along), isLast = steps === MOST_STEPS || !(square > 1e-26);
    if (isLast || steps % ROUND === 0) {
      const before = top;
      top = topOfTridiagonal(diagonal, squares, 2);
      if (isLast || top - before <= (OF_ITSELF * Math.abs(top) + OF_NORM) / 100) return norm * top;
    }
    squares.push(square);
    [previous, current, length] = [current, next, Math.sqrt(square)];
  }
}

/** The top eigenvalue, and a generous estimate of how far it can be off. */
export function topEigenvalue(size: number, entries: Enclosed[]): { value: number; error: number } {
  const norm = normBound(size, entries, ({ value }) => value);
  const unknown = normBound(size, entries, ({ error }) => error);
  const error = unknown + 8 * size * Number.EPSILON * norm;
  if (norm === 0) return { value: 0, error };
  if (!Number.isFinite(norm)) return { value: Infinity, error: 0 };
  const head = headOf(size, entries);
  if (head !== undefined) {
    const top = topOfArrow(size, head, entries, norm);
    return { value: top.value, error: unknown + top.error };
  }
  if (!isLargeAndSparse(size, entries.length)) {
    const triangle = new Float64Array(triangleCount(size));
    for (const { row, column, value } of entries) triangle[triangleCount(row) + column] = value;
    return { value: extremeEigenvalue(size, triangle, 1), error };
  }
  // Lanczos can miss the top, so a factorisation must show that nothing lies further above.
  const value = estimate(size, entries, norm);
  let above = OF_ITSELF * Math.abs(value) + OF_NORM * norm;
  const isAboveAll = (bound: number): boolean =>
    provedNegative(size, lowered(entries, new Float64Array(size).fill(bound)));
  while (above < 2 * norm && !isAboveAll(value + above)) above *= 8;
  return { value, error: error + above };
}
