// @ts-nocheck: AssemblyScript, which its own compiler checks.
// Inner products of a list of sparse symmetric matrices with Y·A·Z. The i-th has the entries from
// starts[i] up to starts[i + 1], and `weighted` holds their values, halved on the diagonal. Dense
// matrices have n columns and no padding.
import { add, get, getIndex, laneSum, mul, set, splat } from "./lanes.ts";
import { addScaled, copyScaled } from "./vector.ts";

/**
 * Writes the U and V with Y·A·Z = Uᵀ·V, for symmetric Y and Z, and returns their number of rows: one
 * for each row of A that has entries. `lists` holds 2n indices.
 */
export function pickFactors(
  count: usize,
  rows: usize,
  columns: usize,
  values: usize,
  n: usize,
  y: usize,
  z: usize,
  u: usize,
  v: usize,
  lists: usize,
): usize {
  const stride = n << 3, places = lists + (n << 2);
  let rank: usize = 0;
  for (let p: usize = 0; p < 2 * count; p++) {
    const i = getIndex(p & 1 ? columns : rows, p >> 1),
      j = getIndex(p & 1 ? rows : columns, p >> 1);
    if (p & 1 && i == j) continue;
    const place = getIndex(places, i), value = get(values, p >> 1);
    if (place < rank && getIndex(lists, place) == i) {
      addScaled(n, value, z + j * stride, v + place * stride);
      continue;
    }
    store<u32>(places + (i << 2), rank);
    store<u32>(lists + (rank << 2), i);
    copyScaled(n, 1, y + i * stride, u + rank * stride);
    copyScaled(n, value, z + j * stride, v + rank * stride);
    rank++;
  }
  return rank;
}

/** The product of one pair with the other's two numbers exchanged. */
function crossed(a: usize, b: usize): v128 {
  const other = v128.load(b);
  return mul(v128.load(a), v128.shuffle<f64>(other, other, 1, 0));
}

/** out[i] = ⟨Aᵢ, Uᵀ·V⟩ for each i up to `last`. `work` holds twice as many doubles as U. */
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
  work: usize,
  out: usize,
): void {
  // All that an entry needs of one column then lies together.
  const width = rank << 4;
  for (let k: usize = 0; k < rank; k++, u += n << 3, v += n << 3) {
    for (let a: usize = 0, at = work + (k << 4); a < n; a++, at += width) {
      v128.store(at, f64x2(get(u, a), get(v, a)));
    }
  }
  for (let i: usize = 0, p: usize = 0; i <= last; i++) {
    let sum = splat(0);
    for (const stop = getIndex(starts, i + 1); p < stop; p++) {
      let a = work + getIndex(rows, p) * width, b = work + getIndex(columns, p) * width;
      let entry = crossed(a, b);
      if (rank > 1) entry = add(entry, crossed(a + 16, b + 16));
      for (const end = a + width - 32; <isize> (end - a) > 0; a += 16, b += 16) {
        entry = add(entry, crossed(a + 32, b + 32));
      }
      sum = add(sum, mul(v128.load64_splat(weighted + (p << 3)), entry));
    }
    set(out, i, laneSum(sum));
  }
}

/** Writes the entries of X + Xᵀ on a pattern to every fourth double of `out`. */
export function gatherImage(
  count: usize,
  rows: usize,
  columns: usize,
  n: usize,
  x: usize,
  out: usize,
): void {
  for (let p: usize = 0; p < count; p++) {
    const i = getIndex(rows, p), j = getIndex(columns, p);
    set(out, p << 2, get(x, i * n + j) + get(x, j * n + i));
  }
}

/** out[4i + k] = ⟨Aᵢ, Xₖ⟩ for each i up to `last`, from four such images. `places` has each entry's place in their pattern. */
export function pairWithImages(
  last: usize,
  starts: usize,
  places: usize,
  weighted: usize,
  images: usize,
  out: usize,
): void {
  for (let i: usize = 0, p: usize = 0; i <= last; i++, out += 32) {
    let low = splat(0), high = low;
    for (const stop = getIndex(starts, i + 1); p < stop; p++) {
      const weight = v128.load64_splat(weighted + (p << 3)),
        at = images + (getIndex(places, p) << 5);
      low = add(low, mul(weight, v128.load(at)));
      high = add(high, mul(weight, v128.load(at, 16)));
    }
    v128.store(out, low);
    v128.store(out, high, 16);
  }
}
