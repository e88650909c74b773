// What a Newton step needs of the cones. In Nesterov and Todd's scaling the slack and the multiplier
// are one diagonal matrix λ, which makes each of these operations simple.
import { type Address, rowStride } from "../../linalg/arena.ts";
import { NumericalError } from "../../linalg/eigensolver.ts";
import type { ScaledOperator, ScaledPiece } from "../scaled_space/scaled_operator.ts";

export class Cones {
  /** The slack: λ, and 0 on equalities. */
  readonly slack: Address;
  /** The multiplier: λ, and free on equalities. */
  readonly multiplier: Address;
  /** The number of eigenvalues in all cones. */
  readonly degree: number;
  readonly #pieces: ScaledPiece[];

  constructor(readonly scaling: ScaledOperator) {
    this.slack = scaling.vector();
    this.multiplier = scaling.vector();
    this.#pieces = scaling.pieces.filter(({ kind }) => kind !== "equalities");
    this.degree = this.#pieces.reduce((sum, { size }) => sum + size, 0);
    for (const piece of this.#pieces) {
      for (let i = 0; i < piece.size; i++) this.#setLambda(piece, i, 1);
    }
  }

  /** The longest step from λ along a direction that stays in the cones, as its reciprocal. */
  inverseStep(direction: Address): number {
    const { arena: { f64 }, spectral: { solver }, square } = this.scaling;
    let most = 0;
    for (const piece of this.#pieces) {
      const { size: n } = piece, at = (direction + piece.offset) >>> 3;
      if (piece.kind !== "matrix") {
        for (let i = 0; i < n; i++) most = Math.max(most, -f64[at + i] / this.#lambda(piece, i));
        continue;
      }
      for (let i = 0; i < n; i++) {
        for (let j = 0; j <= i; j++) {
          f64[(square >>> 3) + i * n + j] = -f64[at + i * n + j] /
            Math.sqrt(this.#lambda(piece, i) * this.#lambda(piece, j));
        }
      }
      solver.reduceDense(n, square);
      if (!solver.isBelow(most)) most = solver.topEigenvalue();
    }
    return most;
  }

  /** The d with λ∘d = target·I − λ∘λ − a∘b, where ∘ is the symmetrised product. */
  centre(target: number, a: Address, b: Address, d: Address): void {
    const { f64 } = this.scaling.arena;
    for (const piece of this.#pieces) {
      const { size: n, offset } = piece, at = (d + offset) >>> 3;
      if (piece.kind !== "matrix") {
        for (let i = 0; i < n; i++) {
          const lambda = this.#lambda(piece, i),
            product = f64[((a + offset) >>> 3) + i] * f64[((b + offset) >>> 3) + i];
          f64[at + i] = (target - product) / lambda - lambda;
        }
        continue;
      }
      const product = this.scaling.times(n, a + offset, b + offset, n, 8 * n) >>> 3;
      for (let i = 0; i < n; i++) {
        const lambda = this.#lambda(piece, i);
        for (let j = 0; j < n; j++) {
          f64[at + i * n + j] = -(f64[product + i * n + j] + f64[product + j * n + i]) /
            (lambda + this.#lambda(piece, j));
        }
        f64[at + i * n + i] += target / lambda - lambda;
      }
    }
  }

  /** After a step has moved the slack and the multiplier apart: the scaling that makes them one again. */
  rescale(): void {
    const { f64 } = this.scaling.arena;
    for (const piece of this.#pieces) {
      if (piece.kind === "matrix") {
        this.#rescaleMatrix(piece);
        continue;
      }
      for (let i = 0; i < piece.size; i++) {
        const s = this.#lambda(piece, i), y = f64[((this.multiplier + piece.offset) >>> 3) + i];
        f64[(piece.u >>> 3) + i] *= Math.sqrt(y / s);
        this.#setLambda(piece, i, Math.sqrt(s * y));
      }
    }
  }

  /** For each piece, the rows of the unscaled multiplier: of its factor, where it is a matrix. */
  multiplierRows(): Float64Array[][] {
    const { arena, pieces } = this.scaling, { f64 } = arena;
    return pieces.map((piece) => {
      const { kind, size: n, u, offset } = piece;
      return Array.from(
        { length: n },
        (_, i) =>
          kind === "matrix"
            ? arena.read(u + 8 * i * n, new Float64Array(n)).map((entry, j) =>
              entry * Math.sqrt(this.#lambda(piece, j))
            )
            : Float64Array.of(f64[(u >>> 3) + i] * f64[((this.multiplier + offset) >>> 3) + i]),
      );
    });
  }

  /** With the slack LLᵀ and Lᵀ·multiplier·L = Q·λ²·Qᵀ, the congruence by L⁻ᵀ·Q·√λ gives λ for both. */
  #rescaleMatrix(piece: ScaledPiece): void {
    const { scaling } = this,
      { arena, spectral: { solver }, square, otherSquare } = scaling,
      { kernels } = arena;
    const { size: n, u, offset } = piece,
      l = this.slack + offset,
      y = this.multiplier + offset,
      stride = 8 * n;
    if (!kernels.cholesky(n, l, stride, 0)) throw new NumericalError("a slack left its cone");
    for (let i = 0; i < n; i++) arena.clear(l + i * stride + 8 * (i + 1), n - i - 1);
    arena.clear(square, n * n);
    kernels.multiply(
      n,
      n,
      n,
      1,
      l,
      8,
      stride,
      scaling.times(n, y, l, n, stride),
      stride,
      8,
      square,
      stride,
      true,
    );
    solver.reduceDense(n, square);
    solver.diagonalize();
    kernels.solveRows(n, l, stride, n, u, stride);
    arena.clear(l, n * n);
    arena.clear(y, n * n);
    for (let i = 0; i < n; i++) {
      const lambda = Math.sqrt(solver.eigenvalue(i));
      if (!(lambda > 0)) throw new NumericalError("a multiplier left its cone");
      this.#setLambda(piece, i, lambda);
      solver.choose(i, Math.sqrt(lambda));
    }
    solver.writeChosen(otherSquare, rowStride(n));
    scaling.compose(piece, otherSquare, rowStride(n));
  }

  #lambda({ kind, size, offset }: ScaledPiece, i: number): number {
    return this.scaling.arena
      .f64[((this.slack + offset) >>> 3) + (kind === "matrix" ? i * size + i : i)];
  }

  #setLambda({ kind, size, offset }: ScaledPiece, i: number, value: number): void {
    const { f64 } = this.scaling.arena,
      at = (offset >>> 3) + (kind === "matrix" ? i * size + i : i);
    f64[(this.slack >>> 3) + at] = f64[(this.multiplier >>> 3) + at] = value;
  }
}
