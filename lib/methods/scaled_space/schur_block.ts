import type { Address } from "../../linalg/arena.ts";
import { sortedOrder } from "../../linalg/sorted_order.ts";
import type { SparseLdl } from "../../linalg/sparse_ldl.ts";
import { entriesByVariable } from "../../oracles/layout.ts";
import type { ScaledOperator, ScaledPiece } from "./scaled_operator.ts";

/**
 * A matrix piece's share ⟨Aᵢ, W·Aⱼ·W⟩ of the Gram matrix, where W = UUᵀ. As in the Schur complement
 * of Fujisawa, Kojima and Nakata (1997), each Aⱼ is paired with the sparser ones, by the cheaper of
 * two formulas.
 */
export class SchurBlock {
  /** The variables that reach into the piece, sparsest first. */
  readonly variables: Int32Array;
  readonly #starts: Int32Array;
  readonly #at: Record<"starts" | "rows" | "columns" | "values" | "weighted" | "out", Address>;

  constructor(readonly scaling: ScaledOperator, readonly piece: ScaledPiece) {
    const { arena, layout } = scaling,
      { variables, starts, positions, values } = entriesByVariable(layout, piece);
    const order = sortedOrder(variables.map((_, k) => starts[k + 1] - starts[k])),
      total = values.length;
    this.variables = order.map((k) => variables[k]);
    this.#starts = new Int32Array(order.length + 1);
    order.forEach((k, j) => this.#starts[j + 1] = this.#starts[j] + starts[k + 1] - starts[k]);
    const at = this.#at = {
      starts: arena.indicesFrom(this.#starts),
      rows: arena.indices(total),
      columns: arena.indices(total),
      values: arena.doubles(total),
      weighted: arena.doubles(total),
      out: arena.doubles(order.length),
    };
    const { f64, u32 } = arena;
    for (let j = 0, q = 0; j < order.length; j++) {
      for (let p = starts[order[j]]; p < starts[order[j] + 1]; p++, q++) {
        const row = u32[(at.rows >>> 2) + q] = layout.row[positions[p]];
        const column = u32[(at.columns >>> 2) + q] = layout.column[positions[p]];
        f64[(at.values >>> 3) + q] = values[p];
        f64[(at.weighted >>> 3) + q] = row === column ? values[p] : 2 * values[p];
      }
    }
  }

  addTo(matrix: SparseLdl): void {
    const { arena, square: w, otherSquare: x, work, identity } = this.scaling,
      { kernels, f64 } = arena;
    const { size: n, u } = this.piece,
      { variables } = this,
      { starts, rows, columns, values, weighted, out } = this.#at;
    if (identity) {
      kernels.copyScaled(n * n, 1, u, w);
    } else {
      arena.clear(w, n * n);
      kernels.rankUpdate(n, n, 1, u, 8 * n, w, 8 * n);
      kernels.mirror(n, w);
    }
    for (let j = 0; j < variables.length; j++) {
      const first = this.#starts[j], paired = this.#starts[j + 1], count = paired - first;
      // In units of the time that pairing two entries takes.
      const denseCost = 100 + n * n * (1 + Math.min(n, 2 * count)) / 16 + count * n / 2 + paired;
      if (count * paired <= denseCost) {
        kernels.pairWithSparse(j, starts, rows, columns, weighted, n, w, out);
      } else {
        kernels.congruence(
          n,
          count,
          rows + 4 * first,
          columns + 4 * first,
          values + 8 * first,
          w,
          x,
          work,
        );
        kernels.pairWithDense(j, starts, rows, columns, weighted, n, x, out);
      }
      matrix.addRow(variables[j], variables, f64, out >>> 3, j + 1);
    }
  }
}
