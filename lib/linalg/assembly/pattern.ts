// @ts-nocheck: AssemblyScript, which its own compiler checks.
// Symmetric matrices given as `count` values with the `rows` and `columns` of their lower triangle,
// sorted by row and then by column.
import { get, getIndex, set } from "./lanes.ts";
import { copyScaled, dot } from "./vector.ts";

/** Writes factor times the matrix over the lower triangle of `a`, padded to an even size. */
export function scatter(
  n: usize,
  count: usize,
  rows: usize,
  columns: usize,
  values: usize,
  factor: f64,
  a: usize,
  stride: usize,
): void {
  if (count == (n * (n + 1)) >> 1) {
    for (let i: usize = 0; i < n; i++, values += i << 3) {
      copyScaled(i + 1, factor, values, a + i * stride);
    }
    if (n & 1) memory.fill(a + n * stride, 0, (n + 1) << 3);
    return;
  }
  memory.fill(a, 0, (n + (n & 1)) * stride);
  for (let p: usize = 0; p < count; p++) {
    set(a + getIndex(rows, p) * stride, getIndex(columns, p), factor * get(values, p));
  }
}

/** values = kept·values + the entries of `a` on the pattern. */
export function gather(
  count: usize,
  rows: usize,
  columns: usize,
  values: usize,
  kept: f64,
  a: usize,
  stride: usize,
): void {
  for (let p: usize = 0; p < count; p++) {
    const entry = get(a + getIndex(rows, p) * stride, getIndex(columns, p));
    set(values, p, kept * get(values, p) + entry);
  }
}

/** values = kept·values + the entries of V·Wᵀ on the pattern, for V and W with `width` columns. */
export function gatherProducts(
  count: usize,
  rows: usize,
  columns: usize,
  values: usize,
  kept: f64,
  width: usize,
  v: usize,
  w: usize,
  stride: usize,
): void {
  for (let p: usize = 0; p < count; p++) {
    const entry = dot(width, v + getIndex(rows, p) * stride, w + getIndex(columns, p) * stride);
    set(values, p, kept * get(values, p) + entry);
  }
}

/** values = the entries of v·vᵀ on the pattern. */
export function gatherOuterProduct(
  count: usize,
  rows: usize,
  columns: usize,
  values: usize,
  v: usize,
): void {
  for (let p: usize = 0; p < count; p++) {
    set(values, p, get(v, getIndex(rows, p)) * get(v, getIndex(columns, p)));
  }
}

/** y += factor·S·x. It relies on each row ending with its diagonal entry. */
export function addSymmetricProduct(
  n: usize,
  columns: usize,
  values: usize,
  factor: f64,
  x: usize,
  y: usize,
): void {
  for (let i: usize = 0, p: usize = 0; i < n; i++, p++) {
    const own = factor * get(x, i);
    let sum: f64 = 0;
    for (let j = getIndex(columns, p); j < i; j = getIndex(columns, ++p)) {
      const value = get(values, p);
      sum += value * get(x, j);
      set(y, j, get(y, j) + value * own);
    }
    set(y, i, get(y, i) + factor * sum + get(values, p) * own);
  }
}
