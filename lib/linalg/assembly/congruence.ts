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
