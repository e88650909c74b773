import { assert, assertNear } from "../../testing/assert.ts";
import { HYPERBOLA, randomProblem, systemOf } from "../../testing/problems.ts";
import { forRandom } from "../../testing/property.ts";
import { withLevel } from "../problem/level_constraint.ts";
import type { Problem } from "../problem/problem.ts";
import { checkCertificate, dualBound } from "./certificate.ts";
import { provesUnbounded } from "./ray.ts";
import { strongestCertificate } from "./sharpen.ts";

const Y = (...blocks: (number | number[])[][]) =>
  blocks.map((rows) => rows.map((row) => Float64Array.from([row].flat())));
const minimizing = (problem: Problem, ...costs: number[]): Problem => ({
  ...problem,
  objective: { sense: "minimize", coefficients: Float64Array.from(costs), constant: 0 },
});
/** x₁x₂ ≥ 1 with both positive: x₁ can be any positive number, but not 0. */
const hyperbola = minimizing(HYPERBOLA, 1, 0);

Deno.test("a certificate proves infeasibility or no interior, by the sign of ⟨B, Y⟩", () => {
  const between = (upper: number) =>
    checkCertificate(systemOf([[1], [-1]], [upper, -1]), Y([1, 1])).proves;
  assert.deepEqual([0, 1, 2].map(between), ["infeasible", "no-interior", undefined]);
});

Deno.test("a certificate that is zero, negative, inexact, not finite or misshapen proves nothing", () => {
  const problem = systemOf([[1], [-1]], [0, -1]);
  for (const bad of [Y([0, 0]), Y([1, 1.000001]), Y([NaN, 1]), Y([1]), Y(), Y([1e-320, 1e-320])]) {
    assert.equal(strongestCertificate(problem, bad).proves, undefined);
  }
  assert.equal(checkCertificate(systemOf([[1], [-1]], [2, -1]), Y([-1, -1])).proves, undefined);
});

Deno.test("a feasible set that is merely far away cannot be certified empty", () => {
  // In norm this Y is off by only 1e-24, but its one small equation is off by all of itself.
  assert.equal(
    strongestCertificate(withLevel(hyperbola, 1e-13), Y([[1], [-1e-12]], [1])).proves,
    undefined,
  );
  assert.equal(strongestCertificate(systemOf([[-1e-30]], [-1]), Y([1])).proves, undefined);
});

Deno.test("redundant equalities cannot lend a certificate their size", () => {
  const problem = systemOf([[1], [1], [-1]], [1, 1, 0], 2);
  assert.equal(strongestCertificate(problem, Y([1e12, -1e12], [1])).proves, undefined);
});

Deno.test("dust is swept off a certificate", () => {
  const problem = systemOf([[1, 0], [-1, 0], [0, 1]], [0, -1, 5]), dusty = Y([1, 1, 1e-11]);
  assert.deepEqual([
    checkCertificate(problem, dusty).proves,
    strongestCertificate(problem, dusty).proves,
  ], [undefined, "infeasible"]);
});

Deno.test("no random multipliers certify a problem that is feasible at the origin", () => {
  forRandom(200, (random) => {
    const { variables, blocks } = randomProblem(random);
    const homogeneous = blocks.map((block) => ({
      ...block,
      value: block.value.map((v, p) => block.term[p] ? v : 0),
    }));
    const guess = blocks.map(({ size }) =>
      Array.from({ length: size }, () => Float64Array.of(random.between(0, 1)))
    );
    assert.notEqual(
      strongestCertificate({ variables, blocks: homogeneous }, guess).proves,
      "infeasible",
    );
  });
});

Deno.test("a dual bound needs a dual feasible Y", () => {
  const problem = minimizing(systemOf([[-1], [1]], [-2, 5]), 3);
  assertNear(dualBound(problem, Y([3, 0]), [2])!, 6, 1e-14);
  assertNear(dualBound(problem, Y([4, 1]), [2])!, 3, 1e-13);
  for (const bad of [Y([3.001, 0]), Y([1e20, 1e20])]) {
    assert.equal(dualBound(problem, bad, [2]), undefined);
  }
});

Deno.test("a ray must improve the objective and worsen no constraint", () => {
  const rising = minimizing(hyperbola, -1, 0);
  assert.ok(provesUnbounded(rising, Float64Array.of(1, 0)));
  assert.ok(!provesUnbounded(rising, Float64Array.of(1, -1e-20)));
  assert.ok(!provesUnbounded(hyperbola, Float64Array.of(1, 0)));
  assert.ok(!provesUnbounded(minimizing(systemOf([[1e-20]], [1]), -1), Float64Array.of(1)));
});
