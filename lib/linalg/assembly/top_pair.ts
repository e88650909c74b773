// @ts-nocheck: AssemblyScript, which its own compiler checks.
// The largest eigenvalue of a tridiagonal matrix T, and its vector. A shift lies above the spectrum
// exactly when shift·I − T has positive pivots, so clusters cost nothing extra.
import { get, set, splat, sub } from "./lanes.ts";
import { tridiagonalNorm } from "./ql.ts";
import { copyScaled, dot } from "./vector.ts";

function shiftPair(low: f64, step: f64, first: f64): v128 {
  return f64x2(low + first * step, low + (first + 1) * step);
}

/** How many of the shifts low + step, …, low + 8·step lie above the spectrum. */
function shiftsAbove(n: usize, d: usize, e: usize, low: f64, step: f64): i32 {
  const s0 = shiftPair(low, step, 1), s1 = shiftPair(low, step, 3);
  const s2 = shiftPair(low, step, 5), s3 = shiftPair(low, step, 7);
  const zero = splat(0), head = splat(get(d, 0));
  let q0 = sub(s0, head), q1 = sub(s1, head), q2 = sub(s2, head), q3 = sub(s3, head);
  let above01 = i16x8.narrow_i32x4_s(f64x2.gt(q0, zero), f64x2.gt(q1, zero));
  let above23 = i16x8.narrow_i32x4_s(f64x2.gt(q2, zero), f64x2.gt(q3, zero));
  for (let i: usize = 1; i < n; i++) {
    const diagonal = splat(get(d, i)), coupling = get(e, i - 1);
    const square = splat(coupling * coupling);
    q0 = sub(sub(s0, diagonal), f64x2.div(square, q0));
    q1 = sub(sub(s1, diagonal), f64x2.div(square, q1));
    q2 = sub(sub(s2, diagonal), f64x2.div(square, q2));
    q3 = sub(sub(s3, diagonal), f64x2.div(square, q3));
    above01 = v128.and(above01, i16x8.narrow_i32x4_s(f64x2.gt(q0, zero), f64x2.gt(q1, zero)));
    above23 = v128.and(above23, i16x8.narrow_i32x4_s(f64x2.gt(q2, zero), f64x2.gt(q3, zero)));
  }
  return popcnt(i32x4.bitmask(above01)) + popcnt(i32x4.bitmask(above23));
}

/** Whether every eigenvalue is less than `shift`. */
export function spectrumIsBelow(n: usize, d: usize, e: usize, shift: f64): bool {
  let pivot = shift - get(d, 0);
  for (let i: usize = 1; i < n && pivot > 0; i++) {
    const coupling = get(e, i - 1);
    pivot = shift - get(d, i) - coupling * coupling / pivot;
  }
  return pivot > 0;
}

/** The largest eigenvalue, by cutting its interval into nine at a time. */
export function topEigenvalue(n: usize, d: usize, e: usize): f64 {
  const norm = tridiagonalNorm(n, d, e);
  let low = get(d, 0);
  for (let i: usize = 1; i < n; i++) low = max(low, get(d, i));
  for (let width = norm - low; width > 0.25 * f64.EPSILON * norm;) {
    width /= 9;
    low += <f64> (8 - shiftsAbove(n, d, e, low, width)) * width;
  }
  return low;
}

/** The unit eigenvector of the largest eigenvalue `top`, by inverse iteration from just above it. */
export function topEigenvector(
  n: usize,
  d: usize,
  e: usize,
  top: f64,
  vector: usize,
  inversePivots: usize,
): void {
  let margin = f64.EPSILON * max(tridiagonalNorm(n, d, e), 1e-100);
  while (margin < Infinity && !spectrumIsBelow(n, d, e, top + margin)) margin *= 2;
  const shift = top + margin;
  // With these signs the top vector has no negative entry (Perron), so the start cannot miss it.
  let sign: f64 = 1, pivot = shift - get(d, 0);
  for (let i: usize = 0; i < n; i++) {
    set(vector, i, sign);
    set(inversePivots, i, 1 / pivot);
    if (i + 1 == n) break;
    const coupling = get(e, i);
    if (coupling < 0) sign = -sign;
    pivot = shift - get(d, i + 1) - coupling * coupling / pivot;
  }
  for (let round = 0; round < 2; round++) {
    let carried = get(vector, 0);
    for (let i: usize = 1; i < n; i++) {
      carried = get(vector, i) + get(e, i - 1) * get(inversePivots, i - 1) * carried;
      set(vector, i, carried);
    }
    carried *= get(inversePivots, n - 1);
    set(vector, n - 1, carried);
    for (let i = n - 1; i > 0; i--) {
      carried = (get(vector, i - 1) + get(e, i - 1) * carried) * get(inversePivots, i - 1);
      set(vector, i - 1, carried);
    }
    copyScaled(n, 1 / sqrt(dot(n, vector, vector)), vector, vector);
  }
}
