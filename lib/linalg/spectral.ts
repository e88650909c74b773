import type { Arena } from "./arena.ts";
import { DenseMatrix } from "./dense_matrix.ts";
import { Eigensolver } from "./eigensolver.ts";
import { Lanczos, suitsLanczos } from "./lanczos.ts";
import type { SparseSymmetric } from "./sparse_symmetric.ts";
import { triangleCount } from "./triangle_count.ts";
import { TwoByTwo } from "./two_by_two.ts";
import type { Vector } from "./vector.ts";

/** Below this share of a full triangle, single dot products beat the rank-k update. */
const SPARSE_SHARE = 0.25;

/** The two spectral questions that the oracles ask of a block of up to `capacity` rows. */
export class Spectral {
  /** After `positivePart`: the top eigenvalue, or 0 if none is positive. */
  largest = 0;
  readonly solver: Eigensolver;
  readonly #lanczos: Lanczos;
  readonly #tiny = new TwoByTwo();
  readonly #factor: Vector;

  constructor(arena: Arena, capacity: number) {
    this.solver = new Eigensolver(arena, capacity);
    this.#lanczos = new Lanczos(arena, capacity, this.solver.room);
    this.#factor = arena.roomFor(capacity, capacity / 2);
  }

  /**
   * The larger of `floor` and the top eigenvalue. If the eigenvalue is the larger, its unit vector
   * is written to `vector`, where that is given.
   */
  topPair(matrix: SparseSymmetric, floor: number, vector?: Vector): number {
    if (matrix.size === 2 && matrix.count === 3) return this.#tinyTopPair(matrix, floor, vector);
    const sparseTop = suitsLanczos(matrix) ? this.#lanczos.topEigenvalue(matrix) : NaN;
    if (sparseTop > floor && vector !== undefined) {
      vector.part(0, matrix.size).setScaled(1, this.#lanczos.vector);
    }
    if (!Number.isNaN(sparseTop)) return Math.max(sparseTop, floor);
    const { solver } = this;
    solver.reduce(matrix);
    if (solver.isBelow(floor)) return floor;
    const top = solver.topEigenvalue();
    if (top <= floor) return floor;
    if (vector !== undefined) solver.topEigenvector(top, vector);
    return top;
  }

  /**
   * The sum of the squares of the positive eigenvalues. With `project`, the matrix's entries are
   * replaced by those of its projection on the positive semidefinite cone.
   */
  positivePart(matrix: SparseSymmetric, project: boolean): number {
    if (matrix.size === 2 && matrix.count === 3) return this.#tinyPositivePart(matrix, project);
    const { solver } = this;
    let squares = 0, largest = 0, positives = 0;
    solver.reduce(matrix);
    if (!solver.isBelow(0)) {
      solver.diagonalize();
      for (let i = 0; i < matrix.size; i++) {
        const value = solver.eigenvalue(i);
        if (value <= 0) continue;
        positives++;
        squares += value * value;
        if (value > largest) largest = value;
      }
    }
    this.largest = largest;
    if (project) this.#project(matrix, positives);
    return squares;
  }

  #tinyTopPair({ values }: SparseSymmetric, floor: number, vector?: Vector): number {
    const tiny = this.#tiny;
    tiny.decompose(values);
    if (tiny.top > floor && vector !== undefined) {
      vector.set(0, tiny.cosine);
      vector.set(1, tiny.sine);
    }
    return Math.max(tiny.top, floor);
  }

  #tinyPositivePart({ values }: SparseSymmetric, project: boolean): number {
    const tiny = this.#tiny;
    tiny.decompose(values);
    if (project) tiny.project(values);
    const top = this.largest = Math.max(tiny.top, 0), bottom = Math.max(tiny.bottom, 0);
    return top * top + bottom * bottom;
  }

  /** Adds up the positive side, or takes away the negative side, whichever has fewer vectors. */
  #project(matrix: SparseSymmetric, positives: number): void {
    const { size } = matrix, { solver } = this;
    if (positives === 0) return matrix.values.clear();
    const sign = 2 * positives <= size ? 1 : -1;
    for (let i = 0; i < size; i++) {
      const value = sign * solver.eigenvalue(i);
      if (value > 0) solver.choose(i, Math.sqrt(value));
    }
    const factor = solver.writeChosen(this.#factor);
    this.writeProduct(matrix, factor, factor, sign === 1 ? 0 : 1);
  }

  /**
   * The matrix's entries become `kept` times themselves plus those of V·Wᵀ, for V and W of one
   * shape and padding. It overwrites the solver's state.
   */
  writeProduct(matrix: SparseSymmetric, v: DenseMatrix, w: DenseMatrix, kept = 0): void {
    const { size, count, rowsAddress: rows, columnsAddress: columns } = matrix;
    const { arena: { kernels }, address: values } = matrix.values;
    if (size <= 6 || count < SPARSE_SHARE * triangleCount(size)) {
      return matrix.gatherProducts(v, w, kept);
    }
    const full = DenseMatrix.padded(this.solver.room, size).clear();
    full.addLowerProduct(v, w.transposed);
    kernels.gather(count, rows, columns, values, kept, full.address, full.stride);
  }
}
