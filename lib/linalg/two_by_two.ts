import type { Vector } from "./vector.ts";

/** The eigenvalues of a symmetric 2×2 matrix and its top vector, in closed form. */
export class TwoByTwo {
  top = 0;
  bottom = 0;
  /** The top unit vector. The other one is (−sine, cosine). */
  cosine = 1;
  sine = 0;

  /** Decomposes the matrix whose lower triangle is `entries`. */
  decompose(entries: Vector): void {
    const first = entries.get(0), coupling = entries.get(1), last = entries.get(2);
    // Jacobi's rotation: of an entry it squares only a ratio, whose overflow is harmless.
    const ratio = (first / 2 - last / 2) / coupling;
    const tangent = coupling === 0
      ? 0
      : (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
    const cosine = 1 / Math.sqrt(1 + tangent * tangent), sine = tangent * cosine;
    const upper = first + tangent * coupling, lower = last - tangent * coupling;
    this.top = Math.max(upper, lower);
    this.bottom = Math.min(upper, lower);
    this.cosine = upper >= lower ? cosine : -sine;
    this.sine = upper >= lower ? sine : cosine;
  }

  /** Writes the projection on the positive semidefinite cone over the matrix last decomposed. */
  project(entries: Vector): void {
    if (this.bottom >= 0) return;
    const weight = Math.max(this.top, 0);
    entries.set(0, weight * this.cosine * this.cosine);
    entries.set(1, weight * this.cosine * this.sine);
    entries.set(2, weight * this.sine * this.sine);
  }
}
