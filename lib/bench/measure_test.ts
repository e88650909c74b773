import { assert } from "../../testing/assert.ts";
import { SUITES } from "../../suites/mod.ts";
import { measured, resultsOf } from "../../testing/measured.ts";
import { methodOf } from "../../testing/problems.ts";
import type { Method } from "../methods/method.ts";
import { planSuite } from "./plan.ts";
import { sortedRows } from "./rows.ts";

Deno.test("a method told too small a constant has no theorem; too large a one, a weaker bound", () => {
  const rows = resultsOf({
    instances: [{ family: "lmi", misjudge: [0.5, 1, 4] }],
    methods: ["nesterov", "level-smooth"],
  });
  const [small, right, large] = rows.filter((row) => row.method === "nesterov").sort((a, b) =>
    a.misjudge - b.misjudge
  );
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

Deno.test("each tolerance's row is the one that a run to it alone gives", () => {
  const tolerance = [1e-2, 1e-5, 1e-8],
    suite = {
      instances: [
        { family: "slab" },
        { family: "linear", shape: "two-sided", size: 6, equalities: 2 },
        { family: "lyapunov", size: 3, system: ["stable", "unstable"] },
      ],
      maxIterations: 1500,
    };
  const alone = sortedRows(tolerance.flatMap((each) => resultsOf({ ...suite, tolerance: each })));
  const together = resultsOf({ ...suite, tolerance });
  assert.deepEqual(together, alone);
  assert.deepEqual(
    new Set(together.map((row) => row.status)),
    new Set(["feasible", "infeasible", "iteration-limit", "not-applicable"]),
  );
});

Deno.test("several tolerances cost what the tightest does", () => {
  let steps = 0;
  const inner = methodOf("nesterov"),
    counting: Method = {
      ...inner,
      *iterate(context) {
        for (const x of inner.iterate(context)) yield (steps++, x);
      },
    };
  const { results, traces } = measured({
    instances: [{ family: "slab" }],
    tolerance: [1e-9, 1e-3, 1e-6, 1e-3],
  }, [counting]);
  assert.deepEqual(results.map((row) => row.tolerance), [1e-3, 1e-6, 1e-9]);
  assert.equal(steps, results[2].iterations);
  assert.deepEqual(new Set(traces.map((point) => point.tolerance)), new Set([1e-9]));
});

Deno.test("on a slab each method is told the constant of its own formulation", () => {
  const told = (formulation: "smooth" | "nonsmooth") => {
    let seen = 0;
    const [row] = resultsOf({
      instances: [{ family: "slab", size: 9, mu: 12 }],
      methods: [{
        name: "spy",
        formulation,
        needs: () => ["mu"],
        *iterate({ start, constants }) {
          seen = constants.mu;
          yield start;
        },
      }],
    });
    return [seen, row.constant];
  };
  assert.deepEqual([told("smooth"), told("nonsmooth")], [[4, 4], [12, 12]]);
});
