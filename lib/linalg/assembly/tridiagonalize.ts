// @ts-nocheck: AssemblyScript, which its own compiler checks.
// Householder reduction from the last row up. Each step's rank-two update is delayed and applied
// during the next step's matrix-vector product, so that the matrix is swept once a step.
import { add, get, laneSum, laneSums, mul, set, splat, sub } from "./lanes.ts";

// The four working vectors are interleaved by pairs of entries, so that one pointer serves them:
// the pending update is v·wᵀ + w·vᵀ, the new reflector is u, and p collects A·u.
const V = 0, W = 16, U = 32, P = 48, PAIR = 64;

// The matrix is scaled to 1, so a tail this small is far below its rounding error.
const NEGLIGIBLE_SQUARE = 1e-100;

function entryAddress(work: usize, index: usize): usize {
  return work + (index >> 1) * PAIR + ((index & 1) << 3);
}

/** Applies the pending update to the leading `pairs` pairs of rows, and sets p = A·u. */
function updateAndMultiply(pairs: usize, a: usize, stride: usize, work: usize): void {
  for (let own = work; own < work + pairs * PAIR; own += PAIR, a += 2 * stride) {
    const v0 = v128.load64_splat(own, V), v1 = v128.load64_splat(own, V + 8);
    const w0 = v128.load64_splat(own, W), w1 = v128.load64_splat(own, W + 8);
    const u0 = v128.load64_splat(own, U), u1 = v128.load64_splat(own, U + 8);
    let sum0 = splat(0), sum1 = splat(0);
    let row0 = a, row1 = a + stride;
    for (let column = work; column < own; column += PAIR, row0 += 16, row1 += 16) {
      const v = v128.load(column, V), w = v128.load(column, W);
      const a0 = sub(v128.load(row0), add(mul(v0, w), mul(w0, v)));
      v128.store(row0, a0);
      const a1 = sub(v128.load(row1), add(mul(v1, w), mul(w1, v)));
      v128.store(row1, a1);
      const u = v128.load(column, U);
      sum0 = add(sum0, mul(a0, u));
      sum1 = add(sum1, mul(a1, u));
      v128.store(column, add(v128.load(column, P), add(mul(a0, u0), mul(a1, u1))), P);
    }
    // The 2×2 block on the diagonal is stored in full, so it adds to its own rows only.
    const v = v128.load(own, V), w = v128.load(own, W), u = v128.load(own, U);
    const a0 = sub(v128.load(row0), add(mul(v0, w), mul(w0, v)));
    const a1 = sub(v128.load(row1), add(mul(v1, w), mul(w1, v)));
    v128.store(row0, a0);
    v128.store(row1, a1);
    v128.store(own, laneSums(add(sum0, mul(a0, u)), add(sum1, mul(a1, u))), P);
  }
}

/** Applies the pending update to row `i`, and takes that row out of the update. */
function updateRow(i: usize, row: usize, work: usize): void {
  const own = entryAddress(work, i);
  const v = v128.load64_splat(own, V), w = v128.load64_splat(own, W);
  for (let column = work; column <= own; column += PAIR, row += 16) {
    const change = add(mul(v, v128.load(column, W)), mul(w, v128.load(column, V)));
    v128.store(row, sub(v128.load(row), change));
  }
  store<f64>(own, 0, V);
  store<f64>(own, 0, W);
}

/** Copies a row into u, and returns its sum of squares. */
function loadReflector(pairs: usize, row: usize, work: usize): f64 {
  let squares = splat(0);
  for (let column = work; column < work + pairs * PAIR; column += PAIR, row += 16) {
    const u = v128.load(row);
    v128.store(column, u, U);
    squares = add(squares, mul(u, u));
  }
  return laneSum(squares);
}

/** Turns u and p into the next pending update. */
function prepareUpdate(pairs: usize, tau: f64, work: usize): void {
  const end = work + pairs * PAIR;
  let product = splat(0);
  for (let column = work; column < end; column += PAIR) {
    product = add(product, mul(v128.load(column, U), v128.load(column, P)));
  }
  const taus = splat(tau), along = splat(0.5 * tau * laneSum(product));
  for (let column = work; column < end; column += PAIR) {
    const u = v128.load(column, U);
    v128.store(column, u, V);
    v128.store(column, mul(taus, sub(v128.load(column, P), mul(along, u))), W);
  }
}

/**
 * Reduces the lower triangle of `a` to diagonal `d` and off-diagonal `e`. Row i is left holding
 * the vector u of the reflector I − tau[i]·u·uᵀ. `a` has an even number of rows and columns, padded
 * with zeros, and `work` holds 4(n + 1) doubles.
 */
export function tridiagonalize(
  n: usize,
  a: usize,
  stride: usize,
  d: usize,
  e: usize,
  tau: usize,
  work: usize,
): void {
  for (let i: usize = 0; i < n; i += 2) {
    set(a + i * stride, i + 1, get(a + (i + 1) * stride, i));
    v128.store(entryAddress(work, i), splat(0), V);
    v128.store(entryAddress(work, i), splat(0), W);
  }
  for (let i = n - 1; i > 0; i--) {
    const row = a + i * stride, pairs = (i + 1) >> 1;
    updateRow(i, row, work);
    const last = get(row, i - 1);
    set(d, i, get(row, i));
    v128.store(row + ((i - 1) << 3), splat(0));
    const tail = loadReflector(pairs, row, work);
    let kept = last, factor: f64 = 0;
    if (tail > NEGLIGIBLE_SQUARE) {
      const square = tail + last * last;
      kept = -copysign(sqrt(square), last);
      factor = 1 / (square - kept * last);
      set(row, i - 1, last - kept);
      store<f64>(entryAddress(work, i - 1), last - kept, U);
    }
    set(e, i - 1, kept);
    set(tau, i, factor);
    updateAndMultiply(pairs, a, stride, work);
    prepareUpdate(pairs, factor, work);
  }
  set(d, 0, get(a, 0));
  set(e, n - 1, 0);
}
