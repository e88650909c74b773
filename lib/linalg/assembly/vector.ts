// @ts-nocheck: AssemblyScript, which its own compiler checks.
import { add, get, laneSum, mul, set, splat } from "./lanes.ts";

export function dot(n: usize, x: usize, y: usize): f64 {
  let low = splat(0), high = splat(0);
  for (const end = x + ((n & ~3) << 3); x < end; x += 32, y += 32) {
    low = add(low, mul(v128.load(x), v128.load(y)));
    high = add(high, mul(v128.load(x, 16), v128.load(y, 16)));
  }
  let sum = laneSum(add(low, high));
  for (let i: usize = 0; i < (n & 3); i++) sum += get(x, i) * get(y, i);
  return sum;
}

/** y += factor · x */
export function addScaled(n: usize, factor: f64, x: usize, y: usize): void {
  const factors = splat(factor);
  for (const end = x + ((n & ~1) << 3); x < end; x += 16, y += 16) {
    v128.store(y, add(v128.load(y), mul(factors, v128.load(x))));
  }
  if (n & 1) set(y, 0, get(y, 0) + factor * get(x, 0));
}

/** y = factor · x */
export function copyScaled(n: usize, factor: f64, x: usize, y: usize): void {
  const factors = splat(factor);
  for (const end = x + ((n & ~1) << 3); x < end; x += 16, y += 16) {
    v128.store(y, mul(factors, v128.load(x)));
  }
  if (n & 1) set(y, 0, factor * get(x, 0));
}

/**
 * The power of two that brings the largest entry into [1, 2), so that dividing by it is exact and
 * squares neither overflow nor vanish. NaN if an entry is not finite.
 */
export function binaryScale(n: usize, x: usize): f64 {
  // The high words of doubles order as integers do, with infinity and NaN on top.
  const exponentBits = i64x2.splat(0x7ff0000000000000);
  let largest = i64x2.splat(0x0010000000000000);
  for (const end = x + ((n & ~1) << 3); x < end; x += 16) {
    largest = i32x4.max_s(largest, v128.and(v128.load(x), exponentBits));
  }
  if (n & 1) largest = i32x4.max_s(largest, v128.and(v128.load64_splat(x), exponentBits));
  const scale = max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
  return scale < Infinity ? scale : NaN;
}

/** out = x·y, entry by entry. */
export function multiplyEntries(n: usize, x: usize, y: usize, out: usize): void {
  for (const end = x + ((n & ~1) << 3); x < end; x += 16, y += 16, out += 16) {
    v128.store(out, mul(v128.load(x), v128.load(y)));
  }
  if (n & 1) set(out, 0, get(x, 0) * get(y, 0));
}

/** The larger of `one` times the top entry and `other` times the least, with 0 counted as an entry. NaN if an entry is. */
export function extreme(n: usize, x: usize, one: f64, other: f64): f64 {
  let high: f64 = 0, low: f64 = 0, sum: f64 = 0;
  for (let i: usize = 0; i < n; i++) {
    const entry = get(x, i);
    if (entry > high) high = entry;
    if (entry < low) low = entry;
    sum += entry;
  }
  return isNaN(sum) ? sum : max(one * high, other * low);
}
