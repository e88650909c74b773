import { type Address, type Arena, rowStride } from "./arena.ts";
import { Definiteness } from "./definiteness.ts";
import { binaryScale } from "./eigensolver.ts";
import type { SparseSymmetric } from "./sparse_symmetric.ts";
import { triangleCount } from "./triangle_count.ts";
import { uniformStream } from "./uniform_stream.ts";

/** Whether a sparse product is so much cheaper than a dense one that Lanczos can win. */
export function suitsLanczos({ size, count }: SparseSymmetric): boolean {
  return size >= 200 && count <= 0.05 * triangleCount(size);
}

/**
 * The top eigenpair of a large sparse matrix. Lanczos can settle on a lower eigenvalue without any
 * sign of it, so a pair counts only once a Cholesky factorisation shows that nothing lies above.
 * The basis is not reorthogonalised: that matters only after the top pair has converged.
 */
export class Lanczos {
  /** The unit eigenvector, after `topEigenvalue` has succeeded. */
  readonly vector: Address;
  /** The same on every call, so that the answer depends on the matrix alone. */
  readonly start: Address;
  readonly #basis: Address;
  readonly #diagonal: Address;
  readonly #offDiagonal: Address;
  readonly #ritz: Address;
  readonly #work: Address;
  readonly #definiteness: Definiteness;

  /** `square` is borrowed room for a padded matrix of `capacity` rows. */
  constructor(readonly arena: Arena, capacity: number, square: Address) {
    const uniform = uniformStream(1);
    this.vector = arena.doubles(capacity);
    this.start = arena.doublesFrom(Array.from({ length: capacity }, () => uniform() - 0.5));
    this.#basis = square;
    this.#diagonal = arena.doubles(capacity);
    this.#offDiagonal = arena.doubles(capacity);
    this.#ritz = arena.doubles(capacity);
    this.#work = arena.doubles(capacity);
    this.#definiteness = new Definiteness(arena, capacity, square);
  }

  /** The top eigenvalue, or NaN if it could not be made sure of. */
  topEigenvalue(matrix: SparseSymmetric): number {
    const { kernels } = this.arena, { size, count, columns, values } = matrix, { vector } = this;
    const scale = binaryScale(this.arena, count, values), residual = this.#work;
    // The largest entry is at least 1 once scaled, and so is the norm.
    const accuracy = size * Number.EPSILON;
    if (!this.#iterate(matrix, 1 / scale, accuracy / 2)) return NaN;
    kernels.copyScaled(size, 1 / Math.sqrt(kernels.dot(size, vector, vector)), vector, vector);
    this.arena.clear(residual, size);
    kernels.addSymmetricProduct(size, columns, values, 1 / scale, vector, residual);
    const top = kernels.dot(size, vector, residual),
      allowed = accuracy * Math.max(1, Math.abs(top));
    kernels.addScaled(size, -top, vector, residual);
    const sure = Math.sqrt(kernels.dot(size, residual, residual)) <= allowed &&
      this.#definiteness.isBelow(matrix, 1 / scale, top + allowed);
    return sure ? scale * top : NaN;
  }

  /** Leaves the Ritz vector in `vector` once its residual seems within `accuracy`. */
  #iterate({ size, columns, values }: SparseSymmetric, factor: number, accuracy: number): boolean {
    const { kernels, f64 } = this.arena, stride = rowStride(size), { start } = this;
    const d = this.#diagonal, e = this.#offDiagonal, ritz = this.#ritz, basis = this.#basis;
    kernels.copyScaled(size, 1 / Math.sqrt(kernels.dot(size, start, start)), start, basis);
    for (let steps = 1, due = 24, length = 0; steps <= size; steps++) {
      const current = basis + (steps - 1) * stride, next = current + stride;
      kernels.copyScaled(size, -length, steps > 1 ? current - stride : current, next);
      kernels.addSymmetricProduct(size, columns, values, factor, current, next);
      const along = f64[(d >>> 3) + steps - 1] = kernels.dot(size, current, next);
      kernels.addScaled(size, -along, current, next);
      length = f64[(e >>> 3) + steps - 1] = Math.sqrt(kernels.dot(size, next, next));
      if (steps === due || steps === size || length <= accuracy) {
        due += 8 + (steps >> 4);
        kernels.topEigenvector(steps, d, e, kernels.topEigenvalue(steps, d, e), ritz, this.#work);
        if (length * Math.abs(f64[(ritz >>> 3) + steps - 1]) <= accuracy) {
          this.arena.clear(this.vector, size);
          for (let k = 0; k < steps; k++) {
            kernels.addScaled(size, f64[(ritz >>> 3) + k], basis + k * stride, this.vector);
          }
          return true;
        }
      }
      kernels.copyScaled(size, 1 / length, next, next);
    }
    return false;
  }
}
