import { assert, assertNear, assertRefused } from "../../testing/assert.ts";
import { denseSum, eigenvalues, lmiOf, randomProblem, systemOf } from "../../testing/problems.ts";
import { forRandom } from "../../testing/property.ts";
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
  for (const x of [[0, 0], [1, 0], [0.1, 0], [1, 1e-17]]) {
    const { feasible, strict } = verify(problem, x);
    assert.deepEqual({ feasible, strict }, { feasible: true, strict: false });
  }
  assert.ok(verify(problem, [1, 1e-12]).strict);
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
