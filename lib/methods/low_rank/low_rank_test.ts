import { assert, assertNear } from "../../../testing/assert.ts";
import {
  cycleGraph,
  graphWhere,
  gridGraph,
  hammingGraph,
  lovaszTheta,
  maxCut,
  randomGraph,
} from "../../../testing/graph_problems.ts";
import { gradeOf, planted } from "../../../testing/planted.ts";
import { HYPERBOLA, minimizing, systemOf } from "../../../testing/problems.ts";
import { forRandom, pick } from "../../../testing/property.ts";
import { Random } from "../../instances/random.ts";
import { layoutOf } from "../../oracles/layout.ts";
import { BlockBuilder } from "../../problem/block_builder.ts";
import { CONSTANT, type Problem } from "../../problem/problem.ts";
import { solve } from "../../api/solve.ts";
import { firstMinimum } from "./lagrangian.ts";
import { firstRank } from "./search.ts";

const optimum = (problem: Problem, method = "low-rank", tolerance = 1e-6) =>
  solve(problem, { optimize: true, method, tolerance });

function assertProves(problem: Problem, known: number, method?: string) {
  const found = optimum(problem, method);
  assert.equal(found.status, "optimal");
  assert.ok(found.bound! <= known + 1e-9 * Math.abs(known));
  assertNear(found.objective! / known, 1, 1e-6);
  return found;
}

Deno.test("the line search finds the first of a quartic's two minima", () => {
  // The slope is 4(t − 1)(t − 2)(t − 4).
  assertNear(firstMinimum(-32, 28, -28 / 3, 1), 1, 1e-8);
  assert.equal(firstMinimum(-1, -1, 0, 0), Infinity);
});

Deno.test("low-rank and admm prove known optima, at strict points", () => {
  const cosine = Math.cos(Math.PI / 31);
  for (const method of ["low-rank", "admm"]) {
    assert.ok(assertProves(maxCut(cycleGraph(31)), 31 * (1 + cosine) / 2, method).strict);
    assert.ok(assertProves(lovaszTheta(hammingGraph(5, [1])), 16, method).strict);
  }
});

Deno.test("it takes scalar rows and equalities too", () => {
  assertProves(minimizing(HYPERBOLA, 1, 4), 4);
  assertProves(minimizing(systemOf([[1, 1], [-1, 0], [0, -1]], [3, -1, 0], 1), 2, 1), 4);
});

Deno.test("where 0 is inside, x is drawn towards it", () => {
  // The nuclear norm of diag(1, …, 20), which its off-diagonal variables cannot lower.
  const builder = new BlockBuilder("matrix", 40),
    costs = Array.from({ length: 39 }, (_, k) => k < 20 ? -k - 1 : 0);
  for (let i = 0; i < 40; i++) builder.add(CONSTANT, i, i, 1);
  costs.forEach((_, k) => builder.add(k + 1, 20 + k % 20, k < 20 ? k : k - 19, 1));
  assert.ok(
    assertProves(minimizing({ variables: 39, blocks: [builder.build()] }, ...costs), -210).strict,
  );
});

Deno.test("the rank grows where the optimum needs it, to what interior-point finds", () => {
  const random = new Random(2),
    problem = lovaszTheta(graphWhere(70, () => random.between(0, 1) < 0.12));
  const layout = layoutOf(problem),
    { dual } = assertProves(problem, optimum(problem, "interior-point").objective!);
  assert.ok(dual![0][0].length > firstRank(layout, layout.pieces[0]));
});

Deno.test("a block of 10,000 rows is solved and verified, with a few columns", () => {
  // A grid is bipartite, so every edge is cut.
  const graph = gridGraph(100, 100),
    problem = maxCut(graph),
    found = optimum(problem, "auto", 1e-4);
  assert.deepEqual([found.status, found.strict, found.stages], ["optimal", true, ["low-rank"]]);
  assert.ok(found.bound! <= graph.edges.length && found.objective! <= 1.0001 * graph.edges.length);
  assert.ok(found.dual![0][0].length <= 24);
  assert.deepEqual([solve(problem).strict, solve(problem).stages], [true, ["low-rank"]]);
  const dense = solve(problem, { method: "nesterov-plain" });
  assert.equal(dense.status, "not-applicable");
  assert.match(dense.reason!, /at most 8192 coupled rows and not 10000/);
});

Deno.test("the same problem gives the same bits", () => {
  const problem = maxCut(randomGraph(new Random(1), 120, 5));
  assert.deepEqual(optimum(problem).x, optimum(problem).x);
});

Deno.test("where there is no optimum, or it cannot find one, it gives no wrong verdict", () => {
  forRandom(40, (random) => {
    const instance = planted(
      random,
      pick(random, ["optimal", "feasible", "infeasible", "unbounded"] as const),
      pick(random, [false, true]),
    );
    const optimize = instance.problem.objective !== undefined;
    const grade = gradeOf(
      instance,
      solve(instance.problem, { optimize, method: "low-rank", maxIterations: 100 }),
    );
    assert.ok(grade === "right" || grade === "none", grade);
  });
});
