import type { Address, Arena } from "./arena.ts";
import type { DenseMatrix } from "./dense_matrix.ts";
import { SparseSymmetric } from "./sparse_symmetric.ts";
import type { Vector } from "./vector.ts";

/** Lower triangles on one pattern, one after the other: the j-th has the entries from starts[j] up to starts[j + 1]. */
export interface ListedEntries {
  readonly starts: Int32Array;
  /** Each entry's place in the pattern, and the row and column of that. */
  readonly places: Int32Array;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** `pairImages` takes so many matrices at once. */
export const LANES = 4;

/** Sparse symmetric matrices A₀, A₁, … of one size, for inner products with all of them at once. No dense matrix here has padding. */
export class SymmetricList {
  readonly arena: Arena;
  readonly starts: Int32Array;
  readonly #entries: SparseSymmetric;
  readonly #starts: Address;
  readonly #places: Address;
  /** The values, halved on the diagonal. */
  readonly #weighted: Address;
  readonly #lists: Address;

  constructor(readonly pattern: SparseSymmetric, listed: ListedEntries) {
    const { size } = pattern, arena = this.arena = pattern.values.arena;
    const { starts, places, rows, columns, values } = listed, weighted = arena.vectorOf(values);
    for (let p = 0; p < values.length; p++) {
      if (rows[p] === columns[p]) weighted.set(p, values[p] / 2);
    }
    this.starts = starts;
    this.#starts = arena.indicesFrom(starts);
    this.#places = arena.indicesFrom(places);
    this.#entries = SparseSymmetric.of(size, rows, columns, arena.vectorOf(values));
    this.#weighted = weighted.address;
    this.#lists = arena.indices(2 * size);
  }

  at(j: number): SparseSymmetric {
    const { starts } = this;
    return this.#entries.part(this.#entries.size, starts[j], starts[j + 1] - starts[j]);
  }

  /** Writes the U and V with Y·Aⱼ·Z = Uᵀ·V, for symmetric Y and Z, and returns their number of rows. */
  pickFactors(j: number, y: DenseMatrix, z: DenseMatrix, u: Vector, v: Vector): number {
    const { size, rowsAddress, columnsAddress, values } = this.#entries, first = this.starts[j];
    return this.arena.kernels.pickFactors(
      this.starts[j + 1] - first,
      rowsAddress + 4 * first,
      columnsAddress + 4 * first,
      values.address + 8 * first,
      size,
      y.address,
      z.address,
      u.address,
      v.address,
      this.#lists,
    );
  }

  /** out[i] = ⟨Aᵢ, Uᵀ·V⟩ for each i up to `last`. `work` holds as much as U and V together. */
  pairFactors(last: number, rank: number, u: Vector, v: Vector, work: Vector, out: Vector): void {
    const { size, rowsAddress: rows, columnsAddress: columns } = this.#entries;
    this.arena.kernels.pairWithFactors(
      last,
      this.#starts,
      rows,
      columns,
      this.#weighted,
      size,
      rank,
      u.address,
      v.address,
      work.address,
      out.address,
    );
  }

  /** Writes what counts of X to a lane of `images`, which holds that many doubles for each place of the pattern. */
  writeImage(x: DenseMatrix, images: Vector, lane: number): void {
    const { size, count, rowsAddress: rows, columnsAddress: columns } = this.pattern;
    this.arena.kernels.gatherImage(
      count,
      rows,
      columns,
      size,
      x.address,
      images.address + 8 * lane,
    );
  }

  /** out[LANES·i + lane] = ⟨Aᵢ, that lane's X⟩ for each i up to `last`. */
  pairImages(last: number, images: Vector, out: Vector): void {
    const { kernels } = this.arena, weighted = this.#weighted;
    kernels.pairWithImages(last, this.#starts, this.#places, weighted, images.address, out.address);
  }
}
