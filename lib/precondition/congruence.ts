import { addScaled, norm } from "../linalg/arrays.ts";
import { triangleCount } from "../linalg/triangle_count.ts";

/** A piece's W: a scale for each row, and then for a matrix piece perhaps a full matrix, row by row. */
export class Congruence {
  constructor(readonly scales: Float64Array, readonly full?: Float64Array) {}

  /** The square of a bound on the norm of W⁻¹, given the inverse of `full`. */
  inverseSquare(inverse?: Float64Array): number {
    const { scales } = this, { length } = scales;
    const size = inverse
      ? norm(inverse.map((entry, p) => entry / scales[p % length]))
      : scales.reduce((most, scale) => Math.max(most, 1 / scale), 0);
    return size * size;
  }

  /** The rows of W·V. A short row of V ends in zeros. */
  times(rows: readonly Float64Array[]): Float64Array[] {
    const { scales, full } = this,
      width = rows.reduce((most, row) => Math.max(most, row.length), 0);
    return rows.map((own, i) => {
      if (!full) return Float64Array.from(own, (entry) => scales[i] * entry);
      const sum = new Float64Array(width);
      rows.forEach((row, k) =>
        addScaled(sum.subarray(0, row.length), scales[i] * full[i * rows.length + k], row)
      );
      return sum;
    });
  }

  /** The lower triangle of W·M·Wᵀ. */
  around(at: (i: number, j: number) => number): Float64Array {
    const { length } = this.scales, indices = [...this.scales.keys()];
    const half = this.times(indices.map((i) => Float64Array.from(indices, (j) => at(i, j))));
    const whole = this.times(indices.map((j) => Float64Array.from(half, (row) => row[j])));
    const triangle = new Float64Array(triangleCount(length));
    whole.forEach((row, i) => triangle.set(row.subarray(0, i + 1), triangleCount(i)));
    return triangle;
  }

  /** The transpose of `full` alone. */
  get transposed(): Congruence {
    const { scales, full } = this, { length } = scales;
    return new Congruence(
      scales.map(() => 1),
      full?.map((_, p) => full[p % length * length + Math.floor(p / length)]),
    );
  }
}
