// Semidefinite cones. A slack keeps the data's pattern, and H·dS = sym(Y·dS·S⁻¹) is the scaling of
// Helmberg, Rendl, Vanderbei and Wolkowicz, of Kojima, Shindoh and Hara, and of Monteiro.
import type { Arena } from "../../../linalg/arena.ts";
import { DenseMatrix } from "../../../linalg/dense_matrix.ts";
import { Eigensolver } from "../../../linalg/eigensolver.ts";
import { factorTriangle, multiplyTriangles } from "../../../linalg/precise_triangle.ts";
import { type Product, Ritz } from "../../../linalg/ritz.ts";
import type { SparseSymmetric } from "../../../linalg/sparse_symmetric.ts";
import { triangleCount } from "../../../linalg/triangle_count.ts";
import type { Vector } from "../../../linalg/vector.ts";
import type { Layout } from "../../../oracles/layout.ts";
import type { PlacedPiece } from "../../../oracles/operator.ts";
import type { SchurShare } from "../../schur/kkt_matrix.ts";
import type { Cone, ConeKind, Sides, State } from "./cone.ts";
import { PositionShare } from "../../schur/position_share.ts";
import { MatrixShare } from "../../schur/matrix_share.ts";
import { SplitSlack } from "../../schur/split_slack.ts";

/** Up to this many rows a step's length comes from a dense eigenvalue, and beyond from Lanczos's method. */
const FEW_ROWS = 32;
const LANCZOS_STEPS = 60;
/** A pattern with more than this share of the square is multiplied as a dense matrix. */
const DENSE_SHARE = 0.08;

/** Room that the matrix cones use in turn. */
class Workroom {
  readonly first: Vector;
  readonly second: Vector;
  readonly third: Vector;
  readonly vector: Vector;
  readonly solver: Eigensolver;
  readonly ritz?: Ritz;

  constructor(arena: Arena, size: number) {
    [this.first, this.second, this.third] = [0, 1, 2].map(() => arena.vector(size * (size + 1)));
    this.vector = arena.vector(size);
    this.solver = new Eigensolver(arena, Math.min(size, FEW_ROWS));
    if (size > FEW_ROWS) this.ritz = new Ritz(arena, size, LANCZOS_STEPS);
  }
}

export class Semidefinite implements Cone {
  readonly size: number;
  readonly degree: number;
  readonly rootLength: number;
  readonly operations: number;
  readonly whole: Vector;
  readonly Y: DenseMatrix;
  readonly inverse: DenseMatrix;
  readonly #slackFactor: DenseMatrix;
  readonly #factor: DenseMatrix;
  /** The step is dY − sym(S⁻¹·pending). That dense product is put off for as long as can be. */
  readonly #dY: DenseMatrix;
  readonly #pending: DenseMatrix;
  readonly #own: Record<keyof State, SparseSymmetric>;
  readonly #first: DenseMatrix;
  readonly #second: DenseMatrix;
  readonly #isDense: boolean;
  #split?: SplitSlack;

  constructor(readonly piece: PlacedPiece, state: State, readonly room: Workroom) {
    const { size, first, count, image } = piece, { arena } = state.s;
    const view = (whole: Vector): SparseSymmetric => image.over(whole.part(first, count));
    this.size = this.degree = size;
    this.rootLength = size * size;
    this.operations = Semidefinite.operations(piece);
    this.Y = arena.matrix(size, size);
    this.whole = this.Y.entries;
    this.inverse = arena.matrix(size, size);
    this.#slackFactor = DenseMatrix.over(arena.vector(size * (size + 1)), size);
    this.#factor = arena.matrix(size, size);
    this.#dY = arena.matrix(size, size);
    this.#pending = arena.matrix(size, size);
    this.#own = {
      s: view(state.s),
      y: view(state.y),
      ds: view(state.ds),
      dy: view(state.dy),
      input: view(state.input),
      output: view(state.output),
    };
    this.#first = DenseMatrix.over(room.first, size);
    this.#second = DenseMatrix.over(room.second, size);
    this.#isDense = count > DENSE_SHARE * size * size;
  }

  /** About the floating-point operations of one iteration on a piece. */
  static operations(
    { count, size }: Pick<PlacedPiece, "count" | "size">,
  ): number {
    return size * size * (7 * size + 400) + 30 * size * Math.min(count, size * size / 3) + 1e5;
  }

  share(layout: Layout): SchurShare {
    if (PositionShare.suits(layout, this.piece)) return new PositionShare(layout, this);
    const { piece, size, Y: { arena } } = this, share = new MatrixShare(arena, layout, this);
    // A few dense matrices of low rank may be all that makes the slack dense.
    if (this.#isDense && share.outers.size > 0) {
      this.#split = SplitSlack.of(arena, layout, piece, {
        outers: share.outers,
        mostEntries: DENSE_SHARE * size * size,
      });
    }
    return share;
  }

  factorSlack(): boolean {
    this.#own.s.copyTo(this.#slackFactor);
    return this.#slackFactor.factorCholesky();
  }

  factorMultiplier(length: number): boolean {
    this.#factor.copy(this.Y);
    if (length > 0) this.#factor.entries.addScaled(length, this.#dY.entries);
    return this.#factor.factorCholesky();
  }

  accept(length: number): void {
    if (length > 0) this.whole.addScaled(length, this.#dY.entries);
    this.#own.y.gather(this.Y);
    this.inverse.setInverse(this.#slackFactor, this.room.first);
  }

  aim(target: number, corrects: boolean): void {
    const { ds, dy, output } = this.#own;
    this.#pending.clear();
    if (corrects) this.#addProduct(this.#pending, ds, this.#dY);
    this.#dY.entries.setScaled(target, this.inverse.entries);
    dy.gather(this.#dY);
    if (!corrects) return;
    this.#first.copy(this.#pending);
    this.#writeOutput();
    dy.values.addScaled(-1, output.values);
  }

  follow(shed: number): void {
    const pending = this.#pending, dY = this.#dY.entries;
    this.#addProduct(pending, this.#own.input, this.Y);
    // A product with the inverse would spread its rounding error over Y's smallest eigenvalues.
    pending.transpose().divideByFactored(this.#slackFactor);
    dY.addScaled(-shed, this.whole);
    dY.addScaled(-1, pending.symmetrize().entries);
    pending.clear();
    this.#own.dy.gather(this.#dY);
  }

  scale(): void {
    this.#addProduct(this.#first.clear(), this.#own.input, this.Y);
    this.#writeOutput();
  }

  /** Lᵀ·input·K⁻ᵀ, for Y = L·Lᵀ and S = K·Kᵀ. */
  root(): Vector {
    const factor = this.#factor, first = this.#first.clear();
    for (let i = 0; i < this.size; i++) factor.row(i).view.fill(0, i + 1);
    this.#addProduct(first, this.#own.input, factor);
    first.transpose().divideByTransposed(this.#slackFactor);
    return first.entries;
  }

  limit(inverse: Sides, accuracy: number): void {
    const { ds } = this.#own, dY = this.#dY, step = this.#first;
    if (this.size <= FEW_ROWS) {
      ds.copyTo(step);
      step.mirror();
      inverse.primal = this.#denseLimit(this.#slackFactor, inverse.primal);
      step.copy(dY);
      inverse.dual = this.#denseLimit(this.#factor, inverse.dual);
      return;
    }
    const primal = this.#estimatedLimit(this.#slackFactor, inverse.primal, accuracy, (x, out) => {
      out.clear();
      ds.addProductTo(out, 1, x);
    });
    const dual = this.#estimatedLimit(
      this.#factor,
      inverse.dual,
      accuracy,
      (x, out) => dY.multiplyVector(x, out),
    );
    Object.assign(inverse, { primal, dual });
  }

  writeTerms(): void {
    const { Y, inverse, size, room } = this;
    const [diagonals, swapped] = [room.first, room.second].map((own) =>
      DenseMatrix.over(own, size, 2)
    );
    for (let i = 0; i < size; i++) {
      for (let side = 0; side < 2; side++) {
        const entry = (side === 0 ? Y : inverse).get(i, i);
        diagonals.set(i, side, entry);
        swapped.set(i, 1 - side, entry);
      }
    }
    this.#own.output.values.clear();
    this.#own.output.gatherProducts(diagonals, swapped);
  }

  /**
   * The slack's diagonal, how far rounding can move its eigenvalues beside that, and about the
   * share of the least one that this is.
   */
  fragility(): { diagonal: Float64Array; error: number; share: number } {
    const factor = this.#slackFactor, diagonal = new Float64Array(this.size);
    let error = 0, inverse = 0;
    for (let i = 0; i < this.size; i++) {
      let rounded = 0;
      for (let j = 0; j <= i; j++) {
        const square = factor.get(i, j) * factor.get(i, j);
        diagonal[i] += square;
        rounded += (j + 9) * square;
      }
      error += Number.EPSILON / 2 * rounded / diagonal[i];
      inverse += diagonal[i] * this.inverse.get(i, i);
    }
    return { diagonal, error, share: error * inverse };
  }

  setMultiplier(_: unknown, rows: readonly Float64Array[]): void {
    const factor = this.#first.clear();
    rows.forEach((row, i) => factor.row(i).write(row));
    this.#own.y.gather(this.Y.clear().addLowerProduct(factor, factor.transposed).mirror());
  }

  rowsOf(): Float64Array[] {
    return Array.from({ length: this.size }, (_, i) => this.#factor.row(i).read().fill(0, i + 1));
  }

  /** out += sparse·dense */
  #addProduct(out: DenseMatrix, sparse: SparseSymmetric, dense: DenseMatrix): void {
    if (!this.#isDense) return sparse.addTimesDense(out, 1, dense);
    if (this.#split) return this.#split.addTimesDense(out, sparse.values, dense);
    sparse.copyTo(this.#second);
    out.addProduct(this.#second.mirror(), dense);
  }

  /** output = sym(S⁻¹·first), on the pattern. */
  #writeOutput(): void {
    const { output } = this.#own, first = this.#first;
    if (this.#split) {
      return this.#split.writeEquivalent(output.values, this.inverse, this.#slackFactor, first);
    }
    if (this.#isDense) {
      first.transpose().divideByFactored(this.#slackFactor);
      return output.gather(first.symmetrize());
    }
    output.gatherProducts(this.inverse, first.transpose());
    output.gatherProducts(first, this.inverse, 1);
    output.values.setScaled(0.5, output.values);
  }

  /** The larger of `floor` and the top eigenvalue of −L⁻¹·first·L⁻ᵀ. */
  #denseLimit(factor: DenseMatrix, floor: number): number {
    const step = this.#first, { solver } = this.room;
    step.divideByTransposed(factor);
    step.transpose().divideByTransposed(factor);
    step.entries.setScaled(-1, step.entries);
    solver.reduceDense(step);
    return solver.isBelow(floor) ? floor : solver.topEigenvalue();
  }

  #estimatedLimit(factor: DenseMatrix, floor: number, accuracy: number, step: Product): number {
    const work = this.room.vector.part(0, this.size);
    const { value, residual } = this.room.ritz!.top(
      this.size,
      (x, out) => {
        work.setScaled(-1, x);
        factor.solveLowerTransposed(work);
        step(work, out);
        factor.solveLower(out);
      },
      ({ value, residual }) => residual <= Math.max(accuracy * value, (floor - value) / 4),
    );
    return Math.max(floor, value + residual / 2);
  }
}

export const semidefinite: ConeKind = {
  conesOf(pieces, state) {
    const room = new Workroom(
      state.s.arena,
      pieces.reduce((most, { size }) => Math.max(most, size), 0),
    );
    return pieces.map((piece) => new Semidefinite(piece, state, room));
  },
  congruence: {
    factor: factorTriangle,
    compose: multiplyTriangles,
    apply: (size, { factor, s, work }, out) => out.setCongruence(size, s, factor, work),
    rows(size, factor) {
      return [factor.highs(), factor.lows()].map((part) =>
        Array.from({ length: size }, (_, i) => {
          const row = new Float64Array(size);
          row.set(part.subarray(triangleCount(i), triangleCount(i + 1)));
          return row;
        })
      );
    },
  },
};
