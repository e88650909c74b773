import { assert, assertNear } from "../../../testing/assert.ts";
import { resultsOf } from "../../../testing/measured.ts";
import { Arena } from "../../linalg/arena.ts";
import { equalities, generate, inequalities, lmi, type Problem, solve, stack } from "../../mod.ts";
import { BlockBuilder } from "../../problem/block_builder.ts";
import { ConicProgram } from "./conic_program.ts";
import { NormalizedGap } from "./normalized_gap.ts";
import { SaddlePoint } from "./saddle_point.ts";

function withObjective(
  problem: Problem,
  sense: "minimize" | "maximize",
  costs: number[],
  constant = 0,
): Problem {
  return { ...problem, objective: { sense, coefficients: Float64Array.from(costs), constant } };
}

/** [x, 1; 1, y] ⪰ 0 with y scaled by 1000. */
const hyperbola = lmi([[[-1, 0], [0, 0]], [[0, 0], [0, -1000]]], [[0, 1], [1, 0]]);
const polygon = stack([
  inequalities([[1, 2, 0], [3, 1, 0], [-1, 0, 0], [0, -1, 0]], [4, 6, 0, 0]),
  equalities([[1, 1, -1]], [0]),
]);

for (const method of ["admm", "pdhg"]) {
  Deno.test(`${method} finds feasible points of LMIs and linear systems, within a ceiling`, () => {
    const rows = resultsOf({
      instances: [
        { family: "lmi", size: 7, blocks: 3, variables: [6, 30] },
        { family: "slater" },
        { family: "slab" },
        { family: "linear", shape: "two-sided", equalities: 4, start: "random" },
        { family: "linear", shape: "tall", size: 40, variables: 12, equalities: 3 },
        { family: "theta", graph: "paley", size: 13 },
      ],
      methods: [method],
      tolerance: 1e-9,
      maxIterations: 1500,
    });
    for (const { instance, status, iterations, oracle_calls } of rows) {
      assert.equal(status, "feasible", instance);
      assert.ok(oracle_calls >= iterations!);
    }
  });

  Deno.test(`${method} optimises, in the problem's own sense and units, with a verified bound`, () => {
    for (
      const [problem, optimum] of [
        [withObjective(hyperbola, "minimize", [1, 4000]), 4],
        [withObjective(polygon, "maximize", [0, 0, 1], 10), 12.8],
      ] as const
    ) {
      const { status, objective, bound } = solve(problem, {
        method,
        optimize: true,
        maxIterations: 3000,
      });
      assert.equal(status, "optimal");
      for (const value of [objective!, bound!]) assertNear(value / optimum, 1, 2e-6);
    }
  });

  Deno.test(`${method} claims nothing of an infeasible problem, and takes idle or doubled variables`, () => {
    const unstable = generate("lyapunov", { size: 3, system: "unstable" }).problem;
    assert.equal(solve(unstable, { method, maxIterations: 500 }).status, "iteration-limit");
    assert.equal(solve(equalities([[1, 1, 0], [2, 2, 0]], [1, 2]), { method }).status, "feasible");
    assert.equal(
      solve(inequalities([[0]], [-1]), { method, maxIterations: 100 }).status,
      "iteration-limit",
    );
  });
}

Deno.test("admm keeps a long row out of the matrix that it factors", () => {
  const n = 3000,
    bounds = new BlockBuilder("inequalities", n),
    total = new BlockBuilder("equalities", 0);
  for (let i = 0; i < n; i++) bounds.add(i + 1, i, i, -1);
  total.addRow(new Float64Array(n).fill(1), 7);
  const { status, iterations, oracleCalls } = solve({
    variables: n,
    blocks: [bounds.build(), total.build()],
  }, { method: "admm" });
  assert.equal(status, "feasible");
  assert.ok(oracleCalls < iterations + 10);
});

Deno.test("restarts make pdhg converge linearly", () => {
  const [loose, middle, tight] = resultsOf({
    instances: [{ family: "slab", mu: 60 }],
    methods: ["pdhg"],
    tolerance: [1e-4, 1e-7, 1e-10],
  });
  assert.ok(
    tight.phases > 8 &&
      tight.iterations! - middle.iterations! < 1.5 * (middle.iterations! - loose.iterations!),
  );
});

Deno.test("the normalized gap is the largest gap within the radius, over the radius", () => {
  const program = new ConicProgram(
    new Arena(),
    inequalities([[1], [-1]], [1, 1]),
    Float64Array.of(1),
  );
  const [z, origin] = [0, 1].map(() => new SaddlePoint(program)), omega = 2;
  z.x.write([3]);
  z.Y.write([0.5, 0.1]);
  program.residual(z.x, z.byY);
  program.adjoint(z.Y, 1, z.byX);
  const radius = Math.sqrt(omega * 9 + 0.26 / omega);
  let largest = 0;
  for (let a = -0.5; a < 7; a += 0.005) {
    for (let b = -0.1; b < 1; b += 0.005) {
      const left = Math.sqrt((radius ** 2 - (a * a + b * b) / omega) / omega);
      if (left >= 0) {
        largest = Math.max(
          largest,
          left * Math.abs(z.byX.get(0)) + a * z.byY.get(0) + b * z.byY.get(1),
        );
      }
    }
  }
  const gap = new NormalizedGap(program, { bill() {}, evaluate: () => NaN }).at(z, origin, omega);
  assertNear(gap * radius / largest, 0.99, 0.011);
});
