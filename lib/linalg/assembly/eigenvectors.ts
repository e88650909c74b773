// @ts-nocheck: AssemblyScript, which its own compiler checks.
// Eigenvectors as products of the logged rotations and the reflectors, and so orthogonal however
// the eigenvalues cluster. Eight are formed at a time, in a panel that stays in the first cache.
import { add, get, getIndex, mul, set, splat, sub } from "./lanes.ts";
import { addScaled, dot } from "./vector.ts";

const WIDTH: usize = 8, ROW: usize = 64;

/** Applies the log's sweeps to a panel, latest first. */
function replayRotations(panel: usize, log: usize, top: usize): void {
  while (top > log) {
    top -= 16;
    let row = panel + load<u32>(top) * ROW;
    const end = panel + load<u32>(top, 4) * ROW;
    let x0 = v128.load(row), x1 = v128.load(row, 16);
    let x2 = v128.load(row, 32), x3 = v128.load(row, 48);
    for (; row < end; row += ROW) {
      top -= 16;
      const c = v128.load64_splat(top), s = v128.load64_splat(top, 8);
      let y = v128.load(row, 64);
      v128.store(row, add(mul(c, x0), mul(s, y)));
      x0 = sub(mul(c, y), mul(s, x0));
      y = v128.load(row, 80);
      v128.store(row, add(mul(c, x1), mul(s, y)), 16);
      x1 = sub(mul(c, y), mul(s, x1));
      y = v128.load(row, 96);
      v128.store(row, add(mul(c, x2), mul(s, y)), 32);
      x2 = sub(mul(c, y), mul(s, x2));
      y = v128.load(row, 112);
      v128.store(row, add(mul(c, x3), mul(s, y)), 48);
      x3 = sub(mul(c, y), mul(s, x3));
    }
    v128.store(row, x0);
    v128.store(row, x1, 16);
    v128.store(row, x2, 32);
    v128.store(row, x3, 48);
  }
}

/** Applies the reflectors to a panel. One pass applies one and takes the products with the next. */
function reflectPanel(n: usize, panel: usize, a: usize, stride: usize, tau: usize): void {
  let p0 = splat(0), p1 = splat(0), p2 = splat(0), p3 = splat(0);
  for (let i: usize = 1; i < n; i++) {
    const factor = splat(get(tau, i));
    const w0 = mul(factor, p0), w1 = mul(factor, p1), w2 = mul(factor, p2), w3 = mul(factor, p3);
    const end = panel + i * ROW;
    let current = a + i * stride, following = i + 1 < n ? current + stride : current;
    const head = splat(get(following, i));
    p0 = mul(head, v128.load(end));
    p1 = mul(head, v128.load(end, 16));
    p2 = mul(head, v128.load(end, 32));
    p3 = mul(head, v128.load(end, 48));
    for (let row = panel; row < end; row += ROW, current += 8, following += 8) {
      const u = v128.load64_splat(current), next = v128.load64_splat(following);
      let z = sub(v128.load(row), mul(u, w0));
      v128.store(row, z);
      p0 = add(p0, mul(next, z));
      z = sub(v128.load(row, 16), mul(u, w1));
      v128.store(row, z, 16);
      p1 = add(p1, mul(next, z));
      z = sub(v128.load(row, 32), mul(u, w2));
      v128.store(row, z, 32);
      p2 = add(p2, mul(next, z));
      z = sub(v128.load(row, 48), mul(u, w3));
      v128.store(row, z, 48);
      p3 = add(p3, mul(next, z));
    }
  }
}

/**
 * Writes eigenvector `chosen[k]`, with length `lengths[k]`, to column k of `out`. `chosen` ascends,
 * and the rows of `out` have room for `count` rounded up to a multiple of eight.
 */
export function eigenvectors(
  n: usize,
  count: usize,
  chosen: usize,
  lengths: usize,
  a: usize,
  stride: usize,
  tau: usize,
  log: usize,
  logTops: usize,
  panel: usize,
  out: usize,
  outStride: usize,
): void {
  for (let first: usize = 0; first < count; first += WIDTH) {
    const width = min(WIDTH, count - first);
    memory.fill(panel, 0, n * ROW);
    for (let k: usize = 0; k < width; k++) {
      set(panel + getIndex(chosen, first + k) * ROW, k, get(lengths, first + k));
    }
    // Sweeps made after an eigenvalue converged do not touch its vector.
    replayRotations(panel, log, getIndex(logTops, getIndex(chosen, first + width - 1)));
    reflectPanel(n, panel, a, stride, tau);
    for (let i: usize = 0; i < n; i++) {
      const from = panel + i * ROW, to = out + i * outStride + (first << 3);
      for (let at: usize = 0; at < ROW; at += 16) v128.store(to + at, v128.load(from + at));
    }
  }
}

/** Turns one eigenvector of the tridiagonal matrix into one of the matrix that was reduced. */
export function reflectVector(n: usize, vector: usize, a: usize, stride: usize, tau: usize): void {
  for (let i: usize = 2; i < n; i++) {
    const u = a + i * stride;
    addScaled(i, -get(tau, i) * dot(i, u, vector), u, vector);
  }
}
