import type { Arena } from "./arena.ts";
import { PreciseVector } from "./precise_vector.ts";

/**
 * A = Q·R in double-double, by modified Gram-Schmidt. Fill `columns` with A; `factor` leaves Q
 * there. Unlike a Cholesky factor of AᵀA, this does not square the condition.
 */
export class PreciseQr {
  readonly columns: readonly PreciseVector[];
  /** Whether a column was found to depend on those before it. Such a one is zero in Q. */
  readonly dependent: Uint8Array;
  /** R by columns, above the diagonal. */
  readonly #upper: readonly PreciseVector[];
  readonly #inverseDiagonal: PreciseVector;
  readonly #one: PreciseVector;

  constructor(arena: Arena, rows: number, count: number) {
    this.columns = Array.from({ length: count }, () => PreciseVector.zeros(arena, rows));
    this.#one = PreciseVector.zeros(arena, 1).write([1]);
    this.dependent = new Uint8Array(count);
    this.#upper = Array.from({ length: count }, (_, j) => PreciseVector.zeros(arena, j));
    this.#inverseDiagonal = PreciseVector.zeros(arena, count);
  }

  /** A column counts as dependent if no more than the share `cut` of its length is its own. */
  factor(cut: number): void {
    const { columns, dependent } = this;
    columns.forEach((column, j) => {
      const upper = this.#upper[j].clear(), before = Math.sqrt(column.dot(column)[0]);
      for (let i = 0; i < j && before > 0; i++) {
        if (dependent[i]) continue;
        const along = columns[i].dot(column);
        upper.set(i, ...along);
        column.subtractScaled(along, columns[i]);
      }
      const length = Math.sqrt(column.dot(column)[0]);
      dependent[j] = Number(!(length > cut * before));
      // The length has 16 digits, and a second pass gives it the rest.
      let inverse = [dependent[j] ? 0 : 1 / length, 0] as [number, number];
      column.scale(inverse);
      if (!dependent[j]) {
        const [high, low] = column.dot(column), excess = (high - 1 + low) / 2;
        column.scale([1, -excess]);
        inverse = [inverse[0], -excess * inverse[0]];
      }
      this.#inverseDiagonal.set(j, ...inverse);
    });
  }

  /** x = R⁻¹·x, with 0 for the dependent columns. */
  solve(x: PreciseVector): PreciseVector {
    for (let j = this.columns.length - 1; j >= 0; j--) {
      const entry = x.part(j, 1).scale(this.#inverseDiagonal.get(j)).get(0);
      x.part(0, j).subtractScaled(entry, this.#upper[j]);
    }
    return x;
  }

  /** x = R⁻ᵀ·x, likewise. What is left of an entry counts as 0 if it is within `noise`. */
  solveTransposed(x: PreciseVector, noise = 0): PreciseVector {
    this.#upper.forEach((upper, j) => {
      const entry = x.part(j, 1);
      entry.subtractScaled(upper.dot(x), this.#one);
      entry.scale(Math.abs(entry.high(0)) > noise ? this.#inverseDiagonal.get(j) : 0);
    });
    return x;
  }
}
