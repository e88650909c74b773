// The margin, the ranks and the uniqueness are found anew from the data.
import { EigenvalueDecomposition, Matrix, pseudoInverse } from "ml-matrix";
import { assert, assertNear, assertRefused } from "../../testing/assert.ts";
import {
  dependencies,
  dot,
  exactOptimum,
  isSemidefinite,
  mixedSquares,
  scaled,
  times,
} from "../../testing/exact_optimum.ts";
import { denseSum, denseTerm, eigenvalues } from "../../testing/problems.ts";
import { solve } from "../api/solve.ts";
import { withSpectrum } from "./block_matrices.ts";
import { generate } from "./generate.ts";

/** Each with the fewest variables, the most, or just enough for Y to be unique. */
const SHAPES = [[4, 1, 2], [4, 1, 3], [4, 2, 5], [7, 3, 2], [7, 3, 6], [7, 3, 7], [7, 3, 15], [
  7,
  5,
  20,
]]
  .map(([size, rank, variables]) => ({ size, rank, variables }));

const casesAt = (...margins: number[]) =>
  SHAPES.flatMap((shape) =>
    margins.flatMap((margin) => [1, 2].map((seed) => ({ ...shape, margin, seed })))
  );

Deno.test("complementary: x is unique, and some x is strictly feasible", () => {
  for (const given of casesAt(0, 1e-8, 1)) {
    const { terms, Y } = exactOptimum(generate("complementary", given));
    assert.equal(dependencies(Y).length, given.size - given.rank);
    // Every optimal slack has SY = 0, and no move of x keeps that.
    assert.deepEqual(dependencies(terms.map((term) => Y.flatMap((y) => times(term, y)))), []);
    const identity = Y.flatMap((row, i) => row.map((_, j) => BigInt(i === j)));
    assert.equal(dependencies([...terms.map((term) => term.flat()), identity]).length, 1);
  }
});

Deno.test("complementary: Y is unique from rank·(rank + 1)/2 + 1 variables on", () => {
  for (const given of casesAt(0.01)) {
    const { terms, S } = exactOptimum(generate("complementary", given)), kernel = dependencies(S);
    const moves = kernel.flatMap((u, i) =>
      kernel.slice(0, i + 1).map((v) => terms.map((term) => dot(u, times(term, v))))
    );
    assert.equal(dependencies(moves).length, Math.max(0, moves.length + 1 - given.variables));
  }
});

Deno.test("complementary: S + Y has the margin, and no optimal Y can raise it", () => {
  for (const given of casesAt(1e-8, 1e-3, 1)) {
    const instance = generate("complementary", given), { S, Y } = exactOptimum(instance);
    const { margin, w } = instance.certificate as { margin: number; w: number[] };
    assertNear(margin / given.margin, 1, 1e-3);
    assert.equal(dependencies(S).length, given.rank);
    // An eigenvector of S lies in its range, where every optimal Y is 0.
    const row = w.map((entry) => scaled(entry));
    assert.ok(row.some(Boolean));
    assert.deepEqual(times(S, row), row.map((entry) => entry * scaled(margin, 2)));
    const identity = S.map((own, i) => own.map((_, j) => BigInt(i === j)));
    assert.ok(isSemidefinite(mixedSquares([1n, scaled(1), -scaled(margin, 2)], [S, Y, identity])));
  }
});

Deno.test("complementary: at a margin of 0, no optimal Y fills the kernel of S", () => {
  for (const given of casesAt(0)) {
    const { terms, S, Y } = exactOptimum(generate("complementary", given));
    const kernel = dependencies(S),
      [w, ...others] = dependencies(S.map((row, i) => [...row, ...Y[i]]));
    assert.deepEqual([kernel.length, others], [given.rank + 1, []]);
    // On the kernel, some 𝒜d is wwᵀ. So wᵀYw = −c·d is the same for every optimal Y, and is 0.
    const onKernel = terms.map((term) => kernel.flatMap((u) => times(kernel, times(term, u))));
    const square = kernel.flatMap((u) => kernel.map((v) => dot(u, w) * dot(v, w)));
    assert.ok(dependencies([...onKernel, square]).some((weights) => weights.at(-1) !== 0n));
  }
});

Deno.test("complementary: a solver that is told nothing finds the same x and margin", () => {
  for (const margin of [1, 0.1, 1e-3]) {
    const { problem, solution } = generate("complementary", { margin });
    const { x } = solve(problem, { optimize: true });
    x!.forEach((entry, i) => assertNear(entry, solution![i], 1e-5));
    const spectrum = eigenvalues(denseSum(problem.blocks[0], [-1, ...x!]).neg());
    assertNear(spectrum[4], 0, 1e-6);
    assertNear(spectrum[5] / margin, 1, 1e-2);
  }
});

Deno.test("complementary: with a fixed penalty, ADMM's late rate is λ/(λ + margin)", () => {
  for (const [margin, variables] of [[0.04, 7], [0.01, 7], [0.01, 15]]) {
    const { problem, certificate } = generate("complementary", {
      size: 7,
      rank: 3,
      variables,
      margin,
    });
    const [B, ...terms] = Array.from(
      { length: variables + 1 },
      (_, i) => denseTerm(problem.blocks[0], i),
    );
    const operator = new Matrix(terms.map((term) => term.to1DArray())),
      inverse = pseudoInverse(operator);
    const c = Matrix.columnVector([...problem.objective!.coefficients]);
    // As Douglas and Rachford's iteration on Z = Y − S, with a penalty and a step of 1.
    const Z = new Matrix(7, 7), moves: number[] = [];
    while (!(moves.at(-1)! < 1e-12)) {
      const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(Z, {
        assumeSymmetric: true,
      });
      const Y = withSpectrum(eigenvectorMatrix, realEigenvalues.map((value) => Math.max(value, 0)));
      const target = Matrix.mul(Y, 2).sub(Z).sub(B);
      const miss = operator.mmul(Matrix.columnVector(target.to1DArray())).add(c);
      const move = target.sub(Matrix.from1DArray(7, 7, inverse.mmul(miss).getColumn(0))).sub(Y);
      Z.add(move);
      assert.ok(moves.push(move.norm()) < 20_000);
    }
    const largest = eigenvalues(new Matrix(certificate!.Y as number[][])).at(-1)!;
    const perStep = Math.log(moves.at(-301)! / moves.at(-1)!) / 300;
    assertNear(perStep / Math.log(1 + margin / largest), 1, 0.1);
  }
});

Deno.test("complementary: parameters for which the margin would not hold are refused", () => {
  assertRefused(
    () => generate("complementary", { variables: 86 }),
    /pins at most 85 variables, not 86/,
  );
  assertRefused(() => generate("complementary", { rank: 19 }), /size of at least 21, not 20/);
  assertRefused(() => generate("complementary", { margin: 1e-9 }), /0 or at least 1e-8/);
});
