// Norms and the root of a determinant. Each is a new variable that LMIs hold above or below the true
// value, so it may stand only where the model pushes it against that.
import { EigenvalueDecomposition, type Matrix, SingularValueDecomposition } from "ml-matrix";
import { InputError, unknownChoice } from "../problem/input_error.ts";
import { CONE_PIECE } from "../problem/conic/conic_lmi.ts";
import { ZERO } from "./affine.ts";
import { blockMatrix, realForm } from "./block_matrix.ts";
import { entriesOf, Expression } from "./expression.ts";
import { shapeOf } from "./matrix_input.ts";

/** Which norm of a matrix: the root of the sum of squares, or the largest singular value. */
export type NormKind = "frobenius" | "spectral";

export interface Curved {
  readonly what: string;
  /** 1 for a convex function, which its variable is above, and −1 for a concave one. */
  readonly side: 1 | -1;
  /** A real matrix, and the function's value there. */
  readonly argument: Expression;
  at(argument: Matrix): number;
  /** What must be positive semidefinite. `fresh` makes further variables. */
  constraints(value: Expression, fresh: () => Expression): Expression[];
}

/** All entries, and then any imaginary parts, as a real column. */
function flattened(whole: Expression): Expression {
  const entries = entriesOf(whole);
  return new Expression(entries.length, 1, (p) => entries[p], [{
    owner: whole.owner,
    isComplex: false,
  }]);
}

/** ‖z‖ ≤ t. A long z is cut into pieces with ‖zₖ‖² ≤ sₖ·t and Σ sₖ ≤ t, so that no block is large. */
function euclidean(z: Expression, t: Expression, fresh: () => Expression): Expression[] {
  if (z.rows <= 2 * CONE_PIECE) return [blockMatrix([[t, "*"], [z, t]])];
  const shares = Array.from({ length: Math.ceil(z.rows / CONE_PIECE) }, fresh);
  const pieces = shares.map((share, k) =>
    blockMatrix([[share, "*"], [
      z.slice([k * CONE_PIECE, Math.min((k + 1) * CONE_PIECE, z.rows)]),
      t,
    ]])
  );
  return [...pieces, t.minus(blockMatrix([shares]).times(shares.map(() => 1)))];
}

export function normOf(given: Expression, kind?: NormKind): Curved {
  if (kind !== undefined && kind !== "frobenius" && kind !== "spectral") {
    throw unknownChoice("norm", kind, ["frobenius", "spectral"]);
  }
  const isVector = given.rows === 1 || given.columns === 1;
  if (!isVector && !kind) {
    throw new InputError(
      `say which norm of a ${shapeOf(given)} matrix is meant: "frobenius" or "spectral"`,
    );
  }
  const common = { what: "a norm", side: 1 } as const;
  if (isVector || kind === "frobenius") {
    const argument = flattened(given);
    return {
      ...common,
      argument,
      at: (z) => z.norm("frobenius"),
      constraints: (t, fresh) => euclidean(argument, t, fresh),
    };
  }
  const argument = realForm(given);
  return {
    ...common,
    argument,
    at: (matrix) => new SingularValueDecomposition(matrix, { autoTranspose: true }).norm2,
    constraints: (t) => [blockMatrix([[t, argument], ["*", t]])],
  };
}

/** Pads the items to a power of two, and joins them in pairs until one is left. */
function joined<Item>(
  items: readonly Item[],
  padding: Item,
  join: (a: Item, b: Item) => Item,
): Item {
  let level = [...items];
  while (level.length & (level.length - 1)) level.push(padding);
  while (level.length > 1) {
    level = level.flatMap((item, k, all) => k % 2 ? [] : [join(item, all[k + 1])]);
  }
  return level[0];
}

/** By square roots alone. Padding with the mean leaves it as it is, and each round at least halves the error of its logarithm. */
function geometricMean(values: readonly number[]): number {
  let mean = 1;
  for (let round = 0; round < 70; round++) {
    mean = joined(values, mean, (a, b) => Math.sqrt(a) * Math.sqrt(b));
  }
  return mean;
}

/** Ben-Tal and Nemirovski: [X L; Lᵀ diag L] ⪰ 0 for a triangular L, and t at most the geometric mean of its diagonal. */
export function rootDeterminantOf(given: Expression): Curved {
  if (given.rows !== given.columns) {
    throw new InputError(`a ${shapeOf(given)} matrix has no determinant`);
  }
  const argument = realForm(given), { rows } = argument;
  return {
    what: "a root of a determinant",
    side: -1,
    argument,
    at: (matrix) =>
      geometricMean(
        new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues.map((
          value,
        ) => Math.max(value, 0)),
      ),
    constraints(t, fresh) {
      const L = new Expression(rows, rows, (i, j) => j > i ? ZERO : fresh().at(0, 0), [t]),
        pairs: Expression[] = [];
      const mean = joined(Array.from({ length: rows }, (_, i) => L.entry(i, i)), t, (a, b) => {
        const root = fresh();
        pairs.push(blockMatrix([[a, root], [root, b]]));
        return root;
      });
      return [
        blockMatrix([[argument, L], ["*", L.diagonal().diagonal()]]),
        ...pairs,
        mean.minus(t),
      ];
    },
  };
}
