// The method that a new benchmark of optimisers starts with.

export const OPTIMIZER =
  `// Chambolle and Pock's primal-dual method, for the least c·x with 𝒜x ⪯ B. Put your own step here.
export default {
  name: "my-method",
  // Each value makes a method of its own, such as my-method-weight3.
  grid: { weight: [1, 3] },
  needs: ["operatorNorm"],

  // Yields x and the dual point Y, which lmibench verifies. It ends this loop.
  *optimize({ problem, start: x, oracle, constants: { operatorNorm }, parameters: { weight } }) {
    const { blocks, objective: { sense, coefficients } } = problem;
    const c = coefficients.map((value) => sense === "minimize" ? value : -value);
    const primalStep = 0.95 * weight / operatorNorm, dualStep = 0.95 / weight / operatorNorm;
    const Y = blocks.map((block) => new Float64Array(placeOf(block, block.size, 0)));
    while (true) {
      const slope = c.slice();
      blocks.forEach((block, k) => addAdjoint(block, Y[k], slope));
      const ahead = x.map((value, i) => value - 2 * primalStep * slope[i]);
      for (let i = 0; i < x.length; i++) x[i] -= primalStep * slope[i];
      blocks.forEach((block, k) => {
        addResidual(block, ahead, dualStep, Y[k]);
        project(block, Y[k]);
      });
      // 𝒜, its adjoint and one eigendecomposition are the work of one oracle call.
      oracle.bill();
      yield { x, dualMatrix: Y };
    }
  },

  // For a suite that asks only for a feasible point: gradient descent on the squared violation.
  *iterate({ start: x, oracle, constants: { operatorNorm } }) {
    for (const gradient = x.slice();; yield x) {
      oracle.evaluate(x, gradient);
      for (let i = 0; i < x.length; i++) x[i] -= 0.5 * gradient[i] / (operatorNorm * operatorNorm);
    }
  },
};

/** A block of Y is its lower triangle row by row, or a number for each scalar row. */
function placeOf({ kind }, row, column) {
  return kind === "matrix" ? row * (row + 1) / 2 + column : row;
}

/** Y += factor·(𝒜x − B). A block lists the entries of B as term 0, and those of Aᵢ as term i. */
function addResidual(block, x, factor, Y) {
  const { term, row, column, value } = block;
  for (let p = 0; p < value.length; p++) {
    Y[placeOf(block, row[p], column[p])] += factor * value[p] * (term[p] ? x[term[p] - 1] : -1);
  }
}

/** sum += 𝒜*Y. An entry below the diagonal counts for its mirror image too. */
function addAdjoint(block, Y, sum) {
  const { term, row, column, value } = block;
  for (let p = 0; p < value.length; p++) {
    const entry = value[p] * Y[placeOf(block, row[p], column[p])];
    if (term[p]) sum[term[p] - 1] += row[p] === column[p] ? entry : 2 * entry;
  }
}

/** Sets the negative eigenvalues of Y to 0. The multipliers of equalities are free. */
function project(block, Y) {
  if (block.kind === "inequalities") Y.set(Y.map((value) => Math.max(value, 0)));
  if (block.kind !== "matrix") return;
  const rows = [...Array(block.size).keys()];
  const M = rows.map((i) => rows.map((j) => Y[placeOf(block, Math.max(i, j), Math.min(i, j))]));
  const V = diagonalise(M), positive = rows.filter((k) => M[k][k] > 0);
  for (const i of rows) {
    for (let j = 0; j <= i; j++) {
      Y[placeOf(block, i, j)] = positive.reduce((sum, k) => sum + M[k][k] * V[i][k] * V[j][k], 0);
    }
  }
}

/** Jacobi's rotations, which suit small blocks. M becomes diagonal, and the columns returned are its eigenvectors. */
function diagonalise(M) {
  const V = M.map((row, i) => row.map((_, j) => Number(i === j)));
  const negligible = 1e-15 * M.flat().reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  for (let hasTurned = true; hasTurned;) {
    hasTurned = false;
    for (let p = 1; p < M.length; p++) {
      for (let q = 0; q < p; q++) {
        if (!(Math.abs(M[p][q]) > negligible)) continue;
        const cot = (M[q][q] - M[p][p]) / (2 * M[p][q]);
        const tan = (cot < 0 ? -1 : 1) / (Math.abs(cot) + Math.sqrt(cot * cot + 1));
        const cos = 1 / Math.sqrt(tan * tan + 1), sin = tan * cos;
        const turn = (a, i, b, j) => [a[i], b[j]] = [cos * a[i] - sin * b[j], sin * a[i] + cos * b[j]];
        for (const row of [...M, ...V]) turn(row, p, row, q);
        for (let j = 0; j < M.length; j++) turn(M[p], j, M[q], j);
        M[p][q] = M[q][p] = 0;
        hasTurned = true;
      }
    }
  }
  return V;
}
`;
