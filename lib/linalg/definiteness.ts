import { type Address, type Arena, rowStride } from "./arena.ts";
import type { SparseSymmetric } from "./sparse_symmetric.ts";
import type { Vector } from "./vector.ts";

/** The blocked factorisation does about this many times the work of the row-wise one in the same time. */
const BLOCKED_ADVANTAGE = 3;

/** Tells by Cholesky's factorisation whether a spectrum lies below a bound. */
export class Definiteness {
  readonly #firsts: Address;

  /** `room` is an eigensolver's, for matrices of `capacity` rows. */
  constructor(readonly arena: Arena, capacity: number, readonly room: Vector) {
    this.#firsts = arena.indices(capacity);
  }

  /** Whether every eigenvalue of factor·matrix is less than `bound`, up to rounding. */
  isBelow(matrix: SparseSymmetric, factor: number, bound: number): boolean {
    const { kernels, f64, u32 } = this.arena, { size } = matrix;
    const square = this.room.address, stride = rowStride(size);
    matrix.scatter(-factor, square, stride);
    let envelopeWork = 0;
    for (let i = 0, p = matrix.columnsAddress >>> 2; i < size; i++, p++) {
      f64[((square + i * stride) >>> 3) + i] += bound;
      u32[(this.#firsts >>> 2) + i] = u32[p];
      envelopeWork += (i - u32[p]) * (i - u32[p]);
      while (u32[p] < i) p++;
    }
    const factored = BLOCKED_ADVANTAGE * envelopeWork < size * size * size / 3
      ? kernels.choleskyByRows(size, square, stride, 0, this.#firsts)
      : kernels.cholesky(size, square, stride, 0);
    return factored === 1;
  }
}
