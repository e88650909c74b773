import { Matrix } from "ml-matrix";
import { assert, assertNear, assertRefused } from "../../testing/assert.ts";
import {
  denseSum,
  eigenvalues,
  lmiOf,
  multipliersOf,
  randomProblem,
  systemOf,
} from "../../testing/problems.ts";
import { forRandom } from "../../testing/property.ts";
import { roundingEffect, survivesRounding } from "./data_rounding.ts";
import { provedNegative } from "./enclosure.ts";
import { provedPositive } from "./precise_cholesky.ts";
import { isWithinRelative, relativeViolation, violationAllowedAt } from "./relative_violation.ts";
import { verify } from "./verify.ts";

const ZERO = [[0, 0], [0, 0]];

Deno.test("the violation is the worst top eigenvalue, excess or equality error", () => {
  forRandom(200, (random) => {
    const problem = randomProblem(random);
    const x = Array.from({ length: problem.variables }, () => random.normal());
    const worst = Math.max(
      0,
      ...problem.blocks.flatMap((block) =>
        eigenvalues(denseSum(block, [-1, ...x])).map((v) =>
          block.kind === "equalities" ? Math.abs(v) : v
        )
      ),
    );
    const { violation, feasible, refuted } = verify(problem, x);
    assertNear(violation, worst, 1e-12);
    assert.deepEqual([feasible, refuted], [worst <= 1e-6, worst > 1e-6]);
  });
});

Deno.test("a point on the boundary is feasible but not strict", () => {
  const problem = lmiOf([[[-1, -1], [-1, -1]], [[-1, 0], [0, -1]]], ZERO);
  for (const x of [[0, 0], [1, 0], [0.1, 0], [1, 1e-40]]) {
    const { feasible, strict } = verify(problem, x);
    assert.deepEqual({ feasible, strict }, { feasible: true, strict: false });
  }
  assert.ok(verify(problem, [1, 1e-12]).strict);
  assert.ok(verify(problem, [1, 1e-24]).strict);
  assert.ok(verify(problem, [0, 1e-200]).strict);
});

Deno.test("a singular matrix is never strict, however rounding falls", () => {
  forRandom(300, (random) => {
    const factor = random.matrix(6, 5).mul(100).round(), gram = factor.mmul(factor.transpose());
    const problem = lmiOf([gram.to2DArray()], gram.clone().mul(0).to2DArray());
    assert.equal(verify(problem, [-random.between(0.1, 10)]).strict, false);
  });
});

Deno.test("cancellation does not hide a violation", () => {
  // In plain doubles 1e17 + 1 − 1e17 is 0.
  const { violation, refuted } = verify(systemOf([[1, 1, -1]], [0]), [1e17, 1, 1e17]);
  assert.deepEqual({ violation, refuted }, { violation: 1, refuted: true });
});

Deno.test("huge entries beside tiny ones are judged by each row's own size", () => {
  const graded = (corner: number) => verify(lmiOf([[[-1e14, 1e7], [1e7, corner]]], ZERO), [1]);
  assert.ok(graded(-1.001).strict);
  assert.ok(graded(-1).feasible);
  assert.ok(!graded(-0.999).feasible);
});

Deno.test("equalities must hold exactly for a point to be strict", () => {
  const problem = systemOf([[1, 1], [-1, 0]], [1, 0], 1);
  assert.ok(verify(problem, [0.25, 0.75]).strict);
  const { feasible, interior, strict } = verify(problem, [0.25, 0.7500001]);
  assert.deepEqual([feasible, interior, strict], [true, true, false]);
});

Deno.test("a point that is not finite is refuted, and one of the wrong length refused", () => {
  const problem = lmiOf([[[1, 2], [2, 1]], ZERO], ZERO);
  for (const x of [[NaN, 0], [0, Infinity], [1e308, 0]]) assert.ok(verify(problem, x).refuted);
  assertRefused(() => verify(problem, [1]), /1 entries, not 2/);
});

Deno.test("the usual tolerance is 1e-6, in a matrix as in a row", () => {
  for (
    const problem of [
      systemOf([[1]], [0]),
      systemOf([[-1]], [0], 1),
      lmiOf([[[1, 0], [0, 0]]], ZERO),
    ]
  ) {
    assert.deepEqual([9e-7, 2e-6].map((x) => verify(problem, [x]).feasible), [true, false]);
  }
});

Deno.test("a point is exact only if it needs no tolerance at all", () => {
  const problem = lmiOf([
    [[-1, -1, 0], [-1, -1, 0], [0, 0, 0]],
    [[-1, 0, 0], [0, 0, 0], [0, 0, 0]],
    [[0, 0, 1], [0, 0, 0], [1, 0, 0]],
  ], [[0, 0, 0], [0, 0, 0], [0, 0, 0]]);
  const exact = (...x: number[]) => verify(problem, x).exact;
  assert.deepEqual([exact(1, 0, 0), exact(1, 1e-60, 0), exact(1, -1e-60, 0), exact(1, 1, 1e-60)], [
    true,
    true,
    false,
    false,
  ]);
  assert.deepEqual([0.25, 0.1].map((x) => verify(systemOf([[1, 1]], [1], 1), [x, 1 - x]).exact), [
    true,
    false,
  ]);
});

Deno.test("definiteness is proved to 24 digits, and never against the truth", () => {
  forRandom(200, (random) => {
    const factor = random.matrix(5, 4).mul(100).round(), gram = factor.mmul(factor.transpose());
    const problem = lmiOf(
      [gram.to2DArray(), Matrix.eye(5).to2DArray()],
      gram.clone().mul(0).to2DArray(),
    );
    const scale = -random.between(0.1, 10),
      strict = (shift: number) => verify(problem, [scale, shift]).strict;
    assert.deepEqual([-1e-17, 1e-17, 1e-30, 0].map(strict), [true, false, false, false]);
  });
});

Deno.test("a matrix whose entries are too uncertain is not proved definite", () => {
  const entries = (error: number) =>
    [[0, 0, -1], [1, 0, 0.5], [1, 1, -1]].map(([row, column, value]) => ({
      row,
      column,
      value,
      error,
    }));
  assert.deepEqual([0.1, 0.3].map((error) => provedNegative(2, entries(error))), [true, false]);
});

Deno.test("a point within the tolerance is measured against the data's own size", () => {
  for (const unit of [1e-12, 1, 1e12]) {
    const problem = systemOf([[unit]], [unit], 1);
    assert.deepEqual([1 + 1e-7, 1 + 1e-5].map((x) => isWithinRelative(problem, [x], 1e-6)), [
      true,
      false,
    ]);
    const violation = relativeViolation(problem, [1 + 1e-9]);
    assert.ok(violation > 2e-10 && violation < 1e-8 && relativeViolation(problem, [1]) === 0);
  }
});

Deno.test("a point may not use up a margin, unless that is lost in its rounding", () => {
  const within = (margin: number, x: number) =>
    isWithinRelative(
      systemOf([[1, -1], [1, 0], [0, 1], [-1, 0], [0, -1], [1, 1]], [-margin, 1, 1, 1, 1, 2]),
      [0.5 + x, 0.5],
      1e-6,
    );
  assert.deepEqual([within(1e-8, -0.9999e-8), within(1e-8, -0.99e-8)], [true, false]);
  assert.deepEqual([within(1e-16, 0), within(1e-14, 0)], [true, false]);
});

Deno.test("rounding in the data counts against a point only where an entry looks rounded", () => {
  const inside = (a: number) => survivesRounding(systemOf([[a, -1]], [1e-20]), [1, a]);
  assert.deepEqual([0.1, 1 + 2 ** -42, 1 + 2 ** -37, 3].map(inside), [false, false, true, true]);
  assertNear(
    roundingEffect(systemOf([[1 + 2 ** -44]], [0]), [4], multipliersOf([2])),
    2 ** -42,
    1e-25,
  );
});

Deno.test("rounding in the check itself proves nothing", () => {
  forRandom(100, (random) => {
    const factor = random.matrix(6, 5).mul(100).round(), gram = factor.mmul(factor.transpose());
    assert.ok(!verify(lmiOf([gram.to2DArray()], gram.clone().mul(0).to2DArray()), [-1]).strict);
  });
  const entries = [[0, 0, 2], [1, 0, 1], [1, 1, 3]].map(([row, column, value]) => ({
    row,
    column,
    value,
    error: 0,
  }));
  assert.deepEqual([provedPositive(2, entries), provedPositive(2, entries, 1e-40)], [true, false]);
  assert.ok(!verify(systemOf([[1e-200]], [0]), [1e-200]).exact);
});

Deno.test("a row of zeros is not strict, and a zero diagonal entry allows nothing beside it", () => {
  assert.ok(!verify(systemOf([[1], [0]], [1, 0]), [0]).strict);
  assert.ok(!verify(lmiOf([[[0, 1], [1, 0]]], [[0, 0], [0, 1]]), [1e-60]).exact);
});

Deno.test("a point far out must be that much nearer to feasible", () => {
  // [x 1 y; 1 y 0; y 0 0] ⪰ 0 has no solution, but (1/y, y) misses it by only about y³.
  const problem = lmiOf(
    [[[-1, 0, 0], [0, 0, 0], [0, 0, 0]], [[0, 0, -1], [0, -1, 0], [-1, 0, 0]]],
    [[0, 1, 0], [1, 0, 0], [0, 0, 0]],
  );
  for (const y of [1e-2, 1e-4]) {
    const x = [2 / y, y];
    assert.ok(verify(problem, x, { tolerance: 1e-5 }).feasible);
    assert.ok(!isWithinRelative(problem, x, violationAllowedAt(problem, x)));
  }
  assert.ok(violationAllowedAt(problem, [1, 1]) < 1e-3);
});

Deno.test("a violation that rounding hides in a huge entry is not within the tolerance", () => {
  // A singular matrix of size 2⁶⁰, plus 1 off the diagonal. Its top eigenvalue is computed on either side of 0.
  for (const [p, q] of [[1, 1], [1, 3], [3, 5], [3, 7], [5, 7]]) {
    const problem = lmiOf([[[-p * p, p * q], [p * q, -q * q]], [[0, 1], [1, 0]]], [[0, 0], [0, 0]]);
    assert.ok(!verify(problem, [2 ** 60, 1]).feasible);
  }
});
