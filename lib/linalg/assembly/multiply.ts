// @ts-nocheck: AssemblyScript, which its own compiler checks.
// The matrix product and the rank-k update, on packed 4×4 tiles.
import { add, get, mul, set, splat } from "./lanes.ts";
import { FEWEST_OFFERED, nativeMultiply } from "./native.ts";

// A packed slab of A stays in the second cache, and one strip of B in the first.
const DEPTH: usize = 256, SLAB_ROWS: usize = 64, SLAB_COLUMNS: usize = 256;
const packedA = memory.data(64 * 256 * 8, 64);
const packedB = memory.data(256 * 256 * 8, 64);
const edgeTile = memory.data(16 * 8, 64);

/** Copies `lines` lines into strips of four, padding the last strip with zeros. */
function pack(
  lines: usize,
  depth: usize,
  from: usize,
  across: usize,
  along: usize,
  to: usize,
): void {
  for (let line: usize = 0; line < lines; line += 4, from += 4 * across) {
    const width = lines - line, end = to + depth * 32;
    if (width >= 4 && across == 8) {
      for (let at = from; to < end; to += 32, at += along) {
        v128.store(to, v128.load(at));
        v128.store(to, v128.load(at, 16), 16);
      }
      continue;
    }
    for (let at = from; to < end; to += 32, at += along) {
      store<f64>(to, load<f64>(at));
      store<f64>(to, width > 1 ? load<f64>(at + across) : 0, 8);
      store<f64>(to, width > 2 ? load<f64>(at + 2 * across) : 0, 16);
      store<f64>(to, width > 3 ? load<f64>(at + 3 * across) : 0, 24);
    }
  }
}

function addToRow(row: usize, factors: v128, left: v128, right: v128): void {
  v128.store(row, add(v128.load(row), mul(factors, left)));
  v128.store(row, add(v128.load(row, 16), mul(factors, right)), 16);
}

function addTile(depth: usize, factor: f64, a: usize, b: usize, c: usize, stride: usize): void {
  let c00 = splat(0), c01 = c00, c10 = c00, c11 = c00, c20 = c00, c21 = c00, c30 = c00, c31 = c00;
  for (const end = a + depth * 32; a < end; a += 32, b += 32) {
    const left = v128.load(b), right = v128.load(b, 16);
    let entry = v128.load64_splat(a);
    c00 = add(c00, mul(entry, left));
    c01 = add(c01, mul(entry, right));
    entry = v128.load64_splat(a, 8);
    c10 = add(c10, mul(entry, left));
    c11 = add(c11, mul(entry, right));
    entry = v128.load64_splat(a, 16);
    c20 = add(c20, mul(entry, left));
    c21 = add(c21, mul(entry, right));
    entry = v128.load64_splat(a, 24);
    c30 = add(c30, mul(entry, left));
    c31 = add(c31, mul(entry, right));
  }
  const factors = splat(factor);
  addToRow(c, factors, c00, c01);
  addToRow(c + stride, factors, c10, c11);
  addToRow(c + 2 * stride, factors, c20, c21);
  addToRow(c + 3 * stride, factors, c30, c31);
}

/** Multiplies the packed slabs into C, skipping tiles over `diagonal` columns right of their row. */
function addSlabs(
  rows: usize,
  columns: usize,
  depth: usize,
  factor: f64,
  c: usize,
  stride: usize,
  diagonal: isize,
): void {
  for (let j: usize = 0; j < columns; j += 4) {
    for (let i: usize = 0; i < rows; i += 4) {
      if (<isize> j - <isize> i > diagonal) continue;
      const a = packedA + i * depth * 8, b = packedB + j * depth * 8;
      const tile = c + i * stride + (j << 3);
      if (i + 4 <= rows && j + 4 <= columns) {
        addTile(depth, factor, a, b, tile, stride);
        continue;
      }
      for (let at: usize = 0; at < 128; at += 16) v128.store(edgeTile + at, splat(0));
      addTile(depth, factor, a, b, edgeTile, 32);
      for (let r: usize = 0; r < min<usize>(4, rows - i); r++) {
        for (let s: usize = 0; s < min<usize>(4, columns - j); s++) {
          set(tile + r * stride, s, get(tile + r * stride, s) + get(edgeTile, 4 * r + s));
        }
      }
    }
  }
}

/**
 * C += factor·A·B, for A of m×k and B of k×n. Each factor has a stride between rows and one between
 * columns, so swapping them transposes it. With `lowerOnly`, tiles above the diagonal are skipped.
 */
export function multiply(
  m: usize,
  n: usize,
  k: usize,
  factor: f64,
  a: usize,
  aRow: usize,
  aColumn: usize,
  b: usize,
  bRow: usize,
  bColumn: usize,
  c: usize,
  stride: usize,
  lowerOnly: bool,
): void {
  if (
    <f64> m * <f64> n * <f64> k >= FEWEST_OFFERED &&
    nativeMultiply(m, n, k, factor, a, aRow, aColumn, b, bRow, bColumn, c, stride, lowerOnly)
  ) return;
  for (let p: usize = 0; p < k; p += DEPTH) {
    const depth = min(DEPTH, k - p);
    for (let j: usize = 0; j < n; j += SLAB_COLUMNS) {
      const columns = min(SLAB_COLUMNS, n - j);
      pack(columns, depth, b + p * bRow + j * bColumn, bColumn, bRow, packedB);
      for (let i: usize = lowerOnly ? j : 0; i < m; i += SLAB_ROWS) {
        const rows = min(SLAB_ROWS, m - i);
        pack(rows, depth, a + i * aRow + p * aColumn, aRow, aColumn, packedA);
        const diagonal = <isize> (lowerOnly ? i - j : columns);
        addSlabs(rows, columns, depth, factor, c + i * stride + (j << 3), stride, diagonal);
      }
    }
  }
}

/** The lower triangle of C += factor·A·Aᵀ, for A of n×k. Entries above it may change too. */
export function rankUpdate(
  n: usize,
  k: usize,
  factor: f64,
  a: usize,
  aStride: usize,
  c: usize,
  stride: usize,
): void {
  multiply(n, n, k, factor, a, aStride, 8, a, 8, aStride, c, stride, true);
}
