// @ts-nocheck: AssemblyScript, which its own compiler checks.
// Symmetric matrices given as `count` values with the `rows` and `columns` of their lower triangle,
// sorted by row and then by column.
import { add, get, getIndex, laneSum, mul, set, splat } from "./lanes.ts";
import { addScaled, copyScaled, dot } from "./vector.ts";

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

/** out += factor·S·X, for X and `out` of `width` columns and one stride. */
export function addSparseTimesDense(
  count: usize,
  rows: usize,
  columns: usize,
  values: usize,
  factor: f64,
  width: usize,
  x: usize,
  out: usize,
  stride: usize,
): void {
  for (let p: usize = 0; p < count; p++) {
    const value = factor * get(values, p);
    if (value == 0) continue;
    const i = getIndex(rows, p) * stride, j = getIndex(columns, p) * stride;
    addScaled(width, value, x + j, out + i);
    if (i != j) addScaled(width, value, x + i, out + j);
  }
}

/** The entries on the pattern of R·Dᵀ + D·Rᵀ and of D·Dᵀ, for R and D of `width` columns and no padding. */
export function gatherExpansion(
  count: usize,
  rows: usize,
  columns: usize,
  width: usize,
  r: usize,
  d: usize,
  linear: usize,
  quadratic: usize,
): void {
  const stride = width << 3, pairs = (width & ~1) << 3;
  for (let p: usize = 0; p < count; p++) {
    const i = getIndex(rows, p) * stride, j = getIndex(columns, p) * stride;
    let left = splat(0), right = left, square = left;
    for (let k: usize = 0; k < pairs; k += 16) {
      const di = v128.load(d + i + k), dj = v128.load(d + j + k);
      left = add(left, mul(v128.load(r + i + k), dj));
      right = add(right, mul(di, v128.load(r + j + k)));
      square = add(square, mul(di, dj));
    }
    let first = laneSum(add(left, right)), second = laneSum(square);
    if (width & 1) {
      const di = load<f64>(d + i + pairs), dj = load<f64>(d + j + pairs);
      first += load<f64>(r + i + pairs) * dj + di * load<f64>(r + j + pairs);
      second += di * dj;
    }
    set(linear, p, first);
    set(quadratic, p, second);
  }
}
