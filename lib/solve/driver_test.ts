import { assert, assertNear } from "../../testing/assert.ts";
import { methodOf, systemOf } from "../../testing/problems.ts";
import { runMethod } from "../../testing/run_method.ts";
import { generate } from "../instances/generate.ts";
import type { Method } from "../methods/method.ts";
import { METHODS } from "../methods/registry.ts";
import { prepare } from "../oracles/prepared.ts";
import { verify } from "../verify/verify.ts";
import { Trace } from "../bench/trace.ts";

const lmi = prepare(generate("lmi").problem);
const system = prepare(generate("linear", { equalities: 4 }).problem);
const custom = (iterate: Method["iterate"]): Method => ({ ...methodOf("polyak"), iterate });

function objectives(name: string, prepared: typeof lmi, options: object) {
  const values: number[] = [];
  runMethod(methodOf(name), prepared, {
    ...options,
    observe: (p) => void values.push(p.objective),
  });
  return values;
}

Deno.test("every method stops at its first iterate within the tolerance", () => {
  for (
    const method of METHODS.filter(({ origin }) => origin === "paper" || origin === "baseline")
  ) {
    const prepared = method.name === "random-projections" ? system : lmi, violations: number[] = [];
    const outcome = runMethod(method, prepared, {
      mu: 10,
      tolerance: 1e-4,
      observe: ({ violation }) => void violations.push(violation),
    });
    assert.equal(outcome.status, "feasible", method.name);
    assert.equal(violations.findIndex((value) => value <= 1e-4), outcome.iterations);
    assert.ok(verify(prepared.problem, outcome.x!, { tolerance: 1e-4 }).feasible);
  }
});

Deno.test("the driver's own evaluations are not billed", () => {
  const calls = (name: string) =>
    runMethod(methodOf(name), lmi, { mu: 10, maxIterations: 10 }).oracleCalls;
  assert.deepEqual(["nesterov", "subgradient", "level-smooth", "polyak"].map(calls), [
    10,
    11,
    20,
    10,
  ]);
});

Deno.test("restarted and plain Nesterov agree up to the first restart, and then part", () => {
  const restarted = objectives("nesterov", system, { hoffman: 10 });
  const plain = objectives("nesterov-plain", system, {}), K = Math.ceil(Math.sqrt(8) * 10);
  assert.deepEqual(restarted.slice(0, K + 1), plain.slice(0, K + 1));
  assert.notEqual(restarted[K + 1], plain[K + 1]);
});

Deno.test("gradient descent is Nesterov restarted at every step", () => {
  const options = { hoffman: 1e-9, maxIterations: 50 },
    every = objectives("nesterov", system, options);
  objectives("gradient-descent", system, options).forEach((f, k) => assertNear(f, every[k], 1e-12));
});

Deno.test("adaptive restarts beat none on a system with no interior", () => {
  const twoSided = prepare(generate("linear", { shape: "two-sided" }).problem);
  const [adaptive, plain] = ["nesterov-adaptive", "nesterov-plain"].map((name) =>
    runMethod(methodOf(name), twoSided)
  );
  assert.ok(adaptive.phases > 1 && 2 * adaptive.iterations < plain.iterations);
});

Deno.test("Polyak's step and a projection both land on a single hyperplane", () => {
  for (const name of ["polyak", "random-projections"]) {
    const { x, iterations } = runMethod(methodOf(name), prepare(systemOf([[3, 4]], [25], 1)));
    assert.deepEqual([iterations, ...x!], [1, 3, 4]);
  }
});

Deno.test("a method that lacks its constant or its kind of problem is not applicable", () => {
  for (
    const [name, prepared, reason] of [
      ["nesterov", lmi, /μ/],
      ["nesterov", system, /Hoffman/],
      ["random-projections", lmi, /linear systems only/],
    ] as const
  ) {
    const outcome = runMethod(methodOf(name), prepared);
    assert.equal(outcome.status, "not-applicable");
    assert.match(outcome.reason!, reason);
  }
});

Deno.test("a method cannot read a constant that it did not declare", () => {
  const { status, reason } = runMethod(
    custom(function* ({ start, constants }) {
      yield start.fill(constants.mu);
    }),
    lmi,
    { mu: 10 },
  );
  assert.equal(status, "error");
  assert.match(reason!, /reads the constant mu without listing it/);
});

Deno.test("no method calls an infeasible problem feasible, or fails on it", () => {
  for (const problem of [systemOf([[1], [-1]], [-1, -1]), systemOf([[0]], [-1])]) {
    for (
      const method of METHODS.filter(({ origin }) => origin === "paper" || origin === "baseline")
    ) {
      const outcome = runMethod(method, prepare(problem), {
        mu: 1,
        hoffman: 1,
        maxIterations: 200,
      });
      assert.equal(outcome.status, "iteration-limit", method.name);
      assert.equal(outcome.verification?.violation, 1);
    }
  }
});

Deno.test("a throw, a NaN or a point of the wrong length ends the run with its reason", () => {
  for (
    const [point, reason] of [
      [() => new Float64Array(10).fill(NaN), /NaN/],
      [() => new Float64Array(3), /3 entries, not 10/],
      [() => assert.fail("boom"), /boom/],
    ] as const
  ) {
    const outcome = runMethod(
      custom(function* () {
        yield point();
      }),
      lmi,
    );
    assert.equal(outcome.status, "error");
    assert.match(outcome.reason!, reason);
  }
});

Deno.test("a point that only rounding makes feasible is not passed", () => {
  const { status } = runMethod(
    custom(function* () {
      yield Float64Array.of(1e17, 2, 1e17);
    }),
    prepare(systemOf([[1, 1, -1], [0, -1, 0]], [0, -1])),
  );
  assert.equal(status, "wrong");
});

Deno.test("the limits end a run, which keeps its best point", () => {
  const cut = runMethod(methodOf("level-smooth"), lmi, { maxIterations: 20 });
  assert.deepEqual([cut.status, cut.iterations], ["iteration-limit", 20]);
  assert.ok(cut.verification!.violation < 0.9);
  assert.equal(runMethod(methodOf("polyak"), lmi, { timeLimit: 1e-12 }).status, "time-limit");
});

Deno.test("a trace is thin, and keeps both ends and the end of every phase", () => {
  const trace = new Trace();
  const outcome = runMethod(methodOf("nesterov"), system, {
    hoffman: 10,
    observe: (p) => trace.observe(p),
  });
  const kept = trace.points().map(({ iteration }) => iteration);
  assert.deepEqual([kept[0], kept.at(-1)], [0, outcome.iterations]);
  assert.ok(kept.length < outcome.iterations / 4);
  for (let phase = 1; phase < outcome.phases; phase++) assert.ok(kept.includes(29 * phase));
});

Deno.test("a claim with a count or an overhead that cannot be stored is an error", () => {
  const bad = { iterations: [2.5, -1, NaN], overhead: [NaN, Infinity] };
  for (const [name, values] of Object.entries(bad)) {
    for (const value of values) {
      const { status, reason, iterations, solveSeconds } = runMethod(
        custom(function* ({ start }) {
          yield start;
          return { status: "iteration-limit", [name]: value };
        }),
        lmi,
      );
      assert.deepEqual([status, iterations], ["error", 1]);
      assert.match(reason!, new RegExp(`${name} must be .*, not ${value}`));
      assert.ok(Number.isFinite(solveSeconds));
    }
  }
});
