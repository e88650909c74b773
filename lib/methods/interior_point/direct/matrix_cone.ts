import type { Arena } from "../../../linalg/arena.ts";
import { DenseMatrix } from "../../../linalg/dense_matrix.ts";
import { Eigensolver } from "../../../linalg/eigensolver.ts";
import { type Product, Ritz } from "../../../linalg/ritz.ts";
import type { SparseSymmetric } from "../../../linalg/sparse_symmetric.ts";
import type { Vector } from "../../../linalg/vector.ts";
import type { Layout } from "../../../oracles/layout.ts";
import type { PlacedPiece } from "../../../oracles/operator.ts";
import { type Outer, SplitSlack } from "./split_slack.ts";
import type { Sides, State } from "./state.ts";

/** Up to this many rows a step's length comes from a dense eigenvalue, and beyond from Lanczos's method. */
const FEW_ROWS = 32;
const LANCZOS_STEPS = 60;
/** A pattern with more than this share of the square is multiplied as a dense matrix. */
const DENSE_SHARE = 0.08;

/** Room that the matrix cones use in turn. */
export class Workroom {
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

/**
 * A matrix piece. Its slack keeps the data's pattern, and its step has dY = aim − sym(Y·dS·S⁻¹), the
 * direction of Helmberg, Rendl, Vanderbei and Wolkowicz, of Kojima, Shindoh and Hara, and of Monteiro.
 */
export class MatrixCone {
  readonly size: number;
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
  #isPending = false;

  constructor(arena: Arena, readonly piece: PlacedPiece, state: State, readonly room: Workroom) {
    const { size, first, count, image } = piece;
    const view = (whole: Vector): SparseSymmetric => image.over(whole.part(first, count));
    this.size = size;
    this.Y = arena.matrix(size, size);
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
    { count, members: { length: size } }: Pick<PlacedPiece, "count" | "members">,
  ): number {
    return size * size * (7 * size + 400) + 30 * size * Math.min(count, size * size / 3) + 1e5;
  }

  /** Hears of the variables whose matrices are dense and of low rank, which may be all that makes the slack dense. */
  splitOff(layout: Layout, outers: ReadonlyMap<number, Outer>): void {
    const { piece, size, Y: { arena } } = this, mostEntries = DENSE_SHARE * size * size;
    if (this.#isDense && outers.size > 0) {
      this.#split = SplitSlack.of(arena, layout, piece, { outers, mostEntries });
    }
  }

  /** S and Y become these multiples of the identity. */
  start({ primal, dual }: Sides): void {
    const { s } = this.#own;
    for (let p = 0; p < s.count; p++) s.values.set(p, s.rowOf(p) === s.columnOf(p) ? primal : 0);
    for (let i = 0; i < this.size; i++) this.Y.set(i, i, dual);
  }

  /** Factors the shared slack. False if it is not positive definite. */
  factorSlack(): boolean {
    this.#own.s.copyTo(this.#slackFactor);
    return this.#slackFactor.factorCholesky();
  }

  /** The same for Y + length·dY, while Y stays as it is. */
  factorMultiplier(length: number): boolean {
    this.#factor.copy(this.Y);
    this.#factor.entries.addScaled(length, this.#dY.entries);
    return this.#factor.factorCholesky();
  }

  /** Takes the step that both factors were found for. */
  accept(length: number): void {
    this.Y.entries.addScaled(length, this.#dY.entries);
    this.#own.y.gather(this.Y);
    this.inverse.setInverse(this.#slackFactor, this.room.first);
  }

  /** Sets the step for dS = 0 and S·Y = target·I. To correct, it allows for the product of the last one. */
  begin(target: number, corrects: boolean): void {
    if (corrects) this.#addProduct(this.#pending, this.#own.ds, this.#dY);
    this.#isPending = corrects;
    const dY = this.#dY.entries;
    dY.setScaled(target, this.inverse.entries);
    dY.addScaled(-1, this.Y.entries);
  }

  /** Lets dY follow a change of dS by the shared input. */
  follow(): void {
    this.#addProduct(this.#pending, this.#own.input, this.Y);
    this.#isPending = true;
  }

  /** Writes the step's entries on the pattern, without forming the rest. */
  peek(): void {
    const { dy, output } = this.#own;
    dy.gather(this.#dY);
    if (!this.#isPending) return;
    this.#first.copy(this.#pending);
    this.#writeOutput();
    dy.values.addScaled(-1, output.values);
  }

  /** Forms the whole step. */
  settle(): void {
    // A product with the inverse would spread its rounding error over Y's smallest eigenvalues.
    this.#pending.transpose().divideByFactored(this.#slackFactor);
    this.#dY.entries.addScaled(-1, this.#pending.symmetrize().entries);
    this.#pending.clear();
    this.#isPending = false;
    this.#own.dy.gather(this.#dY);
  }

  abandon(): void {
    this.#pending.clear();
    this.#dY.clear();
  }

  /** output = sym(Y·input·S⁻¹), on the pattern. */
  scale(): void {
    this.#addProduct(this.#first.clear(), this.#own.input, this.Y);
    this.#writeOutput();
  }

  /** Lᵀ·input·K⁻ᵀ, for Y = L·Lᵀ and S = K·Kᵀ. The inner products of these are the Schur complement. */
  rootOfInput(): DenseMatrix {
    const factor = this.#factor, first = this.#first.clear();
    for (let i = 0; i < this.size; i++) factor.row(i).view.fill(0, i + 1);
    this.#addProduct(first, this.#own.input, factor);
    first.transpose().divideByTransposed(this.#slackFactor);
    return first;
  }

  /** Raises each side to about the reciprocal of the longest step in this cone, within `accuracy`. */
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

  /** output = what each position adds to the Schur complement's diagonal, before anything cancels. */
  writeWeights(): void {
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

  /** The rows of Y's Cholesky factor. */
  factorRows(): Float64Array[] {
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
