/**
 * Solve and verify linear matrix inequalities and linear systems, in Deno, Node or a browser.
 *
 * ```ts
 * import { Model } from "lmibench";
 *
 * const model = new Model(), P = model.symmetric(2);
 * model.positiveDefinite(P).negativeDefinite(P.times([[0, 1], [-2, -1]]).plusTranspose());
 * console.log(model.solve().value(P).to2DArray());
 * ```
 *
 * @module
 */
export type { ProblemFile } from "./formats/problem_file.ts";
export { readProblem } from "./formats/read_problem.ts";
export { type Format, writeProblem } from "./formats/write_problem.ts";
export type { Written } from "./formats/written.ts";
export type {
  Family,
  Instance,
  KnownConstant,
  Numbers,
  Parameter,
  Parameters,
} from "./instances/family.ts";
export { generate } from "./instances/generate.ts";
export type { KernelKind } from "./linalg/native/kernel_choice.ts";
export type { Blas } from "./linalg/native/openblas.ts";
export type { Progress } from "./solve/progress.ts";
export type {
  Candidate,
  Claim,
  Constants,
  Context,
  FormName,
  Method,
  Oracle,
  Precision,
  Standing,
  Task,
} from "./methods/method.ts";
export type { ErrorName, Guarantee, Premises, Step } from "./methods/guarantee.ts";
export type { Status } from "./solve/outcome.ts";
export type { Solvable } from "./solve/route.ts";
export type { Solution } from "./solve/solution.ts";
export type { SolveOptions } from "./solve/options.ts";
export { iterate, solve, solveAsync } from "./api/solve.ts";
export type { Ball, ConstantBracket } from "./constants/bracket.ts";
export {
  type Condition,
  condition,
  type ConditionOptions,
  type Promised,
} from "./theory/condition.ts";
export { equalities, inequalities, lmi, stack } from "./modelling/constraints.ts";
export { bisect, type Bisection, type BisectOptions } from "./modelling/bisect.ts";
export { blockMatrix } from "./modelling/block_matrix.ts";
export type { Conflict } from "./modelling/conflict.ts";
export type { NormKind } from "./modelling/curved.ts";
export {
  complex,
  type Expression,
  kronecker,
  type Operand,
  product,
  type Span,
} from "./modelling/expression.ts";
export type { MatrixLike } from "./modelling/matrix_input.ts";
export { Model } from "./modelling/model.ts";
export type { ModelSolution } from "./modelling/model_solution.ts";
export type { Posed } from "./problem/posed.ts";
export type { DualPoint, Multipliers } from "./problem/multipliers.ts";
export type { BlockValues } from "./problem/block_values.ts";
export type { Formulation } from "./oracles/evaluator.ts";
export { InputError } from "./problem/input_error.ts";
export type { Block, BlockKind, Objective, Problem } from "./problem/problem.ts";
export { type Verification, verify } from "./verify/verify.ts";

export type { Proof, Strength } from "./verify/certificate.ts";
export { type Evidence, verifyInfeasible } from "./verify/evidence.ts";
export type { Reduction, WeightedEntry } from "./verify/reductions.ts";

export { checkProof, type ProofCheck } from "./proof/check_proof.ts";
export type { ProvedStatus } from "./proof/rational_proof.ts";
export type { ProofOptions } from "./proof/asked_problem.ts";
export { writeProof, type WrittenProof } from "./proof/write_proof.ts";
