// What a Newton step needs of the cones. In Nesterov and Todd's scaling the slack and the multiplier
// are one diagonal matrix λ, which makes each of these operations simple.
import { DenseMatrix } from "../../linalg/dense_matrix.ts";
import { NumericalError } from "../../linalg/numerical_error.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { PieceRows } from "../scaling/equilibrate.ts";
import type { ScaledOperator } from "../scaled_space/scaled_operator.ts";
import { diagonalIndex, type Slot, squareOf } from "../scaled_space/scaled_space.ts";

export class Cones {
  /** The slack: λ, and 0 on equalities. */
  readonly slack: Vector;
  /** The multiplier: λ, and free on equalities. */
  readonly multiplier: Vector;
  /** The number of eigenvalues in all cones. */
  readonly degree: number;
  readonly #pieces: Slot[];

  constructor(readonly operator: ScaledOperator) {
    this.slack = operator.vector();
    this.multiplier = operator.vector();
    this.#pieces = operator.pieces.filter(({ kind }) => kind !== "equalities");
    this.degree = this.#pieces.reduce((sum, { size }) => sum + size, 0);
    for (const piece of this.#pieces) {
      for (let i = 0; i < piece.size; i++) this.#setLambda(piece, i, 1);
    }
  }

  /** The longest step from λ along a direction that stays in the cones, as its reciprocal. */
  inverseStep(direction: Vector): number {
    const { spectral: { solver }, room } = this.operator;
    let most = 0;
    for (const piece of this.#pieces) {
      const { size: n, offset } = piece;
      if (piece.kind !== "matrix") {
        for (let i = 0; i < n; i++) {
          most = Math.max(most, -direction.get(offset + i) / this.#lambda(piece, i));
        }
        continue;
      }
      const step = squareOf(direction, piece), relative = DenseMatrix.over(room, n);
      for (let i = 0; i < n; i++) {
        const lambda = this.#lambda(piece, i);
        for (let j = 0; j <= i; j++) {
          relative.set(i, j, -step.get(i, j) / Math.sqrt(lambda * this.#lambda(piece, j)));
        }
      }
      solver.reduceDense(relative);
      if (!solver.isBelow(most)) most = solver.topEigenvalue();
    }
    return most;
  }

  /** Writes the d with λ∘d = target·I − λ∘λ − a∘b, where ∘ is the symmetrised product. */
  centre(target: number, a: Vector, b: Vector, d: Vector): void {
    for (const piece of this.#pieces) {
      const { size: n, offset } = piece;
      if (piece.kind !== "matrix") {
        for (let at = offset; at < offset + n; at++) {
          const lambda = this.slack.get(at);
          d.set(at, (target - a.get(at) * b.get(at)) / lambda - lambda);
        }
        continue;
      }
      const ab = this.operator.product(squareOf(a, piece), squareOf(b, piece));
      const out = squareOf(d, piece);
      for (let i = 0; i < n; i++) {
        const lambda = this.#lambda(piece, i);
        for (let j = 0; j < n; j++) {
          out.set(i, j, -(ab.get(i, j) + ab.get(j, i)) / (lambda + this.#lambda(piece, j)));
        }
        out.add(i, i, target / lambda - lambda);
      }
    }
  }

  /** After a step has moved the slack and the multiplier apart: the scaling that makes them one again. */
  updateScaling(): void {
    const { scales } = this.operator;
    for (const piece of this.#pieces) {
      if (piece.kind === "matrix") {
        this.#updateMatrixScaling(piece);
        continue;
      }
      for (let i = 0, at = piece.offset; i < piece.size; i++, at++) {
        const s = this.slack.get(at), y = this.multiplier.get(at);
        scales.set(at, scales.get(at) * Math.sqrt(y / s));
        this.#setLambda(piece, i, Math.sqrt(s * y));
      }
    }
  }

  /** For each piece, the rows of the unscaled multiplier: of its factor, where it is a matrix. */
  multiplierRows(): PieceRows {
    const { operator } = this;
    return operator.pieces.map((piece) =>
      Array.from({ length: piece.size }, (_, i) => {
        if (piece.kind === "matrix") {
          const row = operator.scaleOf(piece).row(i).read();
          return row.map((entry, j) => entry * Math.sqrt(this.#lambda(piece, j)));
        }
        const at = piece.offset + i;
        return Float64Array.of(operator.scales.get(at) * this.multiplier.get(at));
      })
    );
  }

  /** With the slack LLᵀ and Lᵀ·multiplier·L = Q·λ²·Qᵀ, the congruence by L⁻ᵀ·Q·√λ gives λ for both. */
  #updateMatrixScaling(piece: Slot): void {
    const { operator } = this, { solver } = operator.spectral, n = piece.size;
    const l = squareOf(this.slack, piece), y = squareOf(this.multiplier, piece);
    if (!l.factorCholesky()) throw new NumericalError("a slack left its cone");
    for (let i = 0; i < n; i++) for (let j = i + 1; j < n; j++) l.set(i, j, 0);
    const squared = DenseMatrix.over(operator.room, n).clear();
    solver.reduceDense(squared.addLowerProduct(l.transposed, operator.product(y, l)));
    solver.diagonalize();
    operator.scaleOf(piece).divideByTransposed(l);
    l.clear();
    y.clear();
    for (let i = 0; i < n; i++) {
      const lambda = Math.sqrt(solver.eigenvalue(i));
      if (!(lambda > 0)) throw new NumericalError("a multiplier left its cone");
      this.#setLambda(piece, i, lambda);
      solver.choose(i, Math.sqrt(lambda));
    }
    operator.compose(piece, solver.writeChosen(operator.otherRoom));
  }

  #lambda(piece: Slot, i: number): number {
    return this.slack.get(diagonalIndex(piece, i));
  }

  #setLambda(piece: Slot, i: number, value: number): void {
    this.slack.set(diagonalIndex(piece, i), value);
    this.multiplier.set(diagonalIndex(piece, i), value);
  }
}
