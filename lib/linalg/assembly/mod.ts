// @ts-nocheck: AssemblyScript, which its own compiler checks.
export {
  cholesky,
  choleskyByRows,
  solveLower,
  solveLowerTransposed,
  solveRows,
  solveRowsTransposed,
} from "./cholesky.ts";
export { congruence } from "./congruence.ts";
export {
  preciseAddScaled,
  preciseCongruence,
  preciseDot,
  preciseSparseProduct,
  preciseTimes,
} from "./double_double.ts";
export { eigenvectors, reflectVector } from "./eigenvectors.ts";
export { multiply, rankUpdate } from "./multiply.ts";
export { gatherImage, pairWithFactors, pairWithImages, pickFactors } from "./pairing.ts";
export {
  addSparseTimesDense,
  addSymmetricProduct,
  gather,
  gatherExpansion,
  gatherOuterProduct,
  gatherProducts,
  scatter,
} from "./pattern.ts";
export { diagonalize } from "./ql.ts";
export { sparseAddTransposed, sparseMultiply } from "./sparse.ts";
export { invertCholesky, mirror, mixWithTransposed, multiplyVector } from "./square.ts";
export { addElementRow, factorFronts, frontEntry, solveFronts } from "./supernodal.ts";
export { spectrumIsBelow, topEigenvalue, topEigenvector } from "./top_pair.ts";
export { tridiagonalize } from "./tridiagonalize.ts";
export { addScaled, binaryScale, copyScaled, dot, extreme, multiplyEntries } from "./vector.ts";

/** The first address that the kernels do not use for themselves. */
export function firstFreeAddress(): usize {
  return __heap_base;
}
