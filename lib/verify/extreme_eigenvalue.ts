// One eigenvalue of a dense matrix, several times faster than a library that finds every vector too.
import { triangleCount } from "../linalg/triangle_count.ts";

/** Householder's reduction of a packed lower triangle, from the last row up. It overwrites the matrix. */
function tridiagonal(
  size: number,
  a: Float64Array,
): { diagonal: Float64Array; squares: Float64Array } {
  const diagonal = new Float64Array(size),
    squares = new Float64Array(size),
    w = new Float64Array(size);
  for (let k = size - 1; k >= 0; k--) {
    const v = a.subarray(triangleCount(k), triangleCount(k) + k);
    const square = squares[k] = v.reduce((sum, entry) => sum + entry * entry, 0);
    diagonal[k] = a[triangleCount(k) + k];
    if (k < 2 || square < 1e-200) continue;
    const length = Math.sqrt(square), half = square + length * Math.abs(v[k - 1]);
    v[k - 1] += v[k - 1] < 0 ? -length : length;
    let along = 0;
    for (let i = 0, at = 0; i < k; at += ++i) {
      const own = v[i];
      let sum = a[at + i] * own;
      for (let j = 0; j < i; j++) {
        sum += a[at + j] * v[j];
        w[j] += a[at + j] * own;
      }
      w[i] = sum;
    }
    for (let i = 0; i < k; i++) along += (w[i] /= half) * v[i];
    for (let i = 0; i < k; i++) w[i] -= along / (2 * half) * v[i];
    for (let i = 0, at = 0; i < k; at += ++i) {
      const vi = v[i], wi = w[i];
      for (let j = 0; j <= i; j++) a[at + j] -= vi * w[j] + wi * v[j];
    }
  }
  return { diagonal, squares };
}

/** The top eigenvalue of `sign` times a symmetric matrix, given as its lower triangle row by row. */
export function extremeEigenvalue(size: number, triangle: Float64Array, sign: 1 | -1): number {
  const scale = triangle.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  if (scale === 0) return 0;
  const { diagonal, squares } = tridiagonal(size, triangle.map((entry) => sign * entry / scale));
  return scale * topOfTridiagonal(diagonal, squares, size + 1);
}

/** By bisection within ±`radius`. squares[i] is that of the entry between rows i − 1 and i. */
export function topOfTridiagonal(
  diagonal: ArrayLike<number>,
  squares: ArrayLike<number>,
  radius: number,
): number {
  let low = -radius, high = radius;
  for (let halvings = 0; halvings < 90; halvings++) {
    const middle = (low + high) / 2;
    let pivot = 1;
    for (let i = 0; i < diagonal.length && pivot > 0; i++) {
      pivot = middle - diagonal[i] - squares[i] / pivot;
    }
    if (pivot > 0) high = middle;
    else low = middle;
  }
  return low;
}
