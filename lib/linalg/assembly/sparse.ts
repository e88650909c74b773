// @ts-nocheck: AssemblyScript, which its own compiler checks.
// Products with a matrix in compressed rows. A row whose columns are consecutive is read as dense.
import { get, getIndex, set } from "./lanes.ts";
import { addScaled, dot } from "./vector.ts";

function isDenseRun(columns: usize, start: usize, end: usize): bool {
  return end - start >= 4 &&
    getIndex(columns, end - 1) - getIndex(columns, start) == end - start - 1;
}

/** y = A·x */
export function sparseMultiply(
  rows: usize,
  starts: usize,
  columns: usize,
  values: usize,
  x: usize,
  y: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    const start = getIndex(starts, row), end = getIndex(starts, row + 1);
    let sum: f64 = 0;
    if (isDenseRun(columns, start, end)) {
      sum = dot(end - start, values + (start << 3), x + (getIndex(columns, start) << 3));
    } else {
      for (let p = start; p < end; p++) sum += get(values, p) * get(x, getIndex(columns, p));
    }
    set(y, row, sum);
  }
}

/** x += Aᵀ·diag(weights)·y, over the rows from `first` up to `last`, which is left out. */
export function sparseAddTransposed(
  first: usize,
  last: usize,
  starts: usize,
  columns: usize,
  values: usize,
  weights: usize,
  y: usize,
  x: usize,
): void {
  for (let row = first; row < last; row++) {
    const factor = get(weights, row) * get(y, row);
    if (factor == 0) continue;
    const start = getIndex(starts, row), end = getIndex(starts, row + 1);
    if (isDenseRun(columns, start, end)) {
      addScaled(end - start, factor, values + (start << 3), x + (getIndex(columns, start) << 3));
      continue;
    }
    for (let p = start; p < end; p++) {
      const column = getIndex(columns, p);
      set(x, column, get(x, column) + factor * get(values, p));
    }
  }
}
