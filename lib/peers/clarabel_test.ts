import { assert, assertNear } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { longArrow } from "../../testing/cones.ts";
import { gridGraph, maxCut } from "../../testing/graph_problems.ts";
import { measured } from "../../testing/measured.ts";
import { NEEDS_UNIX, needsClarabel, slow } from "../../testing/needs.ts";
import { familyOf, HYPERBOLA, lmiOf, minimizing, systemOf } from "../../testing/problems.ts";
import { generate, Model, type Problem, solve, stack, writeProblem } from "../mod.ts";
import { clarabel } from "./clarabel.ts";
import { exceedsMemory } from "./clarabel_memory.ts";

const INSTALLED = needsClarabel();

function optimized(problem: Problem, maxIterations = 100) {
  clarabel.load();
  const instances = [{ family: familyOf({ problem }) }];
  const { results: [row], timings: [timing] } = measured({
    task: "optimize",
    instances,
    maxIterations,
  }, [
    clarabel,
  ]);
  return { ...row, timing };
}

Deno.test(
  "Clarabel finds verified points of a linear system and of an LMI",
  slow(INSTALLED),
  async () => {
    assert.match((await clarabel.load()).version, /^\d+\.\d+/);
    for (const { problem } of [generate("linear", { equalities: 3 }), generate("slater")]) {
      assert.equal(solve(problem, { method: clarabel }).status, "feasible");
    }
  },
);

Deno.test(
  "Clarabel optimises over a matrix and over a long cone, and is not billed for Python",
  INSTALLED,
  () => {
    // The largest eigenvalue of this tridiagonal matrix is 2·cos(π/5).
    const path = [[0, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1], [0, 0, 1, 0]];
    const top = minimizing(
      lmiOf([path.map((row, i) => row.map((_, j) => -Number(i === j)))], path),
      1,
    );
    for (
      const [problem, optimum] of [[top, 2 * Math.cos(Math.PI / 5)], [
        longArrow(10_000),
        100,
      ]] as const
    ) {
      const { status, objective_value, dual_value, timing } = optimized(problem);
      assert.equal(status, "optimal");
      for (const value of [objective_value!, dual_value!]) assertNear(value / optimum, 1, 1e-5);
      assert.ok(timing.solve_seconds < timing.process_seconds!);
    }
  },
);

Deno.test(
  "Clarabel's certificates and rays are verified, through a cone that is stored in parts",
  slow(INSTALLED),
  () => {
    const model = new Model(), x = model.matrix(20, 1), t = model.scalar();
    const ones = Array.from({ length: 20 }, () => [1]);
    model.atMost(model.norm(x.minus(ones)), t);
    assert.equal(optimized(model.maximize(t).problem()).status, "unbounded");
    const apart = model.atMost(t, 1).atMost(model.norm(x), 1).problem();
    assert.equal(optimized(apart).status, "infeasible");
    for (const problem of [apart, stack([HYPERBOLA, systemOf([[1, 1]], [1])])]) {
      assert.equal(solve(problem, { method: clarabel }).status, "infeasible");
    }
  },
);

Deno.test("Clarabel keeps to the limits on time and on iterations", slow(INSTALLED), () => {
  clarabel.load();
  const { problem } = generate("theta", { graph: "paley", size: 37 });
  assert.equal(solve(problem, { method: clarabel, timeLimit: 1e-3 }).status, "time-limit");
  const { status, iterations } = optimized(longArrow(3), 1);
  assert.deepEqual([status, iterations], ["iteration-limit", 1]);
});

Deno.test("Clarabel declines a large dense block for its size, but not a sparse one", () => {
  const dense = generate("lmi", { size: 150, blocks: 1, variables: 1 }).problem;
  assert.match(exceedsMemory(dense)!, /would need/);
  assert.equal(exceedsMemory(maxCut(gridGraph(20, 20))), undefined);
});

Deno.test("a Python that lacks Clarabel is named, with what it said", NEEDS_UNIX, async () => {
  using scratch = new Scratch();
  const python = scratch.write("python", "#!/bin/sh\necho No module named clarabel >&2\nexit 1\n");
  Deno.chmodSync(python, 0o755);
  scratch.env = { LMIBENCH_CLARABEL_PYTHON: python };
  scratch.write("one.json", writeProblem(HYPERBOLA, "json").text);
  const { code, stderr } = await scratch.run("solve", "one.json", "--method", "clarabel");
  assert.equal(code, 2);
  assert.match(stderr, /pip install clarabel.*python was tried.*No module named clarabel/);
});
