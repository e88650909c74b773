// @ts-nocheck: AssemblyScript, which its own compiler checks.
// Double-double arithmetic (Dekker, 1971), with about 32 digits. A number takes 16 bytes: its high
// part, then its low part. Two numbers go through the lanes at a time.
import { add, getIndex, mul, splat, sub } from "./lanes.ts";

function leadingHalf(a: v128): v128 {
  const spread = mul(splat(134217729), a);
  return sub(spread, sub(spread, a));
}

/** a·b − product, where product is a's high part times b's, rounded. */
function productError(a: v128, aLow: v128, b: v128, bLow: v128, product: v128): v128 {
  const a1 = leadingHalf(a), a2 = sub(a, a1), b1 = leadingHalf(b), b2 = sub(b, b1);
  const exact = add(add(add(sub(mul(a1, b1), product), mul(a1, b2)), mul(a2, b1)), mul(a2, b2));
  return add(exact, add(mul(a, bLow), mul(aLow, b)));
}

/** a + b − sum, where sum is a + b, rounded. */
function sumError(a: v128, b: v128, sum: v128): v128 {
  const added = sub(sum, a);
  return add(sub(a, sub(sum, added)), sub(b, added));
}

function highs(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 0, 2);
}

function lows(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(first, second, 1, 3);
}

/** The number after the one at `at`, or 0 where that is the last. */
function following(at: usize, end: usize): v128 {
  return at + 16 < end ? v128.load(at, 16) : splat(0);
}

/** Stores large + small, for the first lane and for the second unless `at` is the last place. */
function storePair(at: usize, end: usize, large: v128, small: v128): void {
  const high = add(large, small), low = sub(small, sub(high, large));
  v128.store(at, highs(high, low));
  if (at + 16 < end) v128.store(at, lows(high, low), 16);
}

/** Stores the sum of both lanes. */
function storeTotal(out: usize, high: v128, low: v128): void {
  const other = lows(high, high), sum = add(high, other);
  storePair(out, out, sum, add(sumError(high, other, sum), add(low, lows(low, low))));
}

/** y += (high + low)·x */
export function preciseAddScaled(n: usize, high: f64, low: f64, x: usize, y: usize): void {
  const a = splat(high), aLow = splat(low), xEnd = x + (n << 4), yEnd = y + (n << 4);
  for (; x < xEnd; x += 32, y += 32) {
    const x0 = v128.load(x), x1 = following(x, xEnd), y0 = v128.load(y), y1 = following(y, yEnd);
    const b = highs(x0, x1), product = mul(a, b), old = highs(y0, y1), sum = add(old, product);
    const error = add(productError(a, aLow, b, lows(x0, x1), product), lows(y0, y1));
    storePair(y, yEnd, sum, add(sumError(old, product, sum), error));
  }
}

/** out = x·y, entry by entry. With a `step` of 0, y is one number for all. */
export function preciseTimes(n: usize, x: usize, y: usize, step: usize, out: usize): void {
  const xEnd = x + (n << 4), outEnd = out + (n << 4);
  for (; x < xEnd; x += 32, y += step << 5, out += 32) {
    const x0 = v128.load(x), x1 = following(x, xEnd), y0 = v128.load(y);
    const y1 = x + 16 < xEnd ? v128.load(y + (step << 4)) : y0;
    const a = highs(x0, x1), b = highs(y0, y1), product = mul(a, b);
    storePair(out, outEnd, product, productError(a, lows(x0, x1), b, lows(y0, y1), product));
  }
}

/** Writes x·y to `out`. */
export function preciseDot(n: usize, x: usize, y: usize, out: usize): void {
  const xEnd = x + (n << 4), yEnd = y + (n << 4);
  let high = splat(0), low = splat(0);
  for (; x < xEnd; x += 32, y += 32) {
    const x0 = v128.load(x), x1 = following(x, xEnd), y0 = v128.load(y), y1 = following(y, yEnd);
    const a = highs(x0, x1), b = highs(y0, y1), product = mul(a, b), sum = add(high, product);
    const error = productError(a, lows(x0, x1), b, lows(y0, y1), product);
    const small = add(low, add(sumError(high, product, sum), error));
    high = add(sum, small);
    low = sub(small, sub(high, sum));
  }
  storeTotal(out, high, low);
}

/** out = A·x, for a sparse A of n rows. Row i has the entries from starts[i] up to starts[i + 1]. */
export function preciseSparseProduct(
  n: usize,
  starts: usize,
  columns: usize,
  values: usize,
  x: usize,
  out: usize,
): void {
  for (let i: usize = 0; i < n; i++, out += 16) {
    const end = getIndex(starts, i + 1);
    let high = splat(0), low = splat(0);
    for (let p = getIndex(starts, i); p < end; p += 2) {
      const x0 = v128.load(values + (p << 4)),
        x1 = following(values + (p << 4), values + (end << 4));
      const y0 = v128.load(x + (getIndex(columns, p) << 4));
      const y1 = v128.load(x + (getIndex(columns, min(p + 1, end - 1)) << 4));
      const a = highs(x0, x1), b = highs(y0, y1), product = mul(a, b), sum = add(high, product);
      const error = productError(a, lows(x0, x1), b, lows(y0, y1), product);
      const small = add(low, add(sumError(high, product, sum), error));
      high = add(sum, small);
      low = sub(small, sub(high, sum));
    }
    storeTotal(out, high, low);
  }
}

/** Where row i of a triangle begins. */
function rowAt(triangle: usize, i: usize): usize {
  return triangle + ((i * (i + 1)) << 3);
}

/** y += factor·x, for the factor stored at `at`. A zero costs nothing. */
function addMultiple(n: usize, at: usize, x: usize, y: usize): void {
  if (load<f64>(at) != 0) preciseAddScaled(n, load<f64>(at), load<f64>(at, 8), x, y);
}

/** out = Lᵀ·S·L. All are lower triangles, row after row, and `work` holds one row. */
export function preciseCongruence(n: usize, s: usize, l: usize, out: usize, work: usize): void {
  memory.fill(out, 0, (n * (n + 1)) << 3);
  for (let p: usize = 0; p < n; p++) {
    // Row p of S·L, of which only the entries up to the diagonal are needed.
    memory.fill(work, 0, (p + 1) << 4);
    for (let j: usize = 0; j < n; j++) {
      addMultiple(min(j, p) + 1, rowAt(s, max(j, p)) + (min(j, p) << 4), rowAt(l, j), work);
    }
    for (let i: usize = 0; i <= p; i++) {
      addMultiple(i + 1, rowAt(l, p) + (i << 4), work, rowAt(out, i));
    }
  }
}
