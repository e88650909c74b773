// Gaussian elimination in double-double. It solves the equalities for some of the variables, and
// drops those that the data cannot tell from the others.
import type { Arena } from "../../../linalg/arena.ts";
import { negated, over } from "../../../linalg/precise.ts";
import { PreciseRows } from "../../../linalg/precise_rows.ts";
import { PreciseVector } from "../../../linalg/precise_vector.ts";
import { type Layout, positionsOf } from "../../../oracles/layout.ts";
import { COEFFICIENT_ROUNDING, DATA_ROUNDING } from "../../../verify/thresholds.ts";
import { DOUBLE_DOUBLE } from "../settings.ts";

/** A direction, and what 𝒜 makes of it. */
interface Column {
  /** Both parts, end to end. */
  readonly whole: PreciseVector;
  readonly image: PreciseVector;
  readonly x: PreciseVector;
  /** The largest entry that went into its image. */
  size: number;
}

export class Elimination {
  /** 𝒜 and B, by position. */
  readonly matrix: PreciseRows;
  readonly constant: PreciseVector;
  /** Independent directions that keep the equalities. */
  readonly directions: PreciseVector[] = [];
  /** The equalities that are not dependent, each with the direction that was given up to it. */
  readonly #pivots: { readonly position: number; readonly column: Column }[] = [];
  readonly #equalities: Int32Array;
  readonly #left: Column[];
  /** A point that meets the equalities, with 𝒜x − B there. */
  readonly #point: Column;

  /** The point is moved from `start` only as far as the equalities ask. */
  constructor(readonly arena: Arena, layout: Layout, start: Float64Array) {
    const { variables, starts, variable, value, constant, low } = layout,
      positions = constant.length;
    const columnAt = (x: ArrayLike<number>): Column => {
      const whole = PreciseVector.zeros(arena, positions + variables),
        image = whole.part(0, positions);
      const own = whole.part(positions, variables).write(x);
      return {
        whole,
        image: this.matrix.multiply(own, image),
        x: own,
        size: largestOf(image).size,
      };
    };
    this.matrix = new PreciseRows(arena, { starts, columns: variable }, {
      high: value,
      low: low?.value,
    });
    this.constant = PreciseVector.zeros(arena, positions).write(constant, low?.constant);
    this.#equalities = positionsOf(layout.pieces.filter(({ kind }) => kind === "equalities"));
    this.#left = Array.from(
      start,
      (_, i) => columnAt(new Float64Array(variables).fill(1, i, i + 1)),
    );
    this.#point = columnAt(start);
    this.#point.image.addScaled(-1, this.constant);
    this.#solveEqualities();
    for (let column; (column = this.#left.pop());) {
      const { size, position } = largestOf(column.image);
      if (!(size > DOUBLE_DOUBLE.independent * column.size)) continue;
      this.directions.push(column.x);
      clear(position, column, this.#left);
    }
  }

  get point(): PreciseVector {
    return this.#point.x;
  }

  /** By position: the equalities' multipliers that take a dual residual off the variables given up to them. */
  multipliersFor(residual: PreciseVector, out: PreciseVector): PreciseVector {
    const { length } = this.constant;
    out.clear().part(length, residual.length).copy(residual);
    for (const { position, column } of this.#pivots.toReversed()) {
      out.set(position, ...negated(over(column.whole.dot(out), column.image.get(position))));
    }
    return out;
  }

  #solveEqualities(): void {
    const left = this.#left, sizes = new Map<number, number>();
    const sizeAt = (position: number, { image }: Column): number => Math.abs(image.high(position));
    const noteSizes = (column: Column): void =>
      this.#equalities.forEach((p) => sizes.set(p, Math.max(sizes.get(p) ?? 0, sizeAt(p, column))));
    left.forEach(noteSizes);
    for (const p of this.#equalities) {
      const best = left.reduce(
        (most, own, j) => sizeAt(p, own) > sizeAt(p, left[most]) ? j : most,
        0,
      );
      // An equality that the earlier ones meet but for the data's last bits follows from them too.
      const isMet = sizeAt(p, this.#point) <= DATA_ROUNDING * sizes.get(p)!;
      const least = isMet ? COEFFICIENT_ROUNDING : DOUBLE_DOUBLE.independent;
      if (!left[best] || !(sizeAt(p, left[best]) > least * sizes.get(p)!)) {
        for (const { image } of left) image.set(p, 0);
        continue;
      }
      const [column] = left.splice(best, 1);
      noteSizes(column);
      this.#pivots.push({ position: p, column });
      clear(p, column, [this.#point, ...left]);
    }
  }
}

function largestOf(image: PreciseVector): { size: number; position: number } {
  let size = 0, position = 0;
  for (let p = 0; p < image.length; p++) {
    if (Math.abs(image.high(p)) > size) [size, position] = [Math.abs(image.high(p)), p];
  }
  return { size, position };
}

/** Takes multiples of the pivot off the others, so that they have 0 at a position. */
function clear(position: number, pivot: Column, others: readonly Column[]): void {
  for (const other of others) {
    if (other.image.high(position) === 0) continue;
    const share = over(other.image.get(position), pivot.image.get(position));
    other.whole.subtractScaled(share, pivot.whole);
    other.image.set(position, 0);
    other.size = Math.max(other.size, Math.abs(share[0]) * pivot.size);
  }
}
