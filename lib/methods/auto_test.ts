import { assert, assertNear } from "../../testing/assert.ts";
import {
  bisection,
  cycleGraph,
  gridGraph,
  hammingGraph,
  lovaszTheta,
  maxCut,
  randomGraph,
} from "../../testing/graph_problems.ts";
import { minimizing, systemOf } from "../../testing/problems.ts";
import { Random } from "../instances/random.ts";
import { layoutOf } from "../oracles/layout.ts";
import { prepare } from "../oracles/prepared.ts";
import type { Problem } from "../problem/problem.ts";
import { drive } from "../solve/driver.ts";
import { unrun } from "../solve/outcome.ts";
import { toEnd } from "../solve/progress.ts";
import { iterate, solve } from "../api/solve.ts";
import { auto } from "./auto.ts";
import type { Candidate, Context } from "./method.ts";
import { thenNewtonSteps } from "./interior_point/interior_point.ts";
import { lowRankWithin } from "./low_rank/low_rank.ts";

const planOf = (problem: Problem) =>
  auto.coldStarts!(problem, layoutOf(problem)).map(({ name }) => name);

Deno.test("auto's plan follows the structure", () => {
  const sparse = randomGraph(new Random(1), 600, 4);
  assert.deepEqual(planOf(minimizing(systemOf([[-1]], [0]), 1)), ["interior-point"]);
  assert.deepEqual(planOf(maxCut(cycleGraph(50))), ["interior-point"]);
  assert.deepEqual(planOf(maxCut(sparse)), ["low-rank", "interior-point"]);
  assert.deepEqual(planOf(bisection(sparse)), ["interior-point"]);
  assert.equal(planOf(lovaszTheta(hammingGraph(8, [3, 4])))[0], "admm");
  assert.deepEqual(planOf(maxCut(gridGraph(100, 100))), ["low-rank"]);
});

Deno.test("far more variables than Newton steps can hold go to admm, and interior-point says what it would need", () => {
  const problem = lovaszTheta(hammingGraph(8, [2, 3, 4, 5])),
    { status, reason } = solve(problem, { method: "interior-point", optimize: true });
  assert.equal(status, "not-applicable");
  assert.match(reason!, /would need 5\.8 GB/);
  assert.deepEqual(planOf(problem), ["admm", "low-rank"]);
  const found = solve(lovaszTheta(hammingGraph(7, [3, 4])), { optimize: true });
  assert.deepEqual([found.status, found.stages], ["optimal", ["admm"]]);
});

Deno.test("a method that spends its budget hands over, and the answer names both", () => {
  const problem = maxCut(cycleGraph(51)),
    hasty = {
      ...auto,
      coldStarts: () => [lowRankWithin(1), ...auto.coldStarts!(problem, layoutOf(problem))],
    };
  const run = iterate(problem, { optimize: true, method: hasty }), seen = [];
  let next = run.next();
  for (; !next.done; next = run.next()) seen.push({ ...next.value });
  assert.deepEqual([next.value.status, next.value.stages], ["optimal", [
    "low-rank",
    "interior-point",
  ]]);
  assert.deepEqual([...new Set(seen.map(({ method }) => method))], next.value.stages);
  assertNear(seen.at(-1)!.value!, next.value.objective!, 1e-4);
  assert.ok(seen.at(-1)!.gap! < 1e-6 && seen[0].violation > 0);
});

Deno.test("a method that a limit leaves no step to take is not named as a stage", () => {
  const prepared = prepare(maxCut(cycleGraph(9)));
  const after = { ...unrun("iteration-limit", "stalled"), iterations: 5, stages: ["low-rank"] };
  const stagesWithin = (maxIterations: number) =>
    toEnd(drive(auto, prepared, { after, maxIterations })).stages;
  assert.deepEqual(stagesWithin(5), ["low-rank"]);
  assert.deepEqual(stagesWithin(6), ["low-rank", "interior-point"]);
});

Deno.test("Newton steps go on from where a first-order method stopped, and so take far fewer", () => {
  const problem = maxCut(randomGraph(new Random(1), 120, 6)), counts = [];
  for (const enough of [Infinity, 3e-3]) {
    const hasty = {
      ...lowRankWithin(Infinity),
      *optimize(context: Context) {
        const run = lowRankWithin(Infinity).optimize!(context);
        for (let gap = Infinity; !(gap < enough);) {
          const candidate = run.next("open").value as Candidate;
          gap = candidate.gap ?? 1;
          yield candidate;
        }
      },
    };
    const method = { ...auto, coldStarts: () => thenNewtonSteps([hasty]) };
    const run = iterate(problem, { optimize: true, method });
    let next = run.next(), steps = -1;
    for (; !next.done; next = run.next()) steps += Number(next.value.method === "interior-point");
    assert.equal(next.value.status, "optimal");
    counts.push(steps);
  }
  assert.ok(counts[1] > 0 && counts[1] <= 0.6 * counts[0], `${counts}`);
});
