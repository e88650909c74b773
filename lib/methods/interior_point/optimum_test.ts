import { assert, assertNear } from "../../../testing/assert.ts";
import {
  bisection,
  cycleGraph,
  graphWhere,
  lovaszTheta,
  maxCut,
  randomGraph,
} from "../../../testing/graph_problems.ts";
import { gradeOf, inOtherUnits, planted } from "../../../testing/planted.ts";
import { forRandom, pick } from "../../../testing/property.ts";
import { Random } from "../../instances/random.ts";
import { Arena } from "../../linalg/arena.ts";
import { layoutOf } from "../../oracles/layout.ts";
import { prepare } from "../../oracles/prepared.ts";
import { BlockBuilder } from "../../problem/block_builder.ts";
import { costsToMinimize } from "../../problem/objective.ts";
import type { Problem } from "../../problem/problem.ts";
import { drive } from "../../solve/driver.ts";
import { OptimalityGoal } from "../../solve/optimality_goal.ts";
import { toEnd } from "../../solve/progress.ts";
import { solutionOf } from "../../solve/outcome.ts";
import { relativeStandard } from "../../solve/standard.ts";
import { inNaturalUnits } from "../scaling/equilibrate.ts";
import { coldInteriorPoint } from "./interior_point.ts";
import { scaledProblem } from "../scaling/scaled_problem.ts";
import { Iteration } from "./iteration.ts";
import { startFromData } from "./start.ts";
import { DoubleSystem } from "./systems/double_system.ts";

/** The cold start alone, and how many points the verifier was shown. */
function alone(problem: Problem) {
  const standard = relativeStandard({ problem, strict: new Set(), tolerance: 1e-6 }, problem);
  let checks = 0;
  const counting = { ...standard, check: (x: Float64Array) => (checks++, standard.check(x)) };
  const goal = new OptimalityGoal(problem, counting, undefined, true);
  const outcome = toEnd(drive(coldInteriorPoint, prepare(problem), { goal }));
  return { ...solutionOf(coldInteriorPoint, outcome), checks };
}

Deno.test("known optima are proved in twenty steps, and the verifier sees one or two points", () => {
  const cosine = Math.cos(Math.PI / 51);
  const cases: [Problem, number][] = [
    [maxCut(cycleGraph(51)), 51 * (1 + cosine) / 2],
    [lovaszTheta(cycleGraph(51)), 51 * cosine / (1 + cosine)],
    // Every cut of a complete graph into halves has n²/4 edges.
    [bisection(graphWhere(40, () => true)), -400],
    // A cycle's relaxation spreads its nodes evenly on a circle.
    [bisection(cycleGraph(20)), -10 * (1 - Math.cos(Math.PI / 10))],
  ];
  for (const [problem, optimum] of cases) {
    const { status, objective, bound, iterations, checks, strict } = alone(problem);
    assert.ok(
      status === "optimal" && strict && iterations <= 20 && checks <= 2,
      `${status} ${iterations} ${checks}`,
    );
    assertNear(objective! / optimum, 1, 1e-6);
    assert.ok(bound! <= optimum + 1e-12 * Math.abs(optimum));
  }
});

Deno.test("with no dual interior and a matrix of ones, a block too large for twice the precision gets a strict optimum", () => {
  const { status, strict, iterations } = alone(bisection(randomGraph(new Random(1), 230, 5)));
  assert.ok(status === "optimal" && strict && iterations <= 22, `${status} ${iterations}`);
});

Deno.test("it solves most planted optima alone, in any units, and is never wrong about the others", () => {
  let solved = 0;
  forRandom(120, (random) => {
    const verdict = pick(random, ["optimal", "optimal", "infeasible", "unbounded"] as const);
    const instance = inOtherUnits(
      random,
      planted(random, verdict, pick(random, [false, true])),
      "variable",
    );
    if (!instance.problem.objective) return;
    const grade = gradeOf(instance, alone(instance.problem));
    assert.ok(grade === "right" || grade === "none", grade);
    if (grade === "right") solved++;
  });
  assert.ok(solved >= 45, `${solved}`);
});

Deno.test("an iterate that is taken back and factored twice takes the step that it took before", () => {
  const problem = lovaszTheta(cycleGraph(9)), costs = costsToMinimize(problem.objective!);
  const data = inNaturalUnits(problem, layoutOf(problem));
  const system = new DoubleSystem(new Arena(), scaledProblem(problem, data, costs));
  startFromData(system);
  const iteration = new Iteration(system),
    advance = () => assert.ok(iteration.advance("infeasible"));
  for (let steps = 0; steps < 3; steps++) advance();
  const goBack = system.bookmark(), { measures, homogeneous, lengths } = iteration;
  advance();
  const expected = system.point().high;
  advance();
  goBack();
  Object.assign(iteration, { homogeneous, lengths }).measure();
  assert.deepEqual(iteration.measures, measures);
  assert.ok(system.factorTwice());
  advance();
  system.point().high.forEach((entry, i) => assertNear(entry, expected[i], 1e-8));
});

Deno.test("small blocks that many variables reach into give the optimum of the same linear program", () => {
  // The best uniform fit to values that alternate between 0 and 1 by 40 smooth bumps, with a 2×2 block for each point.
  const variables = 41,
    blocks = Array.from({ length: 150 }, (_, k) => {
      const builder = new BlockBuilder("matrix", 2), at = k / 149;
      for (const i of [0, 1]) builder.add(variables, i, i, -1);
      for (let j = 1; j < variables; j++) {
        builder.add(j, 1, 0, Math.exp(-400 * (at - j / variables) ** 2));
      }
      builder.add(0, 1, 0, k % 2);
      return builder.build();
    });
  const least = {
    sense: "minimize",
    coefficients: new Float64Array(variables).fill(1, -1),
    constant: 0,
  } as const;
  const { status, objective, iterations } = alone({
    variables,
    blocks,
    objective: least,
  });
  assert.ok(status === "optimal" && iterations <= 25, `${status} ${iterations}`);
  const rows = new BlockBuilder("inequalities", 2 * blocks.length);
  blocks.forEach(({ term, row, column, value }, k) =>
    value.forEach((entry, p) => {
      if (row[p] === column[p]) return rows.add(term[p], 2 * k + row[p], 2 * k + row[p], entry);
      for (const side of [0, 1]) {
        rows.add(term[p], 2 * k + side, 2 * k + side, side ? entry : -entry);
      }
    })
  );
  assertNear(
    objective!,
    alone({ variables, blocks: [rows.build()], objective: least }).objective!,
    1e-6,
  );
});
