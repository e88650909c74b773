// Definiteness for matrices too near to singular for a factorisation in doubles.
import { CarefulSum } from "./careful_sum.ts";
import type { Enclosed } from "./enclosure.ts";
import { PreciseRows } from "./precise_rows.ts";

/**
 * True only if the matrix is certainly positive definite. It factors the matrix less a small shift
 * in twice the working precision, and bounds what the factor leaves over as it goes. Its diagonal
 * must be near 1. `room` is the part of the shift that is meant for those leftovers.
 */
export function provedPositive(
  size: number,
  entries: readonly Enclosed[],
  room: number = 64 * size * size * size * Number.EPSILON * Number.EPSILON,
): boolean {
  const high = new Float64Array(size * size), low = high.slice(), left = new Float64Array(size);
  for (const { row, column, value, low: rest = 0, error, fineError = error } of entries) {
    high[row * size + column] = value;
    low[row * size + column] = rest;
    left[row] += fineError;
    if (row !== column) left[column] += fineError;
  }
  const shift = 2 * Math.max(...left) + room, factor = new PreciseRows(size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const at = i * size + j, pivot = j * size + j, sum = new CarefulSum();
      sum.add(high[at], 1);
      sum.add(low[at], 1);
      if (i === j) sum.add(-shift, 1);
      const missed = factor.subtractProduct(sum, i, j, j);
      if (i === j) {
        const root = high[at] = Math.sqrt(sum.value);
        if (!(root > 0)) return false;
        sum.add(-root, root);
        const rest = low[at] = sum.value / (2 * root);
        sum.addPrecise(-2 * root, -rest, rest, 0);
      } else {
        high[at] = sum.value / high[pivot];
        sum.addPrecise(-high[at], 0, high[pivot], low[pivot]);
        low[at] = sum.value / high[pivot];
        sum.addPrecise(-low[at], 0, high[pivot], low[pivot]);
      }
      factor.set(i, j, high[at], low[at]);
      const leftOver = Math.abs(sum.value) + sum.error + missed;
      left[i] += leftOver;
      if (i !== j) left[j] += leftOver;
    }
  }
  return left.every((rowSum) => 1.01 * rowSum < shift);
}
