// @ts-nocheck: AssemblyScript, which its own compiler checks.
// Cholesky's A = L·Lᵀ and solves with L. Halving recursively leaves nearly all work to `multiply`.
import { get, getIndex, mul, set, splat, sub } from "./lanes.ts";
import { multiply, rankUpdate } from "./multiply.ts";
import { FEWEST_OFFERED, nativeSolveRows } from "./native.ts";
import { addScaled, dot } from "./vector.ts";

const SMALL: usize = 24;
const solved = memory.data(24 * 32, 64);

function half(n: usize): usize {
  return ((n >> 1) + 3) & ~3;
}

/** A native solve is slower than a native product, so a larger triangle is halved first. */
function isOffered(n: usize, rows: usize): bool {
  return n <= 128 && <f64> n * <f64> n * <f64> rows >= 2 * FEWEST_OFFERED;
}

/** x = L⁻¹·x */
export function solveLower(n: usize, l: usize, stride: usize, x: usize): void {
  for (let i: usize = 0; i < n; i++, l += stride) set(x, i, (get(x, i) - dot(i, l, x)) / get(l, i));
}

/** x = L⁻ᵀ·x */
export function solveLowerTransposed(n: usize, l: usize, stride: usize, x: usize): void {
  for (let i = n; i-- > 0;) {
    const row = l + i * stride, entry = get(x, i) / get(row, i);
    set(x, i, entry);
    addScaled(i, -entry, row, x);
  }
}

/** Scales column i of four rows, and writes it to them and to `solved`. */
function keepColumn(i: usize, scale: v128, low: v128, high: v128, b: usize, bStride: usize): void {
  low = mul(low, scale);
  high = mul(high, scale);
  v128.store(solved + i * 32, low);
  v128.store(solved + i * 32, high, 16);
  set(b, i, f64x2.extract_lane(low, 0));
  set(b + bStride, i, f64x2.extract_lane(low, 1));
  set(b + 2 * bStride, i, f64x2.extract_lane(high, 0));
  set(b + 3 * bStride, i, f64x2.extract_lane(high, 1));
}

function solveFourRows(n: usize, l: usize, stride: usize, b0: usize, bStride: usize): void {
  const b1 = b0 + bStride, b2 = b1 + bStride, b3 = b2 + bStride;
  for (let i: usize = 0; i < n; i++, l += stride) {
    const inverse = splat(1 / get(l, i));
    let low = f64x2(get(b0, i), get(b1, i)), high = f64x2(get(b2, i), get(b3, i));
    for (let k: usize = 0; k < i; k++) {
      const entry = v128.load64_splat(l + (k << 3));
      low = sub(low, mul(entry, v128.load(solved + k * 32)));
      high = sub(high, mul(entry, v128.load(solved + k * 32, 16)));
    }
    keepColumn(i, inverse, low, high, b0, bStride);
  }
}

/** Applies L⁻¹ to each of the `rows` rows of B, so that B becomes B·L⁻ᵀ. */
export function solveRows(
  n: usize,
  l: usize,
  stride: usize,
  rows: usize,
  b: usize,
  bStride: usize,
): void {
  if (isOffered(n, rows) && nativeSolveRows(n, l, stride, rows, b, bStride, false)) return;
  if (n <= SMALL) {
    for (; rows >= 4; rows -= 4, b += 4 * bStride) solveFourRows(n, l, stride, b, bStride);
    for (; rows > 0; rows--, b += bStride) solveLower(n, l, stride, b);
    return;
  }
  const first = half(n), below = l + first * stride, right = b + (first << 3);
  solveRows(first, l, stride, rows, b, bStride);
  multiply(rows, n - first, first, -1, b, bStride, 8, below, 8, stride, right, bStride, false);
  solveRows(n - first, below + (first << 3), stride, rows, right, bStride);
}

function solveFourRowsTransposed(
  n: usize,
  l: usize,
  stride: usize,
  b0: usize,
  bStride: usize,
): void {
  const b1 = b0 + bStride, b2 = b1 + bStride, b3 = b2 + bStride;
  for (let i = n; i-- > 0;) {
    let low = f64x2(get(b0, i), get(b1, i)), high = f64x2(get(b2, i), get(b3, i));
    for (let k = i + 1; k < n; k++) {
      const entry = v128.load64_splat(l + k * stride + (i << 3));
      low = sub(low, mul(entry, v128.load(solved + k * 32)));
      high = sub(high, mul(entry, v128.load(solved + k * 32, 16)));
    }
    keepColumn(i, splat(1 / get(l + i * stride, i)), low, high, b0, bStride);
  }
}

/** The same with L⁻ᵀ, so that B becomes B·L⁻¹. */
export function solveRowsTransposed(
  n: usize,
  l: usize,
  stride: usize,
  rows: usize,
  b: usize,
  bStride: usize,
): void {
  if (isOffered(n, rows) && nativeSolveRows(n, l, stride, rows, b, bStride, true)) return;
  if (n <= SMALL) {
    for (; rows >= 4; rows -= 4, b += 4 * bStride) {
      solveFourRowsTransposed(n, l, stride, b, bStride);
    }
    for (; rows > 0; rows--, b += bStride) solveLowerTransposed(n, l, stride, b);
    return;
  }
  const first = half(n), below = l + first * stride, right = b + (first << 3);
  solveRowsTransposed(n - first, below + (first << 3), stride, rows, right, bStride);
  multiply(rows, first, n - first, -1, right, bStride, 8, below, stride, 8, b, bStride, false);
  solveRowsTransposed(first, l, stride, rows, b, bStride);
}

/**
 * Row by row. Where `firsts` is not 0, it lists the column at which each row's non-zeros begin.
 * See `cholesky` for the rest.
 */
export function choleskyByRows(
  n: usize,
  a: usize,
  stride: usize,
  floors: usize,
  firsts: usize,
): bool {
  for (let i: usize = 0; i < n; i++) {
    const row = a + i * stride, first = firsts ? getIndex(firsts, i) : 0;
    for (let j = first; j < i; j++) {
      const other = a + j * stride, from = firsts ? max(first, getIndex(firsts, j)) : 0;
      set(
        row,
        j,
        (get(row, j) - dot(j - from, row + (from << 3), other + (from << 3))) / get(other, j),
      );
    }
    let pivot = get(row, i) - dot(i - first, row + (first << 3), row + (first << 3));
    if (floors) pivot = abs(pivot) + get(floors, i);
    if (!(pivot > 0)) return false;
    set(row, i, sqrt(pivot));
  }
  return true;
}

/**
 * Overwrites the lower triangle with L. False if the matrix is not positive definite. Where `floors`
 * is not 0, the matrix is taken to be semidefinite, and pivot i is raised by floors[i].
 */
export function cholesky(n: usize, a: usize, stride: usize, floors: usize): bool {
  if (n <= SMALL) return choleskyByRows(n, a, stride, floors, 0);
  const first = half(n), below = a + first * stride, corner = below + (first << 3);
  if (!cholesky(first, a, stride, floors)) return false;
  solveRows(first, a, stride, n - first, below, stride);
  rankUpdate(n - first, first, -1, below, stride, corner, stride);
  return cholesky(n - first, corner, stride, floors ? floors + (first << 3) : 0);
}
