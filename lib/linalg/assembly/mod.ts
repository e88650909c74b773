// @ts-nocheck: AssemblyScript, which its own compiler checks.
export {
  cholesky,
  choleskyByRows,
  solveLower,
  solveLowerTransposed,
  solveRows,
} from "./cholesky.ts";
export { congruence, mirror, pairWithDense, pairWithSparse } from "./congruence.ts";
export {
  preciseAddScaled,
  preciseCongruence,
  preciseDot,
  preciseMultiply,
  preciseTimes,
} from "./double_double.ts";
export { eigenvectors, reflectVector } from "./eigenvectors.ts";
export { multiply, rankUpdate } from "./multiply.ts";
export {
  addSymmetricProduct,
  gather,
  gatherOuterProduct,
  gatherProducts,
  scatter,
} from "./pattern.ts";
export { diagonalize } from "./ql.ts";
export { sparseAddTransposed, sparseMultiply } from "./sparse.ts";
export { spectrumIsBelow, topEigenvalue, topEigenvector } from "./top_pair.ts";
export { tridiagonalize } from "./tridiagonalize.ts";
export { addScaled, binaryScale, copyScaled, dot } from "./vector.ts";

/** The first address that the kernels do not use for themselves. */
export function firstFreeAddress(): usize {
  return __heap_base;
}
