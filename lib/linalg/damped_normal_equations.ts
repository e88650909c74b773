import type { Arena } from "./arena.ts";
import type { DenseMatrix } from "./dense_matrix.ts";
import { PreciseVector } from "./precise_vector.ts";
import type { Vector } from "./vector.ts";

/** Rounding in the normal matrix is about this share of its diagonal, so less damping would have no meaning. */
const LEAST_SHARE = 1e-13;

/** `DampedLeastSquares` in doubles, as x = Jᵀ·(J·Jᵀ + damping²)⁻¹·b. */
export class DampedNormalEquations {
  readonly #matrix: DenseMatrix;
  readonly #normal: DenseMatrix;
  readonly #weights: Vector;
  readonly #step: Vector;
  readonly #answer: PreciseVector;
  #damping = 0;

  constructor(arena: Arena, rows: number, columns: number) {
    this.#matrix = arena.matrix(rows, columns);
    this.#normal = arena.paddedMatrix(rows, rows);
    this.#weights = arena.vector(rows);
    this.#step = arena.vector(columns);
    this.#answer = PreciseVector.zeros(arena, columns);
  }

  /** The entries of its larger matrix. */
  static cost(rows: number, columns: number): number {
    return rows * Math.max(rows, columns);
  }

  begin(damping: number): void {
    this.#damping = damping;
    this.#matrix.clear();
  }

  add(row: number, column: number, value: number): void {
    this.#matrix.add(row, column, value);
  }

  solve(side: Float64Array): PreciseVector {
    const J = this.#matrix, normal = this.#normal, weights = this.#weights, step = this.#step;
    normal.clear().addLowerProduct(J, J.transposed);
    weights.write(
      side.map((_, i) => this.#damping * this.#damping + LEAST_SHARE * normal.get(i, i)),
    );
    step.clear();
    if (normal.factorCholesky(weights)) {
      normal.solveCholesky(weights.write(side));
      side.forEach((_, i) => step.addScaled(weights.get(i), J.row(i)));
    }
    return this.#answer.write(step.view);
  }
}
