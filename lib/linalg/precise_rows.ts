import type { Address, Arena } from "./arena.ts";
import { PreciseVector } from "./precise_vector.ts";

/** A sparse matrix in double-double, in compressed rows. */
export class PreciseRows {
  readonly #starts: Address;
  readonly #columns: Address;
  readonly #values: PreciseVector;

  constructor(
    readonly arena: Arena,
    { starts, columns }: { starts: Int32Array; columns: Int32Array },
    { high, low }: { high: Float64Array; low?: Float64Array },
  ) {
    this.#starts = arena.indicesFrom(starts);
    this.#columns = arena.indicesFrom(columns);
    this.#values = PreciseVector.zeros(arena, high.length).write(high, low);
  }

  /** out = this·x */
  multiply(x: PreciseVector, out: PreciseVector): PreciseVector {
    const { kernels } = this.arena, values = this.#values.address;
    kernels.preciseSparseProduct(
      out.length,
      this.#starts,
      this.#columns,
      values,
      x.address,
      out.address,
    );
    return out;
  }
}
