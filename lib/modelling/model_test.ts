import { Matrix } from "ml-matrix";
import { assert, assertNear, assertRefused } from "../../testing/assert.ts";
import { eigenvalues } from "../../testing/problems.ts";
import {
  blockMatrix,
  equalities,
  inequalities,
  lmi,
  Model,
  product,
  solve,
  stack,
  verify,
} from "../mod.ts";

function lyapunov(...vertices: number[][][]) {
  const model = new Model(), P = model.symmetric(2);
  model.positiveDefinite(P);
  for (const A of vertices) model.negativeDefinite(P.times(A).plusTranspose());
  return { model, P };
}

Deno.test("a common Lyapunov matrix comes back as a matrix that does its job", () => {
  const vertices = [[[0, 1], [-2, -1]], [[0, 1], [-3, -1]]], { model, P } = lyapunov(...vertices);
  for (const method of ["rescaled", "level-smooth"]) {
    const solution = model.solve({ method }), value = solution.value(P);
    assert.ok(solution.strict && eigenvalues(value)[0] > 0);
    for (const A of vertices) {
      const half = value.mmul(new Matrix(A));
      assert.ok(eigenvalues(half.transpose().add(half))[1] < 0);
    }
  }
});

Deno.test("P = 0 does not pass for an unstable or a marginal system", () => {
  for (const A of [[[1, 0], [0, -1]], [[0, 1], [-1, 0]], [[0.001, 5], [0, -1]]]) {
    const { model, P } = lyapunov(A), solution = model.solve();
    assert.deepEqual([solution.status, solution.strict, solution.x], [
      "infeasible",
      false,
      undefined,
    ]);
    assertRefused(() => solution.value(P), /no value: the status is infeasible/);
    assert.equal(model.solve({ method: "polyak", maxIterations: 50 }).status, "iteration-limit");
  }
});

Deno.test("the H∞ norm of a damped oscillator is the optimum of its bounded-real inequality", () => {
  const model = new Model(), P = model.symmetric(2), square = model.scalar();
  const PB = P.times([[0], [1]]),
    corner = P.times([[0, 1], [-1, -0.2]]).plusTranspose().plus([[1, 0], [0, 0]]);
  model.positiveDefinite(P).negativeDefinite(
    blockMatrix([[corner, PB], [PB.transpose(), square.times(-1)]]),
  );
  const { status, strict, objective, value } = model.minimize(square).solve();
  assert.deepEqual([status, strict], ["optimal", true]);
  assertNear(Math.sqrt(objective!), 1 / (0.2 * Math.sqrt(0.99)), 1e-5);
  assert.equal(value(square).get(0, 0), objective);
});

Deno.test("equalities, traces and semidefinite constraints give a top eigenvalue", () => {
  const model = new Model(), X = model.symmetric(2);
  model.positiveSemidefinite(X).zero(X.trace().minus(1)).maximize(
    product([[2, 1], [1, 2]], X).trace(),
  );
  assertNear(model.solve().objective!, 3, 1e-6);
  assert.deepEqual([2.9, 3.1].map((level) => model.solve({ level }).status), [
    "feasible",
    "infeasible",
  ]);
});

Deno.test("a strict constraint stays strict beside one that cannot be", () => {
  const model = new Model(), x = model.scalar(), y = model.scalar();
  model.positiveDefinite(x).positiveSemidefinite(y.minus(x)).negativeSemidefinite(y.minus(x));
  const { status, strict, value } = model.solve();
  assert.ok(status === "feasible" && !strict && value(x).get(0, 0) > 0);
  assert.equal(model.negativeSemidefinite(x).solve().status, "infeasible");
});

Deno.test("a mistake in a model is refused with its place", () => {
  const model = new Model(), P = model.symmetric(2), Y = model.matrix(1, 2);
  assertRefused(
    () => model.negativeDefinite(P.times([[0, 1], [2, 3]])),
    /constraint 0 is not symmetric: \[1\]\[0\]/,
  );
  assertRefused(() => model.negativeDefinite(Y), /constraint 0 is 1×2, but must be square/);
  assertRefused(() => P.times(P), /not linear/);
  assertRefused(() => P.times([[1, 2, 3]]), /cannot multiply a 2×2 matrix by a 1×3 one/);
  assertRefused(
    () => P.plus([[1, NaN], [0, 0]]),
    /other\[0\]\[1\] must be a finite number, not NaN/,
  );
  assertRefused(() => P.plus(new Model().symmetric(2)), /different models/);
  assertRefused(() => blockMatrix([[P, Y], [Y, 1]]), /blocks\[0\]\[1\] is 1×2/);
  assertRefused(() => model.minimize(P), /must be 1×1/);
  assertRefused(() => model.symmetric(0), /whole number from 1/);
});

Deno.test("problems are built from arrays or ml-matrix, and stacked", () => {
  const disc = lmi([new Matrix([[1, 0], [0, -1]]), [[0, 1], [1, 0]]], Matrix.eye(2));
  const problem = stack([disc, inequalities([[-1, 0]], [-0.5]), equalities([[1, -1]], [0])]),
    { x } = solve(problem);
  assert.ok(verify(problem, x!).interior && x![0] > 0.5 && Math.hypot(...x!) < 1);
  assert.equal(solve(stack([problem, inequalities([[0, -1]], [-0.71])])).status, "infeasible");
});

Deno.test("a matrix that is not symmetric, not finite or misshapen is refused with its index", () => {
  const I = [[1, 0], [0, 1]];
  assertRefused(
    () => lmi([I, [[1, 2], [3, 4]]], I),
    /A\[1\] is not symmetric: \[1\]\[0\] is 3, but \[0\]\[1\] is 2/,
  );
  assertRefused(() => lmi([I], [[1, 0], [0, Infinity]]), /B\[1\]\[1\] must be a finite number/);
  assertRefused(() => lmi([I, [[1]]], I), /A\[1\] is 1×1, but must be 2×2/);
  assertRefused(() => lmi([[[1, 0], [0]]], I), /A\[0\]\[1\] has 1 entries/);
  assertRefused(() => lmi(I as never, I), /A\[0\]\[0\] must be an array of numbers/);
  assertRefused(() => inequalities(I, [1]), /b has 1 entries, but A has 2 rows/);
  assertRefused(
    () => stack([lmi([I], I), inequalities(I, [1, 1])]),
    /problems\[1\] has 2 variables/,
  );
});
