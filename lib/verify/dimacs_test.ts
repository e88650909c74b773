import { Matrix } from "ml-matrix";
import { assert, assertNear, assertRefused } from "../../testing/assert.ts";
import {
  denseSum,
  denseTerm,
  eigenvalues,
  HYPERBOLA,
  minimizing,
  multipliersOf,
  randomProblem,
  systemOf,
} from "../../testing/problems.ts";
import { forRandom, pick } from "../../testing/property.ts";
import type { Block } from "../problem/problem.ts";
import { dimacsErrors } from "./dimacs.ts";
import { extremeEigenvalue } from "./extreme_eigenvalue.ts";

const packed = ({ kind }: Pick<Block, "kind">, matrix: Matrix) =>
  Float64Array.from(
    kind === "matrix" ? matrix.to2DArray().flatMap((row, i) => row.slice(0, i + 1)) : matrix.diag(),
  );

Deno.test("the six errors are those of their definitions, with the slack given or implied", () => {
  forRandom(60, (random) => {
    const plain = randomProblem(random), { blocks } = plain;
    const c = Array.from({ length: plain.variables }, () => 3 * random.normal()),
      x = c.map(() => random.normal());
    const sense = pick(random, ["minimize", "maximize"] as const),
      sign = sense === "minimize" ? 1 : -1;
    const problem = {
      ...plain,
      objective: { sense, coefficients: Float64Array.from(c, (v) => sign * v), constant: 7 },
    };
    const draw = ({ kind, size }: Block) =>
      kind === "matrix" ? random.symmetric(size) : Matrix.diag(random.symmetric(size).diag());
    const implied = blocks.map((block) => denseSum(block, [1, ...x.map((v) => -v)]));
    const Y = blocks.map(draw), given = pick(random, [undefined, blocks.map(draw)]);
    const S = (given ?? implied).map((own, k) =>
      blocks[k].kind === "equalities" ? Matrix.mul(own, 0) : own
    );
    const sum = (of: (block: Block, k: number) => number) =>
      blocks.reduce((total, block, k) => total + of(block, k), 0);
    const outside = (all: Matrix[]) =>
      Math.max(
        0,
        ...all.map((own, k) => blocks[k].kind === "equalities" ? 0 : -eigenvalues(own)[0]),
      );
    const byC = 1 + Math.max(...c.map(Math.abs)),
      byB = 1 + Math.max(...blocks.map((block) => denseTerm(block, 0).abs().max()));
    const primal = c.reduce((total, v, i) => total + v * x[i], 0),
      dual = -sum((block, k) => denseTerm(block, 0).dot(Y[k]));
    const size = 1 + Math.abs(primal) + Math.abs(dual);
    const expected = [
      Math.hypot(...c.map((v, i) => v + sum((block, k) => denseTerm(block, i + 1).dot(Y[k])))) /
      byC,
      outside(Y) / byC,
      sum((_, k) => Matrix.sub(S[k], implied[k]).norm()) / byB,
      outside(S) / byB,
      (primal - dual) / size,
      sum((_, k) => S[k].dot(Y[k])) / size,
    ];
    const [dualMatrix, slack] = [Y, given].map((all) =>
      all?.map((own, k) => packed(blocks[k], own))
    );
    const { errors, worst, objective, dualValue } = dimacsErrors(problem, { x, dualMatrix, slack });
    expected.forEach((error, i) => assertNear(errors[i]!, error, 1e-11, `error ${i + 1}`));
    assertNear(worst!, Math.max(...expected.map(Math.abs)), 1e-11);
    assertNear(objective, sign * primal + 7, 1e-12);
    assertNear(dualValue!, sign * dual + 7, 1e-11);
  });
});

Deno.test("an exact pair has no error, and a point alone has only its own two", () => {
  const problem = minimizing(HYPERBOLA, 1, 4), x = [2, 0.5];
  assert.equal(dimacsErrors(problem, { x, dual: multipliersOf([[1], [-2]]) }).worst, 0);
  assert.deepEqual(dimacsErrors(problem, { x }), {
    errors: [undefined, undefined, 0, 0, undefined, undefined],
    objective: 4,
  });
});

Deno.test("a gap counts in either direction, and a negative multiplier does too", () => {
  const problem = minimizing(systemOf([[-1], [1]], [-1, 5]), 1);
  assertNear(
    dimacsErrors(problem, { x: [0], slack: [Float64Array.of(0, 5)], dual: multipliersOf([1, 0]) })
      .worst!,
    0.5,
    1e-15,
  );
  assertNear(dimacsErrors(problem, { x: [5], dual: multipliersOf([0, -1]) }).worst!, 0.5, 1e-15);
});

Deno.test("numbers that are not finite make the error infinite, and a wrong shape is refused", () => {
  const problem = minimizing(HYPERBOLA, 1, 4), x = [2, 0.5], dual = multipliersOf([[1], [-2]]);
  assert.equal(dimacsErrors(problem, { x: [NaN, 1], dual }).worst, Infinity);
  assert.equal(
    dimacsErrors(problem, { x, dualMatrix: [Float64Array.of(1, NaN, 4)] }).worst,
    Infinity,
  );
  assert.equal(
    dimacsErrors(problem, { x, dual: multipliersOf([[Infinity], [0]]) }).errors[1],
    Infinity,
  );
  assertRefused(() => dimacsErrors(problem, { x: [1], dual }), /the point has 1 entries, not 2/);
  assertRefused(
    () => dimacsErrors(problem, { x, dualMatrix: [new Float64Array(4)] }),
    /dualMatrix\[0\] has a length of 4, not 3/,
  );
  assertRefused(() => dimacsErrors(problem, { x, dual: [] }), /dual has 0 blocks, not 1/);
});

Deno.test("an extreme eigenvalue is the library's, at any scale and pattern", () => {
  forRandom(60, (random) => {
    const size = pick(random, [1, 2, 3, 9, 40]),
      scale = pick(random, [1e-150, 1, 1e150]),
      kept = pick(random, [0, 0.1, 1]);
    const matrix = random.symmetric(size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) if (random.between(0, 1) > kept) matrix.set(i, j, 0).set(j, i, 0);
    }
    const values = eigenvalues(matrix),
      triangle = packed({ kind: "matrix" }, matrix).map((entry) => scale * entry);
    assertNear(extremeEigenvalue(size, triangle, 1) / scale, values.at(-1)!, 1e-13);
    assertNear(extremeEigenvalue(size, triangle, -1) / scale, -values[0], 1e-13);
  });
});
