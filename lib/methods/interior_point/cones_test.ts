import { assert, assertNear } from "../../../testing/assert.ts";
import { longArrow, randomCones } from "../../../testing/cones.ts";
import { slow } from "../../../testing/needs.ts";
import { forRandom, pick } from "../../../testing/property.ts";
import { Random } from "../../instances/random.ts";
import { Arena } from "../../linalg/arena.ts";
import { checkProof, type Problem, solve, writeProof } from "../../mod.ts";
import { withCones } from "../../oracles/arrows.ts";
import { type Layout, layoutOf } from "../../oracles/layout.ts";
import { BlockBuilder } from "../../problem/block_builder.ts";
import type { Cone } from "../../problem/conic/conic_form.ts";
import { CONSTANT } from "../../problem/problem.ts";
import { inNaturalUnits } from "../scaling/equilibrate.ts";
import { scaledProblem } from "../scaling/scaled_problem.ts";
import { Iteration, type StepKind } from "./iteration.ts";
import { startOnIdentity } from "./start.ts";
import { DoubleSystem } from "./systems/double_system.ts";

function mixed(random: Random): Problem {
  const cones: Cone[] = [
    { kind: "quadratic", size: pick(random, [3, 5, 12]) },
    { kind: "rotated", size: pick(random, [3, 6]) },
    { kind: "nonnegative", size: 3 },
    ...pick(random, [[], [{ kind: "zero", size: 1 } as const]]),
  ];
  return randomCones(random, cones, { isUncut: true });
}

function systemOn(problem: Problem, layout: Layout): DoubleSystem {
  const costs = problem.objective!.coefficients;
  return new DoubleSystem(
    new Arena(),
    scaledProblem(problem, inNaturalUnits(problem, layout), costs),
  );
}

/** The optimum that the bare iteration reaches on this layout of the problem. */
function optimumOn(problem: Problem, layout: Layout, kind: StepKind): number {
  const system = systemOn(problem, layout);
  startOnIdentity(system);
  const iteration = new Iteration(system);
  for (let steps = 0; iteration.measures.complementarity > 1e-9; steps++) {
    assert.ok(steps < 30 && iteration.advance(kind), `step ${steps}`);
  }
  return iteration.measures.primalValue * system.scaled.costScale;
}

Deno.test("an arrow has one optimum as a cone and as a matrix, with either kind of step", () => {
  forRandom(15, (random) => {
    const problem = mixed(random), plain = layoutOf(problem), cones = withCones(plain);
    assert.equal(cones.pieces.filter(({ kind }) => kind === "second-order").length, 2);
    const expected = optimumOn(problem, plain, "embedding");
    for (const kind of ["embedding", "infeasible"] as const) {
      assertNear(optimumOn(problem, cones, kind), expected, 1e-6 * (1 + Math.abs(expected)));
    }
  });
});

Deno.test("a step of the embedding shrinks both residuals by one factor, in every cone", () => {
  forRandom(10, (random) => {
    const problem = mixed(random), plain = layoutOf(problem);
    const system = systemOn(problem, pick(random, [plain, withCones(plain)]));
    startOnIdentity(system);
    const iteration = new Iteration(system), before = iteration.measures.residuals;
    assert.ok(iteration.advance("embedding"));
    const { primal, dual } = iteration.measures.residuals;
    assert.ok(primal * iteration.homogeneous.tau < 0.9 * before.primal);
    assertNear(primal / before.primal, dual / before.dual, 1e-4);
  });
});

Deno.test("double-double finds the optimum of cones that doubles find", () => {
  forRandom(6, (random) => {
    const problem = mixed(random);
    const [plain, precise] = (["double", "double-double"] as const).map((precision) =>
      solve(problem, { optimize: true, precision })
    );
    assert.deepEqual([plain.status, precise.status], ["optimal", "optimal"]);
    assertNear(precise.objective!, plain.objective!, 2e-6 * Math.abs(plain.objective!));
  });
});

/** The point of the unit ball at which the sum of the entries is greatest. */
function ball(variables: number): Problem {
  const arrow = new BlockBuilder("matrix", variables + 1);
  for (let i = 0; i <= variables; i++) {
    arrow.add(CONSTANT, i, i, 1);
    if (i > 0) arrow.add(i, i, 0, 1);
  }
  const coefficients = new Float64Array(variables).fill(1);
  return {
    variables,
    blocks: [arrow.build()],
    objective: { sense: "maximize", coefficients, constant: 0 },
  };
}

Deno.test("a long cone stays sparse in the Newton system", () => {
  const [short, long] = [ball(200), ball(2000)].map((problem) =>
    systemOn(problem, withCones(layoutOf(problem))).operations
  );
  assert.ok(long < 12 * short, `${long / short}`);
});

Deno.test(
  "a cone with more rows than any matrix may have is solved for either task",
  slow(),
  () => {
    for (const problem of [ball(10_000), longArrow(10_000)]) {
      const { status, objective } = solve(problem, { optimize: true, method: "interior-point" });
      assert.equal(status, "optimal");
      assertNear(objective!, 100, 1e-4);
      const { strict, stages } = solve(problem, { method: "interior-point" });
      assert.deepEqual([strict, stages], [true, ["interior-point"]]);
    }
  },
);

Deno.test("cones that exclude each other are proved infeasible", () => {
  const { variables, blocks } = ball(40), beyond = new BlockBuilder("inequalities", 1);
  const random = new Random(1);
  for (let i = 1; i <= variables; i++) beyond.add(i, 0, 0, pick(random, [-1, 1]));
  beyond.add(CONSTANT, 0, 0, -6.4);
  const { status, proof } = solve({ variables, blocks: [...blocks, beyond.build()] });
  assert.deepEqual([status, proof], ["infeasible", "exact"]);
});

/** ‖(1, …, 1)‖ ≤ t, with t held just below that norm. */
function justTooShort(length: number): Problem {
  const { variables, blocks } = longArrow(length), most = new BlockBuilder("inequalities", 1);
  most.add(1, 0, 0, 1);
  most.add(CONSTANT, 0, 0, (1 - 1e-7) * Math.sqrt(length));
  return { variables, blocks: [...blocks, most.build()] };
}

Deno.test("a long cone that is only just infeasible is so exactly, at any length", () => {
  for (const length of [28, 29, 400, 3000]) {
    const { status, proof } = solve(justTooShort(length));
    assert.deepEqual([status, proof], ["infeasible", "exact"], `${length}`);
  }
});

Deno.test("an exact verdict on a long cone can be written as a proof", () => {
  for (const [problem, optimize] of [[justTooShort(60), false], [ball(40), true]] as const) {
    const { text, reason } = writeProof(problem, solve(problem, { optimize }));
    assert.ok(text && checkProof(text).holds, reason);
  }
});
