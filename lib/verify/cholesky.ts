// The verifier's own Cholesky factorisation. Every sum runs from the first column to the last, which
// the closer of its two error bounds relies on.
import { innerOfRows } from "../problem/multipliers.ts";
import { UNDERFLOW } from "./thresholds.ts";

/** A tile of three by three sums, which is as many as fit in a processor's registers. */
export const TILE = 3;

/** Takes off `sums` the products of the rows that start at `left` with those that start at `right`. */
export function subtractProducts(
  a: Float64Array,
  left: Int32Array,
  right: Int32Array,
  depth: number,
  sums: Float64Array,
): void {
  const i0 = left[0], i1 = left[1], i2 = left[2], j0 = right[0], j1 = right[1], j2 = right[2];
  let s0 = sums[0], s1 = sums[1], s2 = sums[2], s3 = sums[3], s4 = sums[4];
  let s5 = sums[5], s6 = sums[6], s7 = sums[7], s8 = sums[8];
  for (let k = 0; k < depth; k++) {
    const u = a[j0 + k], v = a[j1 + k], w = a[j2 + k];
    let own = a[i0 + k];
    s0 -= own * u, s1 -= own * v, s2 -= own * w;
    own = a[i1 + k];
    s3 -= own * u, s4 -= own * v, s5 -= own * w;
    own = a[i2 + k];
    s6 -= own * u, s7 -= own * v, s8 -= own * w;
  }
  sums[0] = s0, sums[1] = s1, sums[2] = s2, sums[3] = s3, sums[4] = s4;
  sums[5] = s5, sums[6] = s6, sums[7] = s7, sums[8] = s8;
}

/** Where a tile's rows start. Those from `end` on repeat the last one. */
export function aim(starts: Int32Array, first: number, end: number, width: number): void {
  for (let r = 0; r < TILE; r++) starts[r] = Math.min(first + r, end - 1) * width;
}

const left = new Int32Array(TILE),
  right = new Int32Array(TILE),
  sums = new Float64Array(TILE * TILE);

/**
 * Factors in place the lower triangle of a square of `size` rows, and any further rows below it.
 * False if a pivot is not positive.
 */
export function factors(size: number, matrix: Float64Array): boolean {
  const height = matrix.length / size;
  for (let top = 0; top < height; top += TILE) {
    aim(left, top, height, size);
    for (let first = 0; first <= top && first < size; first += TILE) {
      const columns = Math.min(TILE, size - first);
      aim(right, first, size, size);
      for (let r = 0; r < TILE; r++) {
        for (let c = 0; c < columns; c++) sums[TILE * r + c] = matrix[left[r] + first + c];
      }
      subtractProducts(matrix, left, right, first, sums);
      for (let r = 0; r < TILE && top + r < height; r++) {
        for (let c = 0, j = first; c < columns && j <= top + r; c++, j++) {
          let sum = sums[TILE * r + c];
          for (let k = first; k < j; k++) sum -= matrix[left[r] + k] * matrix[right[c] + k];
          if (j === top + r && !(sum > 0)) return false;
          matrix[left[r] + j] = j === top + r ? Math.sqrt(sum) : sum / matrix[right[c] + j];
        }
      }
    }
  }
  return true;
}

/**
 * More than the backward error on a unit diagonal, where no row of the factor has over `longest`
 * entries (Rump, "Verification of positive definiteness", 2006).
 */
export function backwardError(size: number, longest: number = size): number {
  return (size + 4) * (longest + 4) * Number.EPSILON;
}

/** A little more than one rounding can change. */
const ROUNDOFF = 0.51 * Number.EPSILON;

/** Whether a matrix still has a factor when it is lowered by that factor's own error, which `roundingsOf` counts in roundings. */
export function factorsWithinError<Factor>(
  factorLoweredBy: (allowance: number) => Factor | false,
  roundingsOf: (factor: Factor) => number,
): boolean {
  for (let tries = 0, allowance = 0; tries < 2; tries++) {
    const factor = factorLoweredBy(allowance);
    if (!factor) return false;
    const error = roundingsOf(factor);
    if (ROUNDOFF * error <= allowance) return true;
    allowance = 1.1 * ROUNDOFF * error;
  }
  return false;
}

/** The factor of a lower triangle with this on its diagonal, if it has one. */
function factorWith(size: number, matrix: Float64Array, diagonal: number): Float64Array | false {
  const factor = matrix.slice();
  for (let i = 0; i < size; i++) factor[i * size + i] = diagonal;
  return factors(size, factor) && factor;
}

/** True only if every eigenvalue is certainly above `bound`, for a lower triangle with a unit diagonal. */
export function provedAbove(size: number, matrix: Float64Array, bound: number): boolean {
  return factorWith(size, matrix, 1 - bound - backwardError(size)) !== false;
}

/**
 * The same, with the error read off the factor: a product in column j is rounded j + 2 times
 * (Higham, "Accuracy and Stability of Numerical Algorithms", Lemma 8.2), and three more cover the
 * scaling and the shift. That is far less where the first columns hold nearly all of the matrix.
 */
export function provedCloselyAbove(size: number, matrix: Float64Array, bound: number): boolean {
  return factorsWithinError(
    (allowance) => factorWith(size, matrix, 1 - bound - allowance),
    (factor) => {
      let error = 0;
      for (let i = 0; i < size; i++) {
        for (let j = 0, at = i * size; j <= i; j++, at++) {
          error += (j + 5) * factor[at] * factor[at];
        }
      }
      return error;
    },
  );
}

/** True only if V·Vᵀ, for the V with these rows, certainly lies above the diagonal matrix of `floors`. */
export function provedGramAbove(rows: readonly Float64Array[], floors: readonly number[]): boolean {
  const size = rows.length, width = rows.reduce((most, { length }) => Math.max(most, length), 0);
  const units = new Float64Array(size * width),
    gram = new Float64Array(size * size),
    depths = new Int32Array(size);
  let bound = 0;
  for (const [i, row] of rows.entries()) {
    const square = innerOfRows(row, row), root = Math.sqrt(square);
    if (!(square > UNDERFLOW && square < Infinity)) return false;
    for (let k = 0; k < row.length; k++) {
      if ((units[i * width + k] = row[k] / root) !== 0) depths[i] = k + 1;
    }
    bound = Math.max(bound, floors[i] / square);
  }
  for (let top = 0; top < size; top += TILE) {
    aim(left, top, size, width);
    for (let first = 0; first <= top; first += TILE) {
      aim(right, first, size, width);
      subtractProducts(
        units,
        left,
        right,
        Math.max(...depths.subarray(first, first + TILE)),
        sums.fill(0),
      );
      for (let i = top; i < Math.min(top + TILE, size); i++) {
        for (let j = first; j < Math.min(first + TILE, i); j++) {
          gram[i * size + j] = -sums[TILE * (i - top) + j - first];
        }
      }
    }
  }
  // Each entry, those of the unit diagonal too, is off by less than width + 4 roundings.
  return provedAbove(size, gram, 1.01 * bound + size * (width + 4) * ROUNDOFF);
}
