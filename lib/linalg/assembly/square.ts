// @ts-nocheck: AssemblyScript, which its own compiler checks.
// Square matrices with no padding between their rows.
import { solveRows } from "./cholesky.ts";
import { get, set } from "./lanes.ts";
import { multiply } from "./multiply.ts";
import { dot } from "./vector.ts";

/** Work across the diagonal goes tile by tile, to stay in the cache. */
const TILE: usize = 16, BAND: usize = 64;

/** Entries (i, j) and (j, i) each become `own` times themselves plus `other` times their mirror image. */
export function mixWithTransposed(n: usize, a: usize, own: f64, other: f64): void {
  for (let top: usize = 0; top < n; top += TILE) {
    for (let left: usize = 0; left <= top; left += TILE) {
      for (let i = top; i < min(top + TILE, n); i++) {
        for (let j = left; j < min(left + TILE, i + 1); j++) {
          const lower = get(a, i * n + j), upper = get(a, j * n + i);
          set(a, i * n + j, own * lower + other * upper);
          set(a, j * n + i, own * upper + other * lower);
        }
      }
    }
  }
}

/** Copies the lower triangle over the upper one. */
export function mirror(n: usize, a: usize): void {
  for (let top: usize = 0; top < n; top += TILE) {
    for (let left: usize = 0; left <= top; left += TILE) {
      for (let i = top; i < min(top + TILE, n); i++) {
        for (let j = left; j < min(left + TILE, i); j++) set(a, j * n + i, get(a, i * n + j));
      }
    }
  }
}

/** out = (L·Lᵀ)⁻¹ in full. Bands of rows skip the zeros of L⁻ᵀ, which `work` holds. */
export function invertCholesky(n: usize, l: usize, out: usize, work: usize): void {
  const stride = n << 3;
  memory.fill(work, 0, n * stride);
  memory.fill(out, 0, n * stride);
  for (let i: usize = 0; i < n; i++) set(work, i * n + i, 1);
  for (let top: usize = 0; top < n; top += BAND) {
    const rows = min(BAND, n - top), corner = top * (stride + 8), band = work + corner;
    solveRows(n - top, l + corner, stride, rows, band, stride);
    const above = work + (top << 3), row = out + top * stride;
    multiply(rows, top + rows, n - top, 1, band, stride, 8, above, 8, stride, row, stride, false);
  }
  mirror(n, out);
}

/** y = A·x */
export function multiplyVector(n: usize, a: usize, x: usize, y: usize): void {
  for (let i: usize = 0; i < n; i++) set(y, i, dot(n, a + i * (n << 3), x));
}
