import { BlockBuilder } from "../problem/block_builder.ts";
import { checkProblem } from "../problem/check_problem.ts";
import { InputError } from "../problem/input_error.ts";
import type { Problem } from "../problem/problem.ts";
import { type MatrixLike, matrixOf, mirrorMean, shapeOf, vectorOf } from "./matrix_input.ts";
import { atMostArguments } from "./own_arguments.ts";

/** The LMI x₁·A[0] + … + xₙ·A[n − 1] − B ⪯ 0. */
export function lmi(A: readonly MatrixLike[], B: MatrixLike): Problem {
  atMostArguments("lmi", 2, arguments);
  if (!Array.isArray(A) || A.length === 0) {
    throw new InputError("A must be an array with a matrix for each variable");
  }
  const size = matrixOf(B, "B").rows, builder = new BlockBuilder("matrix", size);
  [B, ...A].forEach((given, term) => {
    const name = term === 0 ? "B" : `A[${term - 1}]`, matrix = matrixOf(given, name);
    if (matrix.rows !== size || matrix.columns !== size) {
      throw new InputError(`${name} is ${shapeOf(matrix)}, but must be ${size}×${size}`);
    }
    const largest = matrix.clone().abs().max();
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        const entry = matrix.get(i, j),
          mirror = matrix.get(j, i),
          mean = mirrorMean(entry, mirror, largest);
        if (mean === undefined) {
          throw new InputError(
            `${name} is not symmetric: [${i}][${j}] is ${entry}, but [${j}][${i}] is ${mirror}`,
          );
        }
        if (mean !== 0) builder.add(term, i, j, mean);
      }
    }
  });
  return { variables: A.length, blocks: [builder.build()] };
}

function rows(kind: "inequalities" | "equalities", A: MatrixLike, b: ArrayLike<number>): Problem {
  const matrix = matrixOf(A, "A"), bounds = vectorOf(b, "b"), builder = new BlockBuilder(kind, 0);
  if (bounds.length !== matrix.rows) {
    throw new InputError(`b has ${bounds.length} entries, but A has ${matrix.rows} rows`);
  }
  bounds.forEach((bound, i) => builder.addRow(matrix.getRow(i), bound));
  return { variables: matrix.columns, blocks: [builder.build()] };
}

/** The system Ax ≤ b. */
export function inequalities(A: MatrixLike, b: ArrayLike<number>): Problem {
  atMostArguments("inequalities", 2, arguments);
  return rows("inequalities", A, b);
}

/** The system Ax = b. */
export function equalities(A: MatrixLike, b: ArrayLike<number>): Problem {
  atMostArguments("equalities", 2, arguments);
  return rows("equalities", A, b);
}

/** All constraints of several problems in the same variables. At most one may have an objective. */
export function stack(problems: readonly Problem[]): Problem {
  atMostArguments("stack", 1, arguments);
  if (!Array.isArray(problems) || problems.length === 0) {
    throw new InputError("expected an array of problems to stack");
  }
  problems.forEach((problem, k) => {
    checkProblem(problem);
    if (problem.variables === problems[0].variables) return;
    throw new InputError(
      `problems[${k}] has ${problem.variables} variables, but problems[0] has ${
        problems[0].variables
      }`,
    );
  });
  const [objective, other] = problems.flatMap((problem) => problem.objective ?? []);
  if (other) throw new InputError("only one of the stacked problems may have an objective");
  const blocks = problems.flatMap((problem) => problem.blocks);
  return { variables: problems[0].variables, blocks, ...objective && { objective } };
}
