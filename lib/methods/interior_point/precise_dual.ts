import { type Precise, PreciseVector } from "../../linalg/precise_vector.ts";
import type { DualPoint } from "../../problem/multipliers.ts";
import { CarefulSum } from "../../verify/careful_sum.ts";
import type { Slot } from "../scaled_space/scaled_space.ts";
import type { Column, EliminatedOperator } from "./eliminated_operator.ts";
import type { ScaledProblem } from "../scaling/scaled_problem.ts";

/** A dual point in double-double: a factor for each matrix cone, and a number for each scalar row. */
export class PreciseDual {
  /** Laid out as a vector of the scaled space. */
  readonly factors: PreciseVector;
  /** The point itself, to pair with the operator's columns. Its cost entry is 1. */
  readonly #paired: Column;
  readonly #residual: PreciseVector;

  constructor(readonly data: EliminatedOperator, readonly scaled: ScaledProblem, length: number) {
    this.factors = PreciseVector.zeros(data.arena, length);
    this.#paired = data.newColumn(scaled.costs.length);
    this.#paired.cost.set(0, 1);
    this.#residual = PreciseVector.zeros(data.arena, data.free.length);
  }

  /** 𝒜*Y + c along each free direction. It is overwritten by the next call. */
  residual(): PreciseVector {
    this.#multiplyOut();
    this.data.free.forEach(({ column }, j) =>
      this.#residual.set(j, ...column.whole.dot(this.#paired.whole))
    );
    return this.#residual;
  }

  /** The point for the problem's own blocks. Every scale on the way is a power of two. */
  original(pieces: readonly Slot[]): DualPoint {
    const { problem: { blocks }, data: { layout, rowScale }, dualScale } = this.scaled;
    const [high, low] = [0, 1].map(() => blocks.map(({ size }) => new Array<Float64Array>(size)));
    this.#multiplyOut();
    this.data.completeDual(this.#paired);
    let row = 0, equality = 0;
    layout.pieces.forEach(({ kind, block, members }, k) =>
      members.forEach((member, i) => {
        const width = kind === "matrix" ? members.length : 1,
          scale = rowScale[row++] * Math.sqrt(dualScale);
        const own = kind === "equalities"
          ? this.#paired.equalities.part(equality++, 1)
          : this.factors.part(pieces[k].offset + i * width, width);
        // A lone row of a matrix block was solved as an inequality, but is stored as a factor.
        const isFactor = blocks[block].kind === "matrix";
        const parts = isFactor && kind !== "matrix"
          ? rootOf(own.get(0))
          : [own.highs(), own.lows()];
        [high[block][member], low[block][member]] = parts.map((part) =>
          part.map((entry) => entry * (isFactor ? scale : scale * scale))
        );
      })
    );
    return { high, low };
  }

  #multiplyOut(): void {
    const { cones } = this.#paired;
    for (const { piece: { kind, size, offset }, at } of this.data.cones) {
      if (kind !== "matrix") cones.part(at, size).copy(this.factors.part(offset, size));
      for (let i = 0, p = at; kind === "matrix" && i < size; i++) {
        for (let j = 0; j <= i; j++) {
          const [high, low] = this.factors.part(offset + i * size, size).dot(
            this.factors.part(offset + j * size, size),
          );
          cones.set(p++, i === j ? high : 2 * high, i === j ? low : 2 * low);
        }
      }
    }
  }
}

function rootOf([high, low]: Precise): Float64Array[] {
  const root = Math.sqrt(high), miss = new CarefulSum(), sum = new CarefulSum();
  miss.addPrecise(high, low, 1, 0);
  miss.add(-root, root);
  sum.addPrecise(root, miss.value / (2 * root), 1, 0);
  return [Float64Array.of(sum.value), Float64Array.of(sum.low)];
}
