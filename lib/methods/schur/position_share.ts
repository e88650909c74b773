import { addScaled } from "../../linalg/arrays.ts";
import type { SparseLdl } from "../../linalg/sparse_ldl.ts";
import { entriesByVariable, type Layout, type Piece } from "../../oracles/layout.ts";
import type { SchurShare } from "./kkt_matrix.ts";
import type { Scaled } from "./matrix_share.ts";

/** It suits a piece with at least so many variables, and so many for each of its positions. */
const FEWEST_VARIABLES = 32, VARIABLES_PER_POSITION = 4;

/**
 * The share of a small piece that many variables reach into, as where a second-order cone has dense
 * rows. Its rank is at most the number of positions, so it is added as that many outer products.
 */
export class PositionShare implements SchurShare {
  readonly variables: Int32Array;
  readonly cliques: Int32Array[];
  readonly operations: number;
  /** For each position: its coefficient of each of the variables. */
  readonly #coefficients: Float64Array[];

  constructor(readonly layout: Layout, readonly cone: Scaled) {
    const { first, count } = cone.piece,
      { variables, starts, positions, values } = entriesByVariable(layout, cone.piece);
    this.variables = variables;
    this.cliques = [variables];
    this.#coefficients = Array.from({ length: count }, () => new Float64Array(variables.length));
    variables.forEach((_, j) => {
      for (let q = starts[j]; q < starts[j + 1]; q++) {
        this.#coefficients[positions[q] - first][j] = values[q];
      }
    });
    this.operations = count * variables.length * (variables.length + 10 * count + 100);
  }

  static suits({ starts }: Layout, { first, count }: Piece): boolean {
    let most = 0;
    for (let p = first; p < first + count; p++) most = Math.max(most, starts[p + 1] - starts[p]);
    return most >= Math.max(FEWEST_VARIABLES, VARIABLES_PER_POSITION * count);
  }

  addTo(matrix: SparseLdl): void {
    const pairs = this.#pairings(), row = new Float64Array(this.variables.length);
    // Elimination leaves the pairings as LDLᵀ, and each column of L gives an outer product.
    pairs.forEach((own, p) => {
      const pivot = own[p];
      if (!(pivot > 0)) return;
      row.set(this.#coefficients[p]);
      for (let q = p + 1; q < pairs.length; q++) {
        addScaled(row, own[q] / pivot, this.#coefficients[q]);
        addScaled(pairs[q], -own[q] / pivot, own);
      }
      matrix.addOuter(this.variables, row, 0, row.length, pivot);
    });
  }

  /** ⟨E, Y·F·S⁻¹⟩ for the symmetric unit matrices of each two positions. */
  #pairings(): Float64Array[] {
    const { row, column } = this.layout, { Y, inverse: Z, piece: { first, count } } = this.cone;
    return Array.from({ length: count }, (_, p) =>
      new Float64Array(count).map((_, q) => {
        const i = row[first + p], j = column[first + p], k = row[first + q], l = column[first + q];
        const sum = Y.get(i, k) * Z.get(j, l) + Y.get(j, l) * Z.get(i, k) +
          Y.get(i, l) * Z.get(j, k) + Y.get(j, k) * Z.get(i, l);
        return sum / (i === j ? 2 : 1) / (k === l ? 2 : 1);
      }));
  }
}
