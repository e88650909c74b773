import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { assert } from "../../testing/assert.ts";
import { distanceToFeasible } from "../../testing/distance.ts";
import { systemOf } from "../../testing/problems.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { generate } from "../instances/generate.ts";
import type { Problem } from "../problem/problem.ts";
import { Preconditioner } from "../precondition/preconditioner.ts";
import { toEnd } from "../solve/progress.ts";
import { findConstant } from "./find_constant.ts";

const bracketOf = (problem: Problem) => toEnd(findConstant(problem));

function assertExact(problem: Problem, truth: number) {
  const { lower, upper, rightSides, name } = bracketOf(problem);
  assert.deepEqual([name, rightSides], ["hoffman", "all"]);
  assert.ok(
    lower! <= truth * (1 + 1e-8) && truth <= upper! * (1 + 1e-8),
    `${lower} ${truth} ${upper}`,
  );
  assert.ok(upper! <= 1.001 * lower!, `${lower} ${upper}`);
}

/** By singular vectors in floating point, over every set of inequalities. Small whole numbers leave no doubt about rank. */
function bruteForce(A: number[][], equalities: number): number {
  const svdOf = (rows: number[][]) =>
    new SingularValueDecomposition(new Matrix(rows), { autoTranspose: true });
  const fixed = equalities > 0 && svdOf(A.slice(0, equalities));
  const always = !fixed
    ? []
    : fixed.diagonal.flatMap((sigma, k) =>
      sigma > 1e-9 ? [fixed.rightSingularVectors.getColumn(k).map((entry) => sigma * entry)] : []
    );
  let best = 0;
  for (let mask = 0; mask < 1 << (A.length - equalities); mask++) {
    const rows = [...always, ...A.slice(equalities).filter((_, i) => mask >> i & 1)];
    if (rows.length === 0 || rows.length > A[0].length) continue;
    const { diagonal, leftSingularVectors } = svdOf(rows), least = diagonal[rows.length - 1];
    const signs = leftSingularVectors.getColumn(rows.length - 1).slice(always.length);
    const fits = signs.every((v) => v > -1e-9) || signs.every((v) => v < 1e-9);
    if (least > 1e-9 && fits) best = Math.max(best, 1 / least);
  }
  return best;
}

Deno.test("H of a small system is that of a search by singular vectors, with dependent and mirrored rows too", () => {
  forRandom(150, (random) => {
    const variables = pick(random, [1, 2, 3, 5]), equalities = pick(random, [0, 0, 1, 3]);
    const A: number[][] = [];
    const count = equalities + pick(random, [1, 3, 6]);
    while (A.length < count) {
      const fresh = Array.from({ length: variables }, () => Math.round(3 * random.normal()));
      const factor = A.length > 0 ? pick(random, [0, 0, 0, 1, -1, 2]) : 0;
      if (factor || fresh.some(Boolean)) {
        A.push(factor ? pick(random, A).map((v) => factor * v) : fresh);
      }
    }
    const b = A.map((row, i) =>
      row.reduce((sum, v) => sum + v) + (i < equalities ? 0 : pick(random, [0, 1]))
    );
    assertExact(systemOf(A, b, equalities), bruteForce(A, equalities));
  });
});

Deno.test("H of the linear family is found up to twelve rows in every shape, and held beyond", () => {
  const shapes = [
    { size: 12, equalities: 4 },
    { shape: "two-sided", size: 11, variables: 6 },
    { shape: "tall", size: 12, variables: 5 },
    { shape: "tall", size: 12, variables: 9, blocks: 3, equalities: 3 },
    { size: 40, variables: 50 },
    { shape: "two-sided", size: 60, equalities: 4, variables: 40 },
  ];
  for (const shape of shapes) {
    for (const hoffman of [1, 30, 1e5]) {
      assertExact(generate("linear", { ...shape, hoffman }).problem, hoffman);
    }
  }
  const { lower, upper, rightSides } = bracketOf(
    generate("linear", { shape: "tall", size: 80, variables: 12 }).problem,
  );
  assert.ok(
    9.99 < lower! && lower! <= 10 + 1e-7 && 10 < upper! && upper! < 100 && rightSides === "all",
  );
});

Deno.test("rows that only rounding parts have the constant of the numbers as given", () => {
  const tilt = Number.EPSILON;
  assertExact(systemOf([[1, 1], [-1, -1]], [1, 1]), Math.SQRT1_2);
  assertExact(systemOf([[1, 1], [-1, -1 + tilt]], [1, 1]), 2 / tilt);
  assertExact(systemOf([[1, 1], [1, 1 + tilt]], [1, 1]), Math.SQRT1_2);
});

Deno.test("a large bounded system is bracketed for its own right side, with its equalities written as pairs", () => {
  forRandom(2, (random) => {
    const A = random.matrix(70, 6).to2DArray(), b = A.map((row) => 3 * row[0] + 1);
    const pair = [0, 1, 1, 0, 0, 0],
      problem = systemOf([...A, pair, pair.map((v) => -v)], [...b, 0, 0]);
    const { lower, upper, scope, rightSides } = bracketOf(problem);
    const ratio = distanceToFeasible(problem, new Float64Array(6)) /
      Math.hypot(...b.map((v) => Math.min(v, 0)));
    assert.deepEqual([scope, rightSides], ["local", "this"]);
    assert.ok(0.9 * ratio <= lower! && lower! <= upper! && ratio <= upper!);
  });
});

Deno.test("a large system with no interior gets a lower bound, and the word that there is no upper one", () => {
  forRandom(1, (random) => {
    const A = [...random.matrix(70, 6).to2DArray(), [1, 0, 0, 0, 0, 0], [0, 1, 0, 0, 0, 0], [
      -1,
      -1,
      0,
      0,
      0,
      0,
    ]];
    const b = A.map((row, i) => 3 * row[0] + Number(i < 70));
    const { status, reason, lower, upper } = bracketOf(systemOf(A, b));
    assert.deepEqual([status, upper], ["no-upper-bound", undefined]);
    assert.match(reason!, /too many rows/);
    assert.ok(lower! > 0);
  });
});

/** Supplies and demands with one coefficient each, and x ≥ 0. The equalities are dependent. */
function transport(perSupply: number, supply: number, perDemand: number, demand: number): Problem {
  const cells = Array.from({ length: 15 }, (_, k) => k);
  const A = [
    ...[0, 1, 2].map((i) => cells.map((k) => k % 3 === i ? perSupply : 0)),
    ...[0, 1, 2, 3, 4].map((j) => cells.map((k) => Math.floor(k / 3) === j ? perDemand : 0)),
    ...cells.map((i) => cells.map((k) => -Number(k === i))),
  ];
  return systemOf(A, A.map((_, i) => i < 3 ? supply : i < 8 ? demand : 0), 8);
}

Deno.test("a right side that rounding has left with no solution lends nothing to a bound for all", () => {
  const { lower, rightSides } = bracketOf(transport(0.1, 0.5, 0.3, 0.9));
  assert.ok(rightSides === "all" && 1 < lower! && lower! < 100, `${lower}`);
});

Deno.test("a redundant equality does not cost the preconditioned system its constant", () => {
  const original = transport(1, 5, 1, 3), { problem } = new Preconditioner(original, false);
  assert.ok(toEnd(findConstant(problem, { original })).upper! < 1e3);
});
