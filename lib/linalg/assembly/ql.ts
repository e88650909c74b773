// @ts-nocheck: AssemblyScript, which its own compiler checks.
// The implicit QL iteration with Wilkinson's shift. Its rotations are logged, not accumulated, so
// that only the eigenvectors that turn out to be wanted are ever formed.
//
// The log is a stack of 16-byte records: a sweep's (cosine, sine) pairs, then its first and last row.
import { get, set } from "./lanes.ts";

// Below this, a sum of squares has lost digits to underflow and would give a skewed rotation.
const SMALLEST_SQUARE = 1e-280;

/** A bound on the norm of a tridiagonal matrix, by its largest row sum. */
export function tridiagonalNorm(n: usize, d: usize, e: usize): f64 {
  let norm: f64 = 0, previous: f64 = 0;
  for (let i: usize = 0; i < n; i++) {
    const next = i + 1 < n ? abs(get(e, i)) : 0;
    const sum = abs(get(d, i)) + previous + next;
    if (sum > norm) norm = sum;
    previous = next;
  }
  return norm;
}

/** Chases one bulge from row `last` up to row `first`, and returns the new top of the log. */
function sweep(first: usize, last: usize, d: usize, e: usize, log: usize): usize {
  const coupling = get(e, first), gap = (get(d, first + 1) - get(d, first)) / (2 * coupling);
  let g = get(d, last) - get(d, first) + coupling / (gap + copysign(sqrt(gap * gap + 1), gap));
  let f = get(e, last - 1), b = f, moved: f64 = 0;
  let i = last;
  for (; i > first; i--, log += 16) {
    const square = f * f + g * g;
    if (square < SMALLEST_SQUARE) break;
    // The root and the reciprocal run side by side: their latency is what this loop costs.
    const length = sqrt(square), inverse = 1 / square;
    const sine = f * inverse * length, cosine = g * inverse * length;
    const lower = get(d, i) - moved;
    const mixed = (get(d, i - 1) - lower) * f + 2 * b * g;
    moved = f * mixed * inverse;
    g = g * mixed * inverse - b;
    set(d, i, lower + moved);
    set(e, i, length);
    store<f64>(log, cosine);
    store<f64>(log, sine, 8);
    const next = i > 1 ? get(e, i - 2) : 0;
    f = sine * next;
    b = cosine * next;
  }
  set(d, i, get(d, i) - moved);
  set(e, i, i == first ? g : 0);
  set(e, last, 0);
  store<u32>(log, i);
  store<u32>(log, last, 4);
  return log + 16;
}

/**
 * Overwrites `d` with the eigenvalues, in no order. `logTops[j]` receives the top of the log at the
 * time that eigenvalue j converged. False if `capacity` records did not suffice.
 */
export function diagonalize(
  n: usize,
  d: usize,
  e: usize,
  log: usize,
  capacity: usize,
  logTops: usize,
): bool {
  const negligible = 0.5 * f64.EPSILON * tridiagonalNorm(n, d, e);
  const limit = log + ((capacity - n) << 4);
  for (let first: usize = 0; first < n; first++) {
    while (true) {
      let last = first;
      while (last + 1 < n && abs(get(e, last)) > negligible) last++;
      if (last == first) break;
      if (log > limit) return false;
      log = sweep(first, last, d, e, log);
    }
    store<u32>(logTops + (first << 2), log);
  }
  return true;
}
