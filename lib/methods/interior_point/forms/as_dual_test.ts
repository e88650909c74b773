import { Matrix } from "ml-matrix";
import { assert, assertNear } from "../../../../testing/assert.ts";
import { slow } from "../../../../testing/needs.ts";
import { eigenvalues } from "../../../../testing/problems.ts";
import { forRandom, pick } from "../../../../testing/property.ts";
import { Random, symmetricPart } from "../../../instances/random.ts";
import { blockMatrix, complex, Model, readProblem, solve, writeProblem } from "../../../mod.ts";
import { layoutOf } from "../../../oracles/layout.ts";
import { findOptimumFromColdStart } from "../cold_start.ts";
import { interiorPoint } from "../interior_point.ts";
import { asDual } from "./as_dual.ts";
import { variableCones } from "./variable_cones.ts";

const asGiven = {
  ...interiorPoint,
  coldStarts: () => [{ ...interiorPoint, optimize: findOptimumFromColdStart }],
};

/** The states of a system of this size. */
function states(size: number, kind: "symmetric" | "hermitian" = "symmetric") {
  const model = new Model(), X = model[kind](size);
  model.positiveSemidefinite(X).named("cone").zero(X.trace(), 1).named("trace");
  return { model, X };
}

Deno.test("a matrix variable with one equality is solved as its dual, and answers as the model", () => {
  const C = new Random(1).symmetric(40), [least] = eigenvalues(C), { model, X } = states(40);
  const found = model.minimize(X.inner(C).plus(3)).solve();
  assert.deepEqual([found.status, found.form], ["optimal", "dual"]);
  assertNear(found.objective!, least + 3, 1e-6);
  assert.ok(found.bound! <= least + 3);
  assertNear(found.value(X).trace(), 1, 1e-12);
  assertNear(found.multiplier("trace").get(0, 0), -least, 1e-5);
  assertNear(found.multiplier("cone").sub(C).add(Matrix.eye(40).mul(least)).norm(), 0, 1e-4);
});

Deno.test("so is a Hermitian one, and a file that writes the equality as two inequalities", () => {
  const random = new Random(2), A = random.symmetric(30), B = random.matrix(30, 30);
  const K = Matrix.sub(B, B.transpose()), { model, X } = states(30, "hermitian");
  const real = Matrix.zeros(60, 60).setSubMatrix(A, 0, 0).setSubMatrix(A, 30, 30)
    .setSubMatrix(K, 30, 0).setSubMatrix(K.transpose(), 0, 30);
  const top = eigenvalues(real).at(-1)!;
  model.maximize(X.inner(complex(A, K)));
  const file = readProblem(writeProblem(model, "sdpa").text, "states.dat-s");
  for (const { status, form, objective } of [model.solve(), solve(file, { optimize: true })]) {
    assert.deepEqual([status, form], ["optimal", "dual"]);
    assertNear(Math.abs(objective!), top, 1e-6 * top);
  }
});

Deno.test("repeated rows, as a complex equality has, add no variable to the dual", () => {
  const C = new Random(5).symmetric(22), model = new Model();
  const parts = [0, 1, 2, 3, 4].map(() => model.hermitian(22));
  for (const part of parts) model.positiveSemidefinite(part);
  const total = parts.reduce((sum, part) => sum.plus(part));
  model.zero(total, 1).zero(total.times(-1), -1);
  model.atMost(parts[0].trace(), 2).atMost(parts[0].trace(), 2).minimize(parts[0].inner(C));
  const [least, next] = eigenvalues(C);
  const file = readProblem(writeProblem(model, "sdpa").text, "parts.dat-s");
  for (const problem of [model.problem(), file.problem]) {
    assert.equal(asDual(problem, layoutOf(problem))!.problem.variables, 22 * 22 + 1);
    const { status, form, objective } = solve(problem, { optimize: true });
    assert.deepEqual([status, form], ["optimal", "dual"]);
    assertNear(objective!, least + next, 2e-6 * Math.abs(least + next));
  }
});

Deno.test("the dual has the same optimum with floors, bounds, free variables and other matrix constraints", () => {
  forRandom(5, (random) => {
    const model = new Model(), X = model.symmetric(36), t = model.scalar(), u = model.matrix(3);
    const floor = pick(random, [0, 1]) ? random.symmetric(36).mul(1e-3) : Matrix.zeros(36, 36);
    const inner = () => X.inner(random.symmetric(36));
    model.positiveSemidefinite(X.times(pick(random, [1, 3, 0.1])), floor).atMost(X.trace(), 10);
    model.atLeast(u, -1).atMost(u, 2).zero(inner().plus(u.entry(0, 0)).plus(t), 0.5);
    model.positiveSemidefinite(blockMatrix([[t, inner()], ["*", u.entry(1, 0).plus(3)]]));
    model.atMost(model.norm(blockMatrix([[inner()], [inner()], [u.entry(2, 0)]])), 4);
    model[pick(random, ["minimize", "maximize"] as const)](
      inner().plus(u.inner([1, -2, 3])).plus(t.times(0.25)),
    );
    const dual = model.solve(), given = model.solve({ method: asGiven });
    assert.deepEqual([dual.status, dual.form, given.status], ["optimal", "dual", "optimal"]);
    assertNear(dual.objective!, given.objective!, 2e-6 * Math.abs(given.objective!));
  });
});

Deno.test("through the dual, a model is found feasible, infeasible and unbounded", () => {
  const C = new Random(3).symmetric(40), [least] = eigenvalues(C);
  const below = (level: number) => {
    const { model, X } = states(40);
    return model.atMost(X.inner(C), level).solve();
  };
  const [inside, none] = [below(least + 0.01), below(least - 0.01)];
  assert.deepEqual([inside.status, inside.form, inside.interior], ["feasible", "dual", true]);
  assert.deepEqual([none.status, none.form, none.proof], ["infeasible", "dual", "exact"]);
  const model = new Model(), X = model.symmetric(40);
  model.positiveSemidefinite(X).zero(X.entry(0, 0), 1).minimize(X.inner(C));
  assert.equal(model.solve().status, "unbounded");
});

Deno.test("a weakly infeasible model is not called feasible through its dual", () => {
  const model = new Model(), X = model.symmetric(40), P = new Random(4).orthonormal(40, 2);
  const [u, v] = [0, 1].map((k) => P.getColumnVector(k).mul(64).round());
  model.positiveSemidefinite(X).zero(X.inner(u.mmul(u.transpose())));
  model.zero(X.inner(symmetricPart(u.mmul(v.transpose()))), 1);
  assert.match(model.solve({ precision: "double" }).status, /^(infeasible|iteration-limit)$/);
});

Deno.test("a matrix with a structure is no cone of variables", () => {
  const conesOf = (build: (model: Model) => void) => {
    const model = new Model();
    build(model);
    return variableCones(layoutOf(model.problem())).size;
  };
  const toeplitz = (model: Model) => {
    const [a, b, c] = [model.scalar(), model.scalar(), model.scalar()];
    model.positiveSemidefinite(blockMatrix([[a, b, c], ["*", a, b], ["*", "*", a]]));
  };
  assert.equal(conesOf(toeplitz), 0);
  assert.equal(
    conesOf((model) => model.positiveSemidefinite(model.hermitian(3), Matrix.diag([1, 2, 3]))),
    1,
  );
  const twice = (model: Model) => {
    const X = model.symmetric(3);
    model.positiveSemidefinite(X).negativeSemidefinite(X, 1);
  };
  assert.equal(conesOf(twice), 1);
});

Deno.test("a matrix variable whose Newton system would not fit in memory is solved", slow(), () => {
  const C = new Random(5).symmetric(240), { model, X } = states(240);
  const { status, form, objective } = model.minimize(X.inner(C)).solve({
    method: "interior-point",
  });
  assert.deepEqual([status, form], ["optimal", "dual"]);
  assertNear(objective!, eigenvalues(C)[0], 1e-6 * Math.abs(objective!));
});
