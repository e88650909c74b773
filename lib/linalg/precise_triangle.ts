// Lower triangles of n rows in double-double, stored row after row.
import { negated, over, plus, rootOf } from "./precise.ts";
import type { PreciseVector } from "./precise_vector.ts";
import { triangleCount } from "./triangle_count.ts";

function rowOfTriangle(triangle: PreciseVector, i: number): PreciseVector {
  return triangle.part(triangleCount(i), i + 1);
}

/** Overwrites a symmetric matrix with Cholesky's factor. It has NaN if there is none. */
export function factorTriangle(n: number, triangle: PreciseVector): void {
  for (let i = 0; i < n; i++) {
    const row = rowOfTriangle(triangle, i);
    for (let j = 0; j <= i; j++) {
      const other = rowOfTriangle(triangle, j);
      const left = plus(row.get(j), negated(row.part(0, j).dot(other)));
      row.set(j, ...i === j ? rootOf(left) : over(left, other.get(j)));
    }
  }
}

/** out = a·b */
export function multiplyTriangles(
  n: number,
  [a, b]: readonly [PreciseVector, PreciseVector],
  out: PreciseVector,
): void {
  out.clear();
  for (let i = 0; i < n; i++) {
    const first = triangleCount(i);
    for (let p = 0; p <= i; p++) {
      out.part(first, p + 1).addScaled(a.get(first + p), rowOfTriangle(b, p));
    }
  }
}
