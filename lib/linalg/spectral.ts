import { type Address, type Arena, rowStride } from "./arena.ts";
import { Eigensolver } from "./eigensolver.ts";
import { Lanczos, suitsLanczos } from "./lanczos.ts";
import { type SparseSymmetric, triangleCount } from "./sparse_symmetric.ts";
import { TwoByTwo } from "./two_by_two.ts";

/** Below this share of a full triangle, single dot products beat the rank-k update. */
const SPARSE_SHARE = 0.25;

/** The two spectral questions that the oracles ask of a block of up to `capacity` rows. */
export class Spectral {
  /** After `positivePart`: the top eigenvalue, or 0 if none is positive. */
  largest = 0;
  readonly #arena: Arena;
  readonly #solver: Eigensolver;
  readonly #lanczos: Lanczos;
  readonly #tiny = new TwoByTwo();
  readonly #factor: Address;

  constructor(arena: Arena, capacity: number) {
    this.#arena = arena;
    this.#solver = new Eigensolver(arena, capacity);
    this.#lanczos = new Lanczos(arena, capacity, this.#solver.square);
    this.#factor = arena.doubles(capacity * rowStride(capacity / 2) / 8);
  }

  /**
   * The larger of `floor` and the top eigenvalue. If the eigenvalue is the larger, its unit vector
   * is written to `vector`, where that is given.
   */
  topPair(matrix: SparseSymmetric, floor: number, vector?: Address): number {
    if (matrix.size === 2 && matrix.count === 3) return this.#tinyTopPair(matrix, floor, vector);
    const sparseTop = suitsLanczos(matrix) ? this.#lanczos.topEigenvalue(matrix) : NaN;
    if (sparseTop > floor && vector !== undefined) {
      this.#arena.kernels.copyScaled(matrix.size, 1, this.#lanczos.vector, vector);
    }
    if (!Number.isNaN(sparseTop)) return Math.max(sparseTop, floor);
    const solver = this.#solver;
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
    const solver = this.#solver;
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

  #tinyTopPair({ values }: SparseSymmetric, floor: number, vector?: Address): number {
    const { f64 } = this.#arena, tiny = this.#tiny;
    tiny.decompose(f64, values >>> 3);
    if (tiny.top > floor && vector !== undefined) {
      f64[vector >>> 3] = tiny.cosine;
      f64[(vector >>> 3) + 1] = tiny.sine;
    }
    return Math.max(tiny.top, floor);
  }

  #tinyPositivePart({ values }: SparseSymmetric, project: boolean): number {
    const { f64 } = this.#arena, tiny = this.#tiny;
    tiny.decompose(f64, values >>> 3);
    if (project) tiny.project(f64, values >>> 3);
    const top = this.largest = Math.max(tiny.top, 0), bottom = Math.max(tiny.bottom, 0);
    return top * top + bottom * bottom;
  }

  /** Adds up the positive side, or takes away the negative side, whichever has fewer vectors. */
  #project({ size, count, rows, columns, values }: SparseSymmetric, positives: number): void {
    const arena = this.#arena, { kernels } = arena, solver = this.#solver, factor = this.#factor;
    if (positives === 0) return arena.clear(values, count);
    const sign = 2 * positives <= size ? 1 : -1, kept = sign === 1 ? 0 : 1;
    for (let i = 0; i < size; i++) {
      const value = sign * solver.eigenvalue(i);
      if (value > 0) solver.choose(i, Math.sqrt(value));
    }
    const factorStride = rowStride(Math.min(positives, size - positives));
    const width = solver.writeChosen(factor, factorStride);
    if (count < SPARSE_SHARE * triangleCount(size)) {
      return kernels.gatherProducts(
        count,
        rows,
        columns,
        values,
        kept,
        width,
        factor,
        factorStride,
      );
    }
    const stride = rowStride(size);
    arena.clear(solver.square, size * stride / 8);
    kernels.rankUpdate(size, width, 1, factor, factorStride, solver.square, stride);
    kernels.gather(count, rows, columns, values, kept, solver.square, stride);
  }
}
