import { assert } from "../../testing/assert.ts";
import { SUITES } from "../../suites/mod.ts";
import { loadCase, measure } from "./measure.ts";
import { planSuite } from "./plan.ts";
import type { Suite } from "./suite.ts";

function resultsOf(suite: Suite) {
  const plan = planSuite(suite);
  return plan.cases.map(loadCase).flatMap((loaded) =>
    plan.methods.map((method) => measure(plan, loaded, method).result)
  );
}

Deno.test("a method told too small a constant has no theorem; too large a one, a weaker bound", () => {
  const rows = resultsOf({
    name: "t",
    instances: [{ family: "lmi", misjudge: [0.5, 1, 4] }],
    methods: ["nesterov", "level-smooth"],
  });
  const [small, right, large] = rows.filter((row) => row.method === "nesterov");
  assert.deepEqual([small, right, large].map((row) => row.bound_check), [
    "no-theorem",
    "holds",
    "holds",
  ]);
  assert.ok(large.bound! > 3.9 * right.bound!);
  const level = rows.filter((row) => row.method === "level-smooth");
  assert.equal(new Set(level.map((row) => `${row.iterations} ${row.bound} ${row.checks}`)).size, 1);
});

Deno.test("a run cut off before any check does not claim that the bound holds", () => {
  const [row] = resultsOf({
    name: "t",
    instances: [{ family: "lmi" }],
    methods: ["subgradient"],
    maxIterations: 5,
  });
  assert.deepEqual([row.status, row.bound_check, row.checks], ["iteration-limit", "no-theorem", 0]);
});

Deno.test("a sweep is every combination, and every built-in suite can be planned", () => {
  const { cases } = planSuite({
    name: "t",
    instances: [{ family: "lmi", mu: [10, 20], seed: [1, 2] }, { family: "lmi", mu: 20 }],
  });
  assert.deepEqual(cases.map(({ name }) => name), [
    "lmi-seed1",
    "lmi-seed2",
    "lmi-mu20-seed1",
    "lmi-mu20-seed2",
  ]);
  for (const suite of SUITES) assert.ok(planSuite(suite).cases.length > 0);
});
