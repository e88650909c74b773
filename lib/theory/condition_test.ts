import { assert } from "../../testing/assert.ts";
import { distanceToFeasible } from "../../testing/distance.ts";
import { HYPERBOLA, lmiOf, minimizing, stabilityModel, systemOf } from "../../testing/problems.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { generate } from "../instances/generate.ts";
import type { Random } from "../instances/random.ts";
import type { Problem } from "../problem/problem.ts";
import { solve } from "../api/solve.ts";
import { verify } from "../verify/verify.ts";
import { type Condition, condition } from "./condition.ts";

/** Holds the upper bound to distances that are worked out another way. */
function assertErrorBound(problem: Problem, { upper, ball }: Condition, random: Random) {
  for (let k = 0; k < 3; k++) {
    const length = ball ? ball.radius * random.between(0.5, 1) : 10;
    const x = Float64Array.from(
      random.direction(problem.variables).getColumn(0),
      (entry, i) => (ball?.centre[i] ?? 0) + length * entry,
    );
    const { violation } = verify(problem, x);
    if (violation > 0) assert.ok(distanceToFeasible(problem, x) <= upper! * violation * (1 + 1e-5));
  }
}

Deno.test("the bracket holds the least μ of an lmi instance, to a thousandth", () => {
  forRandom(25, (random) => {
    const mu = pick(random, [1, 7.5, 300, 1e6]), blocks = pick(random, [1, 2, 3]);
    const { problem } = generate("lmi", {
      mu,
      blocks,
      size: pick(random, [3, 8, 14]),
      variables: pick(random, [1, 5, 20]),
      start: pick(random, ["hard", "random"]),
      seed: Math.floor(random.between(0, 1000)),
    });
    const { lower, upper, scope, name, period, norm } = condition(problem);
    assert.deepEqual([name, scope], ["mu", "global"]);
    // The data are rounded, which moves the constant in its last digits.
    assert.ok(lower! <= mu * (1 + 1e-8) && mu <= upper! * (1 + 1e-8), `${lower} ${mu} ${upper}`);
    assert.ok(upper! <= 1.001 * lower!);
    assert.equal(period, Math.ceil(4 * upper! * norm));
  });
});

Deno.test("a local bracket is no worse than a planted point's, and its error bound holds in its ball", () => {
  forRandom(6, (random) => {
    const seed = Math.floor(random.between(0, 1000));
    const { problem, known } = generate("slater", { size: 5, variables: 4, seed });
    const found = condition(problem), { lower, upper, scope, ball } = found;
    assert.equal(scope, "local");
    assert.ok(upper! <= 1.001 * known!.constant && lower! <= upper!);
    assert.ok(Math.hypot(...ball!.centre) <= ball!.radius);
    const origin = new Float64Array(4);
    assert.ok(
      lower! >= 0.99 * distanceToFeasible(problem, origin) / verify(problem, origin).violation,
    );
    assertErrorBound(problem, found, random);
  });
});

Deno.test("a thin slab's lower bound is below its true constant, however loose a strict point's upper one is", () => {
  for (const width of [1e-12, 1e-6, 0.1]) {
    const { problem, known } = generate("slab", { width, start: "hard" });
    const { lower, upper } = condition(problem);
    assert.ok(lower! <= known!.constant && known!.constant <= upper!, `${lower} ${upper}`);
    assert.ok(lower! > 0.99 * known!.constant);
  }
});

Deno.test("equalities beside a matrix block are paid for in the bound, repeated ones too", () => {
  forRandom(6, (random) => {
    const seed = Math.floor(random.between(0, 1000)), family = pick(random, ["lmi", "slater"]);
    const { problem: cone } = generate(family, { size: 4, variables: 6, seed });
    const inside = solve(cone).x!, row = random.matrix(1, 6).mul(0.01).getRow(0);
    const side = row.reduce((sum, entry, i) => sum + entry * inside[i], 0);
    const rows = systemOf([row, row.map((entry) => 2 * entry)], [side, 2 * side], 2);
    const problem = { ...cone, blocks: [...cone.blocks, ...rows.blocks] },
      found = condition(problem);
    assert.equal(found.status, "bracketed");
    assertErrorBound(problem, found, random);
  });
});

Deno.test("where there is no bound, the status says why", () => {
  const flat = lmiOf([[[0, 1], [1, 0]]], [[1, 1], [1, 0]]),
    empty = lmiOf([[[1, 0], [0, -1]]], [[-1, 0], [0, -1]]);
  for (const [problem, status] of [[flat, "no-strict-point"], [empty, "infeasible"]] as const) {
    const found = condition(problem);
    assert.deepEqual([found.status, found.upper, found.theorems], [status, undefined, []]);
  }
  const late = condition(generate("slater", { mu: 1000, size: 30 }).problem, { timeLimit: 1e-9 });
  assert.deepEqual([late.status, late.isCutShort], ["no-upper-bound", true]);
  assert.throws(() => condition(flat, { levle: 1 } as object), /levle.*level/);
});

Deno.test("a level and strictness pose the problem as solve does", () => {
  const problem = minimizing(HYPERBOLA, 1, 1);
  assert.equal(condition(problem).scope, "global");
  assert.equal(condition(problem, { level: 3 }).scope, "local");
  assert.equal(condition(problem, { level: 2 }).status, "no-strict-point");
  assert.equal(
    condition(generate("slab", { width: 0 }).problem, { strict: true }).status,
    "no-strict-point",
  );
  const stable = stabilityModel([[0, 1], [-2, -1]]).problem();
  assert.equal(condition(stable).theorems[0].iterations, 0);
  const { upper, theorems: [{ iterations }] } = condition(stable, { strict: true });
  const run = solve(stable, { method: "nesterov", strict: true, mu: upper });
  assert.ok(run.strict && 0 < run.iterations && run.iterations <= iterations);
});

Deno.test("each method ends within the iterations that are promised to it", () => {
  for (
    const { problem } of [
      generate("lyapunov", { size: 3 }),
      generate("linear", { size: 4, hoffman: 2 }),
    ]
  ) {
    const { name, upper, theorems } = condition(problem);
    assert.equal(theorems.length, 6);
    for (const { method, iterations } of theorems) {
      const run = solve(problem, { method, mu: name === "mu" ? upper : 2 * upper!, [name]: upper });
      assert.ok(run.status === "feasible" && run.iterations <= iterations, method);
    }
  }
});

Deno.test("a plant in an engineer's units gets a close bracket, though its period is beyond 1e30", () => {
  const { lower, upper, period } = condition(generate("control", { plant: "butter4" }).problem);
  assert.ok(upper! <= 1.001 * lower! && period! > 1e30);
});

Deno.test("a problem that the preconditioner spoils is never called infeasible, and an infeasible one still is", () => {
  const { problem } = generate("control", { plant: "motorthermal4", problem: "dlqr" });
  const { status, reason } = condition(problem, { precondition: true });
  assert.deepEqual([status, /preconditioner's rounding/.test(reason!)], ["no-upper-bound", true]);
  const unstable = generate("control", { problem: "decay101" }).problem;
  assert.equal(condition(unstable, { precondition: true }).status, "infeasible");
});

Deno.test("a narrow cone of directions still gets a close bracket", () => {
  const tilt = 1 / (1 << 30);
  const turned = lmiOf([[[1 - tilt, 1], [1, -1 - tilt]], [[-1 - tilt, -1], [-1, 1 - tilt]]], [[
    -1,
    0,
  ], [0, -1]]);
  const { lower, upper } = condition(turned);
  assert.ok(
    lower! <= Math.SQRT1_2 / tilt && Math.SQRT1_2 / tilt <= upper! && upper! <= 1.001 * lower!,
  );
});
