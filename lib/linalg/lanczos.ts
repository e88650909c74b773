import type { Arena } from "./arena.ts";
import { Definiteness } from "./definiteness.ts";
import { DenseMatrix } from "./dense_matrix.ts";
import type { SparseSymmetric } from "./sparse_symmetric.ts";
import { triangleCount } from "./triangle_count.ts";
import { Tridiagonal } from "./tridiagonal.ts";
import { uniformStream } from "./uniform_stream.ts";
import type { Vector } from "./vector.ts";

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
  readonly vector: Vector;
  /** The same on every call, so that the answer depends on the matrix alone. */
  readonly start: Vector;
  readonly #room: Vector;
  readonly #projection: Tridiagonal;
  readonly #ritz: Vector;
  readonly #work: Vector;
  readonly #definiteness: Definiteness;

  /** `room` is an eigensolver's, for matrices of `capacity` rows. */
  constructor(arena: Arena, capacity: number, room: Vector) {
    const uniform = uniformStream(1);
    this.vector = arena.vector(capacity);
    this.start = arena.vectorOf(Array.from({ length: capacity }, () => uniform() - 0.5));
    this.#room = room;
    this.#projection = new Tridiagonal(arena, capacity);
    this.#ritz = arena.vector(capacity);
    this.#work = arena.vector(capacity);
    this.#definiteness = new Definiteness(arena, capacity, room);
  }

  /** The top eigenvalue, or NaN if it could not be made sure of. */
  topEigenvalue(matrix: SparseSymmetric): number {
    const { size } = matrix, scale = matrix.values.binaryScale();
    const vector = this.vector.part(0, size), residual = this.#work.part(0, size);
    // The largest entry is at least 1 once scaled, and so is the norm.
    const accuracy = size * Number.EPSILON;
    if (!this.#iterate(matrix, 1 / scale, accuracy / 2, vector)) return NaN;
    vector.setScaled(1 / vector.norm(), vector);
    residual.clear();
    matrix.addProductTo(residual, 1 / scale, vector);
    const top = vector.dot(residual), allowed = accuracy * Math.max(1, Math.abs(top));
    residual.addScaled(-top, vector);
    const sure = residual.norm() <= allowed &&
      this.#definiteness.isBelow(matrix, 1 / scale, top + allowed);
    return sure ? scale * top : NaN;
  }

  /** Writes the Ritz vector once its residual seems within `accuracy`. */
  #iterate(matrix: SparseSymmetric, factor: number, accuracy: number, out: Vector): boolean {
    const { size } = matrix, projection = this.#projection, ritz = this.#ritz;
    const basis = DenseMatrix.padded(this.#room, size + 1, size), start = this.start.part(0, size);
    basis.row(0).setScaled(1 / start.norm(), start);
    projection.size = 0;
    for (let steps = 1, due = 24, length = 0; steps <= size; steps++) {
      const current = basis.row(steps - 1), next = basis.row(steps);
      next.setScaled(-length, basis.row(Math.max(steps - 2, 0)));
      matrix.addProductTo(next, factor, current);
      const along = current.dot(next);
      next.addScaled(-along, current);
      projection.append(along, length = next.norm());
      if (steps === due || steps === size || length <= accuracy) {
        due += 8 + (steps >> 4);
        projection.topEigenvector(ritz, this.#work);
        if (length * Math.abs(ritz.get(steps - 1)) <= accuracy) {
          out.clear();
          for (let k = 0; k < steps; k++) out.addScaled(ritz.get(k), basis.row(k));
          return true;
        }
      }
      next.setScaled(1 / length, next);
    }
    return false;
  }
}
