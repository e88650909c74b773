import type { Address, Arena } from "./arena.ts";
import type { Vector } from "./vector.ts";

/** A sparse matrix in an arena, in compressed rows. */
export class SparseRows {
  readonly rows: number;
  readonly #arena: Arena;
  readonly #starts: Address;
  readonly #columns: Address;
  readonly #values: Address;

  /** Row i has the entries from starts[i] up to starts[i + 1]. */
  constructor(arena: Arena, starts: Int32Array, columns: Int32Array, values: Float64Array) {
    this.rows = starts.length - 1;
    this.#arena = arena;
    this.#starts = arena.indicesFrom(starts);
    this.#columns = arena.indicesFrom(columns);
    this.#values = arena.vectorOf(values).address;
  }

  /** out = this·x */
  multiply(x: Vector, out: Vector): void {
    const { kernels } = this.#arena, starts = this.#starts, columns = this.#columns;
    kernels.sparseMultiply(this.rows, starts, columns, this.#values, x.address, out.address);
  }

  /** out += thisᵀ·diag(weights)·y, over the rows from `first` up to `last`. */
  addTransposed(weights: Vector, y: Vector, out: Vector, first: number, last: number): void {
    this.#arena.kernels.sparseAddTransposed(
      first,
      last,
      this.#starts,
      this.#columns,
      this.#values,
      weights.address,
      y.address,
      out.address,
    );
  }
}
