import { DenseMatrix } from "../../linalg/dense_matrix.ts";
import { sortedOrder } from "../../linalg/sorted_order.ts";
import type { SparseLdl } from "../../linalg/sparse_ldl.ts";
import { SymmetricList } from "../../linalg/symmetric_list.ts";
import type { Vector } from "../../linalg/vector.ts";
import { entriesByVariable } from "../../oracles/layout.ts";
import type { ScaledOperator, ScaledPiece } from "./scaled_operator.ts";

/**
 * A matrix piece's share ⟨Aᵢ, W·Aⱼ·W⟩ of the Schur complement, where W = UUᵀ. As by
 * Fujisawa, Kojima and Nakata (1997), each Aⱼ is paired with the sparser ones, by the cheaper of
 * two formulas.
 */
export class SchurBlock {
  /** The variables that reach into the piece, sparsest first. */
  readonly variables: Int32Array;
  readonly #terms: SymmetricList;
  readonly #row: Vector;

  constructor(readonly operator: ScaledOperator, readonly piece: ScaledPiece) {
    const { arena, layout } = operator;
    const { variables, starts, positions, values } = entriesByVariable(layout, piece);
    const order = sortedOrder(variables.map((_, k) => starts[k + 1] - starts[k]));
    const listed = {
      starts: new Int32Array(order.length + 1),
      rows: new Int32Array(values.length),
      columns: new Int32Array(values.length),
      values: new Float64Array(values.length),
    };
    for (let j = 0, q = 0; j < order.length; listed.starts[++j] = q) {
      for (let p = starts[order[j]]; p < starts[order[j] + 1]; p++, q++) {
        listed.rows[q] = layout.row[positions[p]];
        listed.columns[q] = layout.column[positions[p]];
        listed.values[q] = values[p];
      }
    }
    this.variables = order.map((k) => variables[k]);
    this.#terms = new SymmetricList(arena, piece.size, listed);
    this.#row = arena.vector(order.length);
  }

  addTo(matrix: SparseLdl): void {
    const { operator, variables, piece } = this,
      n = piece.size,
      terms = this.#terms,
      row = this.#row;
    const u = operator.scaleOf(piece);
    const w = DenseMatrix.over(operator.room, n), x = DenseMatrix.over(operator.otherRoom, n);
    if (operator.identity) w.copy(u);
    else w.clear().addLowerProduct(u, u.transposed).mirror();
    for (let j = 0; j < variables.length; j++) {
      const paired = terms.starts[j + 1], count = paired - terms.starts[j];
      // In units of the time that pairing two entries takes.
      const denseCost = 100 + n * n * (1 + Math.min(n, 2 * count)) / 16 + count * n / 2 + paired;
      if (count * paired <= denseCost) terms.pairThrough(j, w, row);
      else {
        terms.at(j).congruence(w, x, operator.work);
        terms.pair(j, x, row);
      }
      matrix.addVector(variables[j], variables, row, j + 1);
    }
  }
}
