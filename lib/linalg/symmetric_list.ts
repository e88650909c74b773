import type { Address, Arena } from "./arena.ts";
import type { DenseMatrix } from "./dense_matrix.ts";
import { SparseSymmetric } from "./sparse_symmetric.ts";
import type { Vector } from "./vector.ts";

/** Lower triangles, one after the other: the j-th has the entries from starts[j] up to starts[j + 1]. */
export interface ListedEntries {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** Sparse symmetric matrices A₀, A₁, … of one size, for inner products with all of them at once. */
export class SymmetricList {
  readonly starts: Int32Array;
  readonly #entries: SparseSymmetric;
  readonly #starts: Address;
  /** The values, doubled off the diagonal. */
  readonly #weighted: Address;

  constructor(readonly arena: Arena, size: number, listed: ListedEntries) {
    const { starts, rows, columns, values } = listed, weighted = arena.vectorOf(values);
    for (let p = 0; p < values.length; p++) {
      if (rows[p] !== columns[p]) weighted.set(p, 2 * values[p]);
    }
    this.starts = starts;
    this.#starts = arena.indicesFrom(starts);
    this.#entries = SparseSymmetric.of(size, rows, columns, arena.vectorOf(values));
    this.#weighted = weighted.address;
  }

  at(j: number): SparseSymmetric {
    const { starts } = this;
    return this.#entries.part(this.#entries.size, starts[j], starts[j + 1] - starts[j]);
  }

  /** out[i] = ⟨Aᵢ, X⟩ for each i up to `last`, from the lower triangle of an X with no padding. */
  pair(last: number, x: DenseMatrix, out: Vector): void {
    const { size, rowsAddress: rows, columnsAddress: columns } = this.#entries;
    const { kernels } = this.arena, starts = this.#starts, values = this.#weighted;
    kernels.pairWithDense(last, starts, rows, columns, values, size, x.address, out.address);
  }

  /** The same with X = Uᵀ·V, for U and V with no padding. */
  pairFactors(last: number, u: DenseMatrix, v: DenseMatrix, out: Vector): void {
    const { size, rowsAddress: rows, columnsAddress: columns } = this.#entries;
    this.arena.kernels.pairWithFactors(
      last,
      this.#starts,
      rows,
      columns,
      this.#weighted,
      size,
      u.rows,
      u.address,
      v.address,
      out.address,
    );
  }

  /** The same with X = Y·A_last·Z, for symmetric Y and Z. */
  pairBetween(last: number, y: DenseMatrix, z: DenseMatrix, out: Vector): void {
    const { size, rowsAddress: rows, columnsAddress: columns } = this.#entries;
    this.arena.kernels.pairWithSparseProduct(
      last,
      this.#starts,
      rows,
      columns,
      this.#weighted,
      size,
      y.address,
      z.address,
      out.address,
    );
  }
}
