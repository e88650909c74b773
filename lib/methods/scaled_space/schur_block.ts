import { DenseMatrix } from "../../linalg/dense_matrix.ts";
import type { SparseLdl } from "../../linalg/sparse_ldl.ts";
import { SymmetricList } from "../../linalg/symmetric_list.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { ScaledOperator, ScaledPiece } from "./scaled_operator.ts";
import { sparsestFirst } from "../schur/sparsest_first.ts";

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
    const { variables, listed } = sparsestFirst(layout, piece);
    this.variables = variables;
    this.#terms = new SymmetricList(arena, piece.size, listed);
    this.#row = arena.vector(variables.length);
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
