// @ts-nocheck: AssemblyScript, which its own compiler checks.
// Congruences of sparse symmetric matrices, listed by the entries of their lower triangle. The
// dense matrices here are square, with no padding between rows.
import { get, getIndex, set } from "./lanes.ts";
import { multiply } from "./multiply.ts";
import { addScaled } from "./vector.ts";

/** The lower triangle of out = Uᵀ·S·U. `work` holds 2n² + n doubles. */
export function congruence(
  n: usize,
  count: usize,
  rows: usize,
  columns: usize,
  values: usize,
  u: usize,
  out: usize,
  work: usize,
): void {
  const stride = n << 3,
    picked = work,
    product = picked + n * stride,
    places = product + n * stride;
  // Only the rows of U that S touches take part. Their places count from 1.
  let touched: usize = 0;
  memory.fill(places, 0, n << 2);
  for (let p: usize = 0; p < count * 2 && touched < n; p++) {
    const i = getIndex(p & 1 ? columns : rows, p >> 1);
    if (getIndex(places, i)) continue;
    memory.copy(picked + touched * stride, u + i * stride, stride);
    store<u32>(places + (i << 2), ++touched);
  }
  const dense = count * 6 > touched * touched;
  memory.fill(product, 0, touched * stride);
  if (dense) memory.fill(out, 0, touched * stride);
  for (let p: usize = 0; p < count; p++) {
    const i = getIndex(places, getIndex(rows, p)) - 1,
      j = getIndex(places, getIndex(columns, p)) - 1;
    const value = get(values, p);
    if (dense) {
      set(out, i * n + j, value);
      set(out, j * n + i, value);
    } else {
      addScaled(n, value, picked + j * stride, product + i * stride);
      if (i != j) addScaled(n, value, picked + i * stride, product + j * stride);
    }
  }
  if (dense) {
    multiply(touched, n, touched, 1, out, stride, 8, picked, stride, 8, product, stride, false);
  }
  memory.fill(out, 0, n * stride);
  multiply(n, n, touched, 1, picked, 8, stride, product, stride, 8, out, stride, true);
}

/**
 * out[i] = ⟨Aᵢ, X⟩ for each i up to `last`. Aᵢ has the entries from starts[i] up to starts[i + 1],
 * and `weighted` holds their values, doubled off the diagonal.
 */
export function pairWithDense(
  last: usize,
  starts: usize,
  rows: usize,
  columns: usize,
  weighted: usize,
  n: usize,
  x: usize,
  out: usize,
): void {
  for (let i: usize = 0, p: usize = 0; i <= last; i++) {
    let sum: f64 = 0;
    for (const end = getIndex(starts, i + 1); p < end; p++) {
      sum += get(weighted, p) * get(x, getIndex(rows, p) * n + getIndex(columns, p));
    }
    set(out, i, sum);
  }
}

/** The same with X = Y·A_last·Z, for symmetric Y and Z. */
export function pairWithSparseProduct(
  last: usize,
  starts: usize,
  rows: usize,
  columns: usize,
  weighted: usize,
  n: usize,
  y: usize,
  z: usize,
  out: usize,
): void {
  memory.fill(out, 0, (last + 1) << 3);
  for (let q = getIndex(starts, last); q < getIndex(starts, last + 1); q++) {
    const upper = getIndex(rows, q) * (n << 3), lower = getIndex(columns, q) * (n << 3);
    const yUpper = y + upper, yLower = y + lower, zUpper = z + upper, zLower = z + lower;
    const quarter = 0.25 * get(weighted, q);
    for (let i: usize = 0, p: usize = 0; i <= last; i++) {
      let sum: f64 = 0;
      for (const end = getIndex(starts, i + 1); p < end; p++) {
        const a = getIndex(rows, p), b = getIndex(columns, p);
        sum += get(weighted, p) *
          (get(yUpper, a) * get(zLower, b) + get(yUpper, b) * get(zLower, a) +
            (get(yLower, a) * get(zUpper, b) + get(yLower, b) * get(zUpper, a)));
      }
      set(out, i, get(out, i) + quarter * sum);
    }
  }
}

/** The same with X = Uᵀ·V, for U and V of so few rows that X is not worth forming. */
export function pairWithFactors(
  last: usize,
  starts: usize,
  rows: usize,
  columns: usize,
  weighted: usize,
  n: usize,
  rank: usize,
  u: usize,
  v: usize,
  out: usize,
): void {
  const stride = n << 3, end = rank * stride;
  for (let i: usize = 0, p: usize = 0; i <= last; i++) {
    let sum: f64 = 0;
    for (const stop = getIndex(starts, i + 1); p < stop; p++) {
      const a = getIndex(rows, p), b = getIndex(columns, p);
      let entry: f64 = 0;
      for (let at: usize = 0; at < end; at += stride) {
        entry += get(u + at, a) * get(v + at, b) + get(u + at, b) * get(v + at, a);
      }
      sum += get(weighted, p) * entry;
    }
    set(out, i, 0.5 * sum);
  }
}
