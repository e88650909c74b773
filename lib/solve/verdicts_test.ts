// Small problems on which solvers give a wrong verdict or none, each with its right answer.
import { Matrix } from "ml-matrix";
import filters from "./testdata/stable_filters.json" with { type: "json" };
import { assert, assertNear, assertRefused } from "../../testing/assert.ts";
import { lmiOf, minimizing, stabilityModel } from "../../testing/problems.ts";
import { forRandom, pick } from "../../testing/property.ts";
import {
  blockMatrix,
  equalities,
  inequalities,
  Model,
  readProblem,
  solve,
  stack,
  verify,
  verifyInfeasible,
} from "../mod.ts";
import { weighDual } from "../verify/dual_bound.ts";

const fileOf = (name: string) =>
  readProblem(Deno.readFileSync(new URL(`testdata/${name}`, import.meta.url))).problem;
const companion = (...first: number[]) =>
  first.map((_, i) => i ? first.map((_, j) => Number(j === i - 1)) : first);
const LAG = 1 / 52.29, SLOWEST = 0.0049719;
const GLUCOSE = [
  [-SLOWEST, 180, 0, 0, 0],
  [0, -0.021312, 8.8033e-5, 0, 0],
  [0, 0, -0.050272, LAG / 0.042318, 0],
  [0, 0, 0, -LAG, LAG],
  [0, 0, 0, 0, -LAG],
];

function assertStrict(model: Model, what: string, method?: string) {
  const { status, proof, strict, x } = model.solve({ method });
  assert.deepEqual([status, proof, strict], ["feasible", "exact", true], what);
  assert.ok(verify(model.problem(), x!).strict, what);
}

Deno.test("stable filters get a P that is strict, by auto and by rescaled", () => {
  for (const [name, A] of Object.entries(filters)) {
    for (const method of ["auto", "rescaled"]) assertStrict(stabilityModel(A, true), name, method);
  }
});

Deno.test("repeated poles and companion forms are stable in any units", () => {
  const w = 6283, e = 2 ** -13;
  assertStrict(stabilityModel(companion(-4 * w, -6 * w ** 2, -4 * w ** 3, -(w ** 4))), "1 kHz");
  assertStrict(stabilityModel(companion(-5e3, -1e7, -1e10, -5e12, -1e15)), "poles at −1000");
  assertStrict(stabilityModel([[-3 - e, 9], [-1, 3 - e]]), "a double pole near 0");
});

Deno.test("a decay rate beyond the slowest pole is infeasible, with a certificate", () => {
  for (const share of [1.01, 1.1, 2, 100]) {
    const model = stabilityModel(
      new Matrix(GLUCOSE).add(Matrix.eye(5, 5, share * SLOWEST)).to2DArray(),
    );
    const { status, certificate } = model.solve();
    assert.deepEqual([status, certificate?.map(({ length }) => length)], ["infeasible", [5, 5]]);
  }
});

Deno.test("an observable plant has an observer of any speed", () => {
  const model = new Model(), X = model.symmetric(5), Y = model.matrix(5, 1);
  const flow = X.times(GLUCOSE).minus(Y.times([[1, 0, 0, 0, 0]])).plusTranspose();
  assertStrict(model.positiveDefinite(X).negativeDefinite(flow.plus(X.times(20))), "observer");
});

Deno.test("a margin of 1e-8 tells unstable from stable, in a model and in its rounded data", () => {
  const seen = new Set();
  forRandom(40, (random) => {
    const n = pick(random, [2, 3, 4]), top = pick(random, [0.3, -0.3]), Q = random.orthonormal(n);
    const triangle = random.matrix(n, n).to2DArray().map((row, i) =>
      row.map((entry, j) => j > i ? entry : j < i ? 0 : i ? -1 - i : top)
    );
    const model = new Model(),
      P = model.symmetric(n),
      A = Q.mmul(new Matrix(triangle)).mmul(Q.transpose());
    model.positiveSemidefinite(P.minus(1e-8)).negativeSemidefinite(
      P.times(A).plusTranspose().plus(1e-8),
    );
    for (const { status, proof, radius } of [model.solve(), solve(model.problem())]) {
      assert.equal(status, top > 0 ? "infeasible" : "feasible");
      assert.ok(proof === "exact" ? radius === undefined : radius! > 1e3);
      seen.add(status);
    }
  });
  assert.equal(seen.size, 2);
});

Deno.test("nearly parallel rows are told apart", () => {
  const model = new Model(), x = model.scalar();
  assertStrict(
    model.positiveDefinite(x.minus(1e12)).negativeDefinite(x.minus(1e12 + 1)),
    "interval",
  );
  for (
    const problem of [
      equalities([[1, 1], [1, 1 + 2 ** -30]], [1, 2]),
      equalities([[300, 301], [299, 300]], [1, 0]),
      inequalities([[1, -1], [-1, 1 - 2 ** -36]], [-1, 0]),
    ]
  ) {
    assert.equal(solve(problem).status, "feasible");
  }
  for (const bits of [30, 40, 48]) {
    const wedge = minimizing(inequalities([[1, -1], [-1, 1 + 2 ** -bits]], [0, 1]), 0, -1);
    const { status, objective } = solve(wedge, { optimize: true });
    assert.equal(status, "optimal");
    assertNear(objective! / 2 ** bits, -1, 1e-6);
  }
});

Deno.test("small equalities are held to their own size, by every method", () => {
  const clash = minimizing(equalities([[1e-7, 0], [1e-7, 0]], [1e-7, -1e-7]), 0, -1);
  for (const optimize of [false, true]) {
    assert.equal(solve(clash, { optimize }).status, "infeasible");
  }
  assert.equal(
    solve(clash, { method: "level-smooth", maxIterations: 50 }).status,
    "iteration-limit",
  );
  for (const method of ["auto", "rescaled", "nesterov-adaptive"]) {
    assertNear(solve(equalities([[1e-7]], [1e-7]), { method }).x![0], 1, 1e-6, method);
  }
});

Deno.test("equalities that clash only by rounding are met", () => {
  const { status, proof } = solve(equalities([[1, 0], [0, 1], [1, 1]], [0.1, 0.2, 0.3]));
  assert.deepEqual([status, proof], ["feasible", "numerical"]);
});

Deno.test("a small optimum has its own leading digits", () => {
  for (const k of [1e-4, 1e-8, 1e-14]) {
    const model = new Model(),
      P = model.symmetric(2),
      square = model.scalar(),
      PB = P.times([[0], [k]]);
    const corner = P.times([[0, 1], [-1, -0.2]]).plusTranspose().plus([[1, 0], [0, 0]]);
    model.positiveDefinite(P).negativeDefinite(
      blockMatrix([[corner, PB], [PB.transpose(), square.times(-1)]]),
    );
    const { status, proof, objective, bound } = model.minimize(square).solve(),
      right = k * k / (0.04 * 0.99);
    assert.deepEqual([status, proof], ["optimal", "exact"]);
    assertNear(objective! / right, 1, 1e-6);
    assert.ok(bound! <= right);
  }
  const box = minimizing(inequalities([[-1, 0], [0, 1], [0, -1]], [0, 2 ** 40, 0]), 1, -(2 ** -40));
  const { objective, bound } = solve(box, { optimize: true });
  assert.ok(bound! <= -1 && objective! < -1 + 1e-6);
});

Deno.test("weak infeasibility is proved exactly", () => {
  const models = [
    (model: Model) => model.positiveSemidefinite(blockMatrix([[model.scalar(), 1], [1, 0]])),
    (model: Model, x = model.scalar()) =>
      model.positiveDefinite(x).positiveSemidefinite(blockMatrix([[1, x], [x, 0]])),
    (model: Model, P = model.symmetric(2)) =>
      model.positiveDefinite(P).negativeSemidefinite(P.times([[0, 1], [0, 0]]).plusTranspose()),
    (model: Model, P = model.symmetric(2), miss = P.times([[0], [1]]).plus([[1], [2]])) =>
      model.positiveDefinite(P).negativeSemidefinite(
        blockMatrix([[P.times([[-3e8, 0], [0, -2e8]]).plusTranspose(), miss], [
          miss.transpose(),
          0,
        ]]),
      ),
  ];
  for (const build of models) {
    const { status, proof, certificate } = build(new Model()).solve();
    assert.deepEqual([status, proof, certificate !== undefined], ["infeasible", "exact", true]);
  }
  for (const name of ["zero_corner.dat-s", "motzkin.dat-s", "observer_controller.dat-s"]) {
    const problem = fileOf(name), { status, bound, evidence } = solve(problem, { optimize: true });
    assert.deepEqual([status, bound], ["infeasible", undefined], name);
    assert.deepEqual(verifyInfeasible(problem, evidence!), { proof: "exact" }, name);
  }
});

Deno.test("a duality gap is closed, and an infimum that is not attained gets a true bound", () => {
  const model = new Model(), a = model.scalar(), b = model.scalar(), less = b.times(-1);
  model.positiveSemidefinite(
    blockMatrix([[a.times(-1).plus(1), 0, less], [0, less.plus(1), 0], [less, 0, 0]]),
  );
  for (
    const { status, objective, bound } of [
      model.maximize(b).solve(),
      solve(fileOf("bound_beyond_optimum.dat-s"), { optimize: true }),
    ]
  ) {
    assert.equal(status, "optimal");
    assertNear(objective!, 0, 1e-12);
    assertNear(bound!, 0, 1e-18);
  }
});

Deno.test("a problem that is barely unbounded is unbounded, by auto and by rescaled", () => {
  for (const method of ["auto", "rescaled"]) {
    const { status, proof, bound } = solve(fileOf("barely_unbounded.mps"), {
      optimize: true,
      method,
    });
    assert.deepEqual([status, proof, bound], ["unbounded", "exact", undefined]);
  }
});

Deno.test("the dual of a presolved problem belongs to the problem as given", () => {
  // x + y = 2 as two inequalities, and [x, y − z; y − z, 0] ⪰ 0 with z ≤ 3.
  const corner = lmiOf([[[-1, 0], [0, 0]], [[0, -1], [-1, 0]], [[0, 1], [1, 0]]], [[0, 0], [0, 0]]);
  const rows = inequalities([[1, 1, 0], [-1, -1, 0], [0, 0, 1]], [2, -2, 3]);
  const problem = minimizing(stack([corner, rows]), 1, 0, -1);
  const { objective, dual, evidence } = solve(problem, { optimize: true });
  assert.equal(evidence!.reductions.length, 2);
  assertNear(objective!, -2, 1e-6);
  assertNear(weighDual(problem, { high: dual! }, [0, 2, 2]).bound!.value, -2, 1e-5);
});

Deno.test("double-double can be forbidden or forced, and no verdict says why", () => {
  const hard = stabilityModel(filters["(z-0.95)^5"], true),
    easy = stabilityModel([[-1, 1], [0, -1]]);
  assert.deepEqual([easy.solve().precision, easy.solve({ precision: "double-double" }).precision], [
    "double",
    "double-double",
  ]);
  assert.equal(hard.solve({ precision: "double" }).precision, "double");
  assertRefused(
    () => easy.solve({ precision: "double-double", method: "polyak" }),
    /polyak works in doubles only/,
  );
  assertRefused(
    () => easy.solve({ precision: "quad" as never }),
    /precision must be one of auto, double, double-double/,
  );
  const { status, stalled, reason, objective } = solve(
    minimizing(equalities([[3, 7]], [1e30]), 3, 7),
    { optimize: true, tolerance: 1e-30 },
  );
  assert.deepEqual([status, stalled, objective], ["iteration-limit", true, undefined]);
  assert.match(reason!, /looser tolerance/);
});
