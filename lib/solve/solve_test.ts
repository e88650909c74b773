import { assert, assertNear, assertRefused } from "../../testing/assert.ts";
import { HYPERBOLA, methodOf, systemOf } from "../../testing/problems.ts";
import type { Method } from "../methods/method.ts";
import { generate, iterate, type Objective, type Problem, solve, solveAsync } from "../mod.ts";

const aiming = (
  problem: Problem,
  sense: Objective["sense"],
  costs: number[],
  constant = 0,
): Problem => ({
  ...problem,
  objective: { sense, coefficients: Float64Array.from(costs), constant },
});
/** x₁x₂ ≥ 1, where x₁ + 4x₂ is least at (2, ½), with the dual [1, −2; −2, 4]. */
const sdp = aiming(HYPERBOLA, "minimize", [
  1,
  4,
]);
/** x₁ + x₂ = 4, x₁ ≤ 3 and x₂ ≥ 0, where 2x₁ + x₂ + 10 is greatest at (3, 1). */
const lp = aiming(systemOf([[1, 1], [1, 0], [0, -1]], [4, 3, 0], 1), "maximize", [2, 1], 10);
const slow = generate("lmi", { mu: 1e4 }).problem;

for (
  const options of [{ optimize: true }, { optimize: "primal-dual" }, {
    optimize: true,
    method: "nesterov-adaptive",
  }, { optimize: true, method: "level-smooth" }] as const
) {
  Deno.test(`known optima are found, with x, y and the gap, by ${JSON.stringify(options)}`, () => {
    for (const [problem, optimum, point] of [[sdp, 4, [2, 0.5]], [lp, 17, [3, 1]]] as const) {
      if (problem === sdp && options.method === "level-smooth") continue;
      const { status, objective, bound, gap, x, dual } = solve(problem, options);
      assert.equal(status, "optimal");
      assertNear(objective!, optimum, 1e-6 * optimum);
      assert.ok(gap! <= 1e-6 && (problem === sdp ? bound! <= optimum : bound! >= optimum));
      point.forEach((value, i) => assertNear(x![i], value, 5e-3));
      const [first, second] = dual![0];
      if (problem === sdp) assertNear(first[0] * second[0] + first[1] * second[1], -2, 1e-5);
      else assertNear(first[0], 1, 1e-5);
    }
  });
}

Deno.test("unbounded needs a feasible point and a ray; without a point it is infeasible", () => {
  const { status, ray, x } = solve(aiming(sdp, "maximize", [1, -1]), { optimize: true });
  assert.ok(status === "unbounded" && ray![0] > ray![1] && ray![1] >= 0 && x);
  for (
    const idle of [
      systemOf([[1, 0]], [1]),
      systemOf([[3, 7]], [0]),
      systemOf([[1, 0.1], [-1, -0.1]], [1, 1]),
      systemOf([[1, 1]], [1], 1),
    ]
  ) {
    assert.equal(solve(aiming(idle, "minimize", [0, 1]), { optimize: true }).status, "unbounded");
  }
  assert.equal(
    solve(aiming(systemOf([[1, 0], [-1, 0]], [0, -1]), "minimize", [0, 1]), { optimize: true })
      .status,
    "infeasible",
  );
});

Deno.test("an optimisation that is cut short gives its best point, and does not call it optimal", () => {
  const { status, objective, strict, iterations } = solve(sdp, {
    optimize: true,
    maxIterations: 3,
  });
  assert.deepEqual([status, strict, iterations], ["iteration-limit", true, 3]);
  assert.ok(objective! > 4);
});

Deno.test("a method of one's own can optimise, and is believed only with evidence", () => {
  const x = Float64Array.of(2, 0.5), dual = [[Float64Array.of(1), Float64Array.of(-2)]];
  const statusWith = (optimize: Method["optimize"]) =>
    solve(sdp, { optimize: true, method: { ...methodOf("rescaled"), origin: "user", optimize } });
  const yielding = statusWith(function* () {
    yield { x, dual };
  });
  assert.equal(yielding.status, "optimal");
  assertNear(yielding.objective!, 4, 4e-6);
  const claims = [{ dual }, {}, { ray: x }].map((evidence) =>
    statusWith(function* () {
      yield { x };
      return { status: "ray" in evidence ? "unbounded" : "optimal", x, ...evidence };
    }).status
  );
  assert.deepEqual(claims, ["optimal", "iteration-limit", "iteration-limit"]);
});

Deno.test("a level on either side of the optimum is feasible or not", () => {
  assert.deepEqual([4.001, 3.999].map((level) => solve(sdp, { level }).status), [
    "feasible",
    "infeasible",
  ]);
  assert.deepEqual([16.999, 17.001].map((level) => solve(lp, { level }).status), [
    "feasible",
    "infeasible",
  ]);
});

Deno.test("iterating step by step ends in what solve gives, and runs can be interleaved", () => {
  const { problem } = generate("bounded-real"), runs = [iterate(problem), iterate(problem)];
  for (let expected = 0;; expected++) {
    const [first, second] = runs.map((run) => run.next());
    if (first.done) {
      return assert.deepEqual([first.value.x, second.value.x], [
        solve(problem).x,
        solve(problem).x,
      ]);
    }
    assert.equal(first.value.iteration, expected);
  }
});

Deno.test("a signal cancels a run", async () => {
  assert.throws(() => solve(slow, { signal: AbortSignal.abort() }), { name: "AbortError" });
  const controller = new AbortController();
  setTimeout(() => controller.abort());
  await assert.rejects(
    solveAsync(slow, { method: "polyak", maxIterations: Infinity, signal: controller.signal }),
    { name: "AbortError" },
  );
  assert.equal((await solveAsync(slow)).status, "feasible");
});

Deno.test("bad options and broken problems are refused before anything runs", () => {
  assertRefused(() => iterate(sdp, { tolerance: 0 }), /tolerance must be a number above 0, not 0/);
  assertRefused(
    () => solve(sdp, { tol: 1 } as object),
    /unknown option "tol"; choose from method, tolerance/,
  );
  assertRefused(() => solve(sdp, { method: "simplex" }), /unknown method "simplex"/);
  assertRefused(() => solve(slow, { optimize: true }), /no objective/);
  assertRefused(() => solve({ ...sdp, variables: 1 }), /blocks\[0\]: entry 2 is out of range/);
  assertRefused(() => solve([] as unknown as Problem), /expected a problem/);
});
