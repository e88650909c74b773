import { type Address, type Arena, rowStride } from "./arena.ts";
import type { Vector } from "./vector.ts";

const BATCH = 64;

/** The dense end of a factorisation: a positive definite block, then a negative definite one. */
export class DenseTail {
  readonly #stride: number;
  readonly #matrix: Address;
  readonly #vector: Vector;
  readonly #batch: Address;
  #batched = 0;
  #batchSign = 1;

  constructor(readonly arena: Arena, readonly size: number, readonly positives: number) {
    this.#stride = rowStride(size);
    this.#matrix = arena.doubles(size * this.#stride / 8);
    this.#vector = arena.vector(size);
    this.#batch = arena.doubles(BATCH * size);
  }

  clear(): void {
    for (let i = 0; i < this.size; i++) this.arena.clear(this.#matrix + i * this.#stride, i + 1);
  }

  /** The index in `arena.f64` at which a row starts. */
  row(i: number): number {
    return (this.#matrix + i * this.#stride) >>> 3;
  }

  /** Adds weight·v·vᵀ, where v has values[p] at places[p] − offset, for p from `from` up to `to`. */
  addOuter(
    places: Int32Array,
    offset: number,
    values: Float64Array,
    from: number,
    to: number,
    weight: number,
  ): void {
    const { f64 } = this.arena, { size } = this;
    if (4 * (to - from) < size || size < 16) {
      for (let p = from; p < to; p++) {
        const row = this.row(places[p] - offset) - offset, own = weight * values[p];
        for (let q = from; q <= p; q++) f64[row + places[q]] += own * values[q];
      }
      return;
    }
    if (this.#batched === BATCH || Math.sign(weight) !== this.#batchSign) this.#flush();
    this.#batchSign = Math.sign(weight);
    const start = this.#batch + 8 * size * this.#batched++, root = Math.sqrt(Math.abs(weight));
    this.arena.clear(start, size);
    for (let p = from; p < to; p++) f64[(start >>> 3) + places[p] - offset] = root * values[p];
  }

  /** Factors in place. `floorOf(i, gained)` is added to pivot i, whose size grew by `gained` here. */
  factor(floorOf: (i: number, gained: number) => number): void {
    this.#flush();
    const { kernels, f64 } = this.arena, { size, positives } = this, stride = this.#stride;
    const floors = this.#vector.address,
      below = this.#matrix + positives * stride,
      corner = below + 8 * positives;
    for (let i = 0; i < positives; i++) f64[(floors >>> 3) + i] = floorOf(i, 0);
    kernels.cholesky(positives, this.#matrix, stride, floors);
    kernels.solveRows(positives, this.#matrix, stride, size - positives, below, stride);
    for (let i = 0; i < size - positives; i++) {
      const row = below + i * stride, own = corner + i * stride;
      f64[(floors >>> 3) + i] = floorOf(positives + i, kernels.dot(positives, row, row));
      kernels.copyScaled(i + 1, -1, own, own);
    }
    kernels.rankUpdate(size - positives, positives, 1, below, stride, corner, stride);
    kernels.cholesky(size - positives, corner, stride, floors);
  }

  solve(vector: Float64Array): void {
    const { arena, size, positives } = this,
      { kernels } = arena,
      at = this.#vector.address,
      negatives = at + 8 * positives;
    this.#vector.write(vector);
    kernels.solveLower(size, this.#matrix, this.#stride, at);
    kernels.copyScaled(size - positives, -1, negatives, negatives);
    kernels.solveLowerTransposed(size, this.#matrix, this.#stride, at);
    this.#vector.read(vector);
  }

  #flush(): void {
    const { size } = this, rows = this.#batch, step = 8 * size, sign = this.#batchSign;
    this.arena.kernels.multiply(
      size,
      size,
      this.#batched,
      sign,
      rows,
      8,
      step,
      rows,
      step,
      8,
      this.#matrix,
      this.#stride,
      true,
    );
    this.#batched = 0;
  }
}
