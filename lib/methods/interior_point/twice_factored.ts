// Forming the Schur complement squares the condition, and near the end of the path its factor is
// mostly rounding error. Dividing the dense scaled operator by that factor and factoring again
// (shifted CholeskyQR, after Fukaya and others, 2020) is as good as QR, and runs in the fast kernels.
import type { Arena } from "../../linalg/arena.ts";
import type { DenseMatrix } from "../../linalg/dense_matrix.ts";
import { NumericalError } from "../../linalg/numerical_error.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { Layout } from "../../oracles/layout.ts";
import type { ScaledOperator } from "../scaled_space/scaled_operator.ts";
import { diagonalIndex, packedSlotLength } from "../scaled_space/scaled_space.ts";

/** The share by which the first factor's pivots are raised, and the second one's. */
const FIRST_SHIFT = 1e-13, SECOND_SHIFT = 1e-15;
const MOST_OPERATIONS = 1e10, MOST_ENTRIES = 3e7;

/** A matrix G for which the Schur complement is GᵀG. */
export interface SchurRoot {
  readonly arena: Arena;
  readonly layout: Layout;
  readonly rows: number;
  writeColumn(variable: number, out: DenseMatrix): void;
}

/** The scaled operator itself, with each symmetric matrix packed. */
export function packedRoot(operator: ScaledOperator): SchurRoot {
  const { arena, layout, pieces } = operator;
  let image: Vector | undefined;
  const writeColumn = (j: number, out: DenseMatrix): void => {
    const unit = new Float64Array(layout.variables);
    unit[j] = 1;
    operator.forward(unit, 0, image ??= operator.vector());
    let p = 0;
    for (const piece of pieces) {
      for (let i = 0; i < piece.size; i++) {
        const diagonal = diagonalIndex(piece, i);
        for (let at = piece.kind === "matrix" ? diagonal - i : diagonal; at < diagonal; at++) {
          out.set(p++, j, Math.SQRT2 * image.get(at));
        }
        out.set(p++, j, image.get(diagonal));
      }
    }
  };
  return {
    arena,
    layout,
    writeColumn,
    rows: pieces.reduce((sum, piece) => sum + packedSlotLength(piece), 0),
  };
}

/** The Schur complement as L₁·L₂·L₂ᵀ·L₁ᵀ. It takes no equalities. */
export class TwiceFactored {
  readonly #dense: DenseMatrix;
  readonly #factors: readonly [DenseMatrix, DenseMatrix];
  readonly #work: Vector;

  constructor(readonly root: SchurRoot) {
    const { arena, layout: { variables }, rows } = root;
    this.#dense = arena.paddedMatrix(rows + variables, variables);
    this.#factors = [
      arena.paddedMatrix(variables, variables),
      arena.paddedMatrix(variables, variables),
    ];
    this.#work = arena.vector(variables);
  }

  static operations({ layout: { variables, pieces }, rows }: SchurRoot): number {
    const congruences = pieces.reduce(
      (sum, { kind, members: { length: n } }) => sum + (kind === "matrix" ? n * n * n : 0),
      0,
    );
    return ((rows + variables) * variables + congruences) * variables;
  }

  static isAffordable(root: SchurRoot): boolean {
    const { layout: { variables }, rows } = root;
    return (rows + variables) * variables <= MOST_ENTRIES &&
      TwiceFactored.operations(root) <= MOST_OPERATIONS;
  }

  /** `damping(i)` is added to each diagonal entry. */
  factor(damping: (variable: number) => number): void {
    const dense = this.#dense.clear(), [first, second] = this.#factors, floors = this.#work;
    for (let j = 0; j < dense.columns; j++) {
      this.root.writeColumn(j, dense);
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
}
