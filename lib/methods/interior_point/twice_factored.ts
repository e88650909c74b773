// Forming the Schur complement squares the condition, and near the end of the path its factor is
// mostly rounding error. Dividing the dense scaled operator by that factor and factoring again
// (shifted CholeskyQR, after Fukaya and others, 2020) is as good as QR, and runs in the fast kernels.
import type { DenseMatrix } from "../../linalg/dense_matrix.ts";
import { NumericalError } from "../../linalg/numerical_error.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { ScaledOperator } from "../scaled_space/scaled_operator.ts";
import { diagonalIndex, packedSlotLength } from "../scaled_space/scaled_space.ts";

/** The share by which the first factor's pivots are raised, and the second one's. */
const FIRST_SHIFT = 1e-13, SECOND_SHIFT = 1e-15;
const MOST_OPERATIONS = 1e10, MOST_ENTRIES = 3e7;

function packedLength({ pieces }: ScaledOperator): number {
  return pieces.reduce(
    (sum, piece) => sum + packedSlotLength(piece),
    0,
  );
}

/** The Schur complement as L₁·L₂·L₂ᵀ·L₁ᵀ. It takes no equalities. */
export class TwiceFactored {
  readonly #dense: DenseMatrix;
  readonly #factors: readonly [DenseMatrix, DenseMatrix];
  readonly #image: Vector;
  readonly #work: Vector;

  constructor(readonly operator: ScaledOperator) {
    const { arena, layout: { variables } } = operator;
    this.#dense = arena.paddedMatrix(packedLength(operator) + variables, variables);
    this.#factors = [
      arena.paddedMatrix(variables, variables),
      arena.paddedMatrix(variables, variables),
    ];
    this.#image = operator.vector();
    this.#work = arena.vector(variables);
  }

  static isAffordable(operator: ScaledOperator): boolean {
    const { variables } = operator.layout,
      entries = (packedLength(operator) + variables) * variables;
    const congruences = operator.pieces.reduce(
      (sum, { kind, size }) => sum + (kind === "matrix" ? size * size * size : 0),
      0,
    );
    return entries <= MOST_ENTRIES && (entries + congruences) * variables <= MOST_OPERATIONS;
  }

  /** `damping(i)` is added to each diagonal entry. */
  factor(damping: (variable: number) => number): void {
    const dense = this.#dense.clear(), [first, second] = this.#factors, floors = this.#work;
    for (let j = 0; j < dense.columns; j++) {
      this.#writeColumn(j);
      dense.set(dense.rows - dense.columns + j, j, Math.sqrt(damping(j)));
    }
    for (const [factor, shift] of [[first, FIRST_SHIFT], [second, SECOND_SHIFT]] as const) {
      if (factor === second) dense.divideByTransposed(first);
      factor.clear().addLowerProduct(dense.transposed, dense);
      for (let j = 0; j < dense.columns; j++) floors.set(j, shift * factor.get(j, j));
      if (!factor.factorCholesky(floors)) {
        throw new NumericalError("the Schur complement is singular");
      }
    }
  }

  solve(side: Float64Array): void {
    const [first, second] = this.#factors, x = this.#work.write(side);
    first.solveLower(x);
    second.solveCholesky(x);
    first.solveLowerTransposed(x);
    x.read(side);
  }

  #writeColumn(j: number): void {
    const { operator } = this, image = this.#image, unit = new Float64Array(this.#dense.columns);
    unit[j] = 1;
    operator.forward(unit, 0, image);
    let p = 0;
    for (const piece of operator.pieces) {
      for (let i = 0; i < piece.size; i++) {
        const diagonal = diagonalIndex(piece, i);
        for (let at = piece.kind === "matrix" ? diagonal - i : diagonal; at < diagonal; at++) {
          this.#dense.set(p++, j, Math.SQRT2 * image.get(at));
        }
        this.#dense.set(p++, j, image.get(diagonal));
      }
    }
  }
}
