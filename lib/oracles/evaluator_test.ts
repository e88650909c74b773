import { SingularValueDecomposition } from "ml-matrix";
import { assert, assertNear } from "../../testing/assert.ts";
import {
  denseSum,
  denseTerm,
  eigenvalues,
  lmiOf,
  operatorMatrix,
  randomProblem,
  systemOf,
} from "../../testing/problems.ts";
import { forRandom } from "../../testing/property.ts";
import { dot } from "../linalg/arrays.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import { isLinearSystem, type Problem } from "../problem/problem.ts";
import { prepare } from "./prepared.ts";

function excesses(problem: Problem, x: Float64Array) {
  return problem.blocks.flatMap((block) =>
    eigenvalues(denseSum(block, [-1, ...x]))
      .map((value) => block.kind === "equalities" ? Math.abs(value) : Math.max(value, 0))
  );
}

Deno.test("both objectives agree with their definitions on blocks of every kind", () => {
  forRandom(300, (random) => {
    const problem = randomProblem(random), evaluator = prepare(problem).evaluator().value;
    const x = new Float64Array(problem.variables).map(() => random.normal());
    const excess = excesses(problem, x), violation = Math.max(...excess);
    const squares = excess.reduce((sum, value) => sum + value * value, 0);
    assertNear(evaluator.evaluate("nonsmooth", x), violation, 1e-12);
    assertNear(evaluator.evaluate("smooth", x), squares / (isLinearSystem(problem) ? 2 : 1), 1e-10);
    assertNear(evaluator.violation, violation, 1e-12);
  });
});

Deno.test("gradients match finite differences, and asking for one leaves the value's bits alone", () => {
  forRandom(300, (random) => {
    const problem = randomProblem(random), evaluator = prepare(problem).evaluator().value;
    const draw = () => new Float64Array(problem.variables).map(() => random.normal());
    const x = draw(), direction = draw(), gradient = draw(), h = 1e-6;
    for (const formulation of ["smooth", "nonsmooth"] as const) {
      const at = (t: number) =>
        evaluator.evaluate(formulation, x.map((v, i) => v + t * direction[i]));
      assert.equal(evaluator.evaluate(formulation, x, gradient), at(0));
      assertNear(dot(gradient, direction), (at(h) - at(-h)) / (2 * h), 1e-5, formulation);
    }
  });
});

Deno.test("the operator norm is the largest singular value, and never below it", () => {
  forRandom(100, (random) => {
    const problem = randomProblem(random);
    const exact =
      new SingularValueDecomposition(operatorMatrix(problem), { autoTranspose: true }).norm2;
    const norm = prepare(problem).operatorNorm().value;
    assert.ok(norm >= exact && norm <= exact * (1 + 1e-11), `${norm} against ${exact}`);
  });
});

Deno.test("with many variables the norm stays within 0.1% above, even on a crowded spectrum", () => {
  const n = 1500, differences = new BlockBuilder("equalities", n - 1);
  for (let i = 0; i < n - 1; i++) {
    differences.add(i + 1, i, i, 1);
    differences.add(i + 2, i, i, -1);
  }
  const norm = prepare({ variables: n, blocks: [differences.build()] }).operatorNorm().value;
  const exact = 2 * Math.cos(Math.PI / (2 * n));
  assert.ok(norm >= exact && norm <= 1.00101 * exact, `${norm} against ${exact}`);
});

Deno.test("M sums the squared spectral norms of the terms", () => {
  forRandom(100, (random) => {
    const problem = randomProblem(random);
    const norms = Array.from(
      { length: problem.variables },
      (_, i) =>
        Math.max(
          ...problem.blocks.flatMap((block) => eigenvalues(denseTerm(block, i + 1)).map(Math.abs)),
        ),
    );
    assertNear(prepare(problem).subgradientBound().value, Math.hypot(...norms), 1e-12);
  });
});

Deno.test("NaN and overflow are refused, in matrix blocks and in rows", () => {
  const matrix = lmiOf([[[1, 2, 3], [2, 1, 2], [3, 2, 1]]], [[0, 0, 0], [0, 0, 0], [0, 0, 0]]);
  for (const problem of [matrix, systemOf([[3]], [1])]) {
    const evaluator = prepare(problem).evaluator().value;
    for (const x of [NaN, Infinity, 1e308, 1e200]) {
      assert.throws(() => evaluator.evaluate("smooth", Float64Array.of(x)), {
        name: "NumericalError",
      });
    }
  }
});

Deno.test("working memory follows non-zeros and block sizes, not variables, and stays put", () => {
  const bytesWith = (variables: number) => {
    const builder = new BlockBuilder("matrix", 100);
    for (let i = 0; i < variables; i++) builder.add(i + 1, i % 100, (i + 1) % 100, 1);
    const evaluator = prepare({ variables, blocks: [builder.build()] }).evaluator().value;
    const before = evaluator.arena.bytes, x = new Float64Array(variables).fill(1);
    for (const formulation of ["smooth", "nonsmooth"] as const) {
      evaluator.evaluate(formulation, x, x.slice());
    }
    assert.equal(evaluator.arena.bytes, before);
    return before;
  };
  // A dense 100×100 matrix a variable would be 80,000 bytes each.
  assert.ok(bytesWith(50_100) - bytesWith(100) < 50_000 * 64);
});

Deno.test("a matrix block is split where its pattern is, and lone rows become inequalities", () => {
  const builder = new BlockBuilder("matrix", 7);
  for (const [i, j] of [[0, 5], [5, 2], [1, 6], [3, 3]]) builder.add(1, i, j, 1);
  const { pieces } = prepare({ variables: 1, blocks: [builder.build()] }).layout().value;
  assert.deepEqual(
    pieces.map(({ kind, members }) => `${kind} ${members.toSorted()}`),
    ["matrix 0,2,5", "matrix 1,6", "inequalities 3,4"],
  );
});
