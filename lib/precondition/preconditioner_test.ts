import { assert } from "../../testing/assert.ts";
import { slow } from "../../testing/needs.ts";
import { denseSum, eigenvalues, minimizing, randomProblem } from "../../testing/problems.ts";
import { forRandom } from "../../testing/property.ts";
import { cycleGraph, maxCut } from "../../testing/graph_problems.ts";
import { PLANT_NAMES } from "../instances/control/plants.ts";
import { generate } from "../instances/generate.ts";
import { dot } from "../linalg/arrays.ts";
import type { Method } from "../methods/method.ts";
import { placeOf, zeroValues } from "../problem/block_values.ts";
import { checkProblem } from "../problem/check_problem.ts";
import { innerOfRows, type Multipliers } from "../problem/multipliers.ts";
import type { Problem } from "../problem/problem.ts";
import { pairing } from "../verify/pairing.ts";
import { verify } from "../verify/verify.ts";
import { iterate, solve } from "../api/solve.ts";
import { Preconditioner } from "./preconditioner.ts";

const near = (a: number, b: number) =>
  assert.ok(Math.abs(a - b) <= 1e-7 * (1 + Math.abs(a)), `${a} against ${b}`);

/** ⟨Y, 𝒜x − B⟩ */
function paired(problem: Problem, Y: Multipliers, x: Float64Array): number {
  const [constant, ...terms] = pairing(problem, { high: Y })!.sums.map(({ value }) => value);
  return dot(Float64Array.from(terms), x) - constant;
}

function inFull(problem: Problem, Y: Multipliers): Float64Array[] {
  const values = zeroValues(problem);
  problem.blocks.forEach((block, k) => {
    for (let i = 0; i < block.size; i++) {
      if (block.kind !== "matrix") values[k][i] = Y[k][i][0];
      for (let j = 0; j <= i && block.kind === "matrix"; j++) {
        values[k][placeOf(block, i, j)] = innerOfRows(Y[k][i], Y[k][j]);
      }
    }
  });
  return values;
}

Deno.test("points, objectives and multipliers mean the same on both sides", () => {
  forRandom(60, (random) => {
    const bare = randomProblem(random), { variables, blocks } = bare;
    const draw = (length = variables) => Float64Array.from({ length }, () => random.normal());
    const problem = minimizing(bare, ...draw()), optimizes = random.normal() > 0;
    const map = new Preconditioner(problem, optimizes, draw()), y = draw(), x = map.point(y);
    checkProblem(map.problem);
    const valueAt = ({ objective }: Problem, at: Float64Array) =>
      dot(objective!.coefficients, at) + objective!.constant;
    near(valueAt(problem, x), valueAt(map.problem, y));

    const Y = blocks.map(({ kind, size }) =>
      Array.from({ length: size }, () => kind === "matrix" ? draw(2) : draw(1).map(Math.abs))
    );
    near(paired(problem, map.multipliers(Y), x), paired(map.problem, Y, y));
    const [fromFull, fromFactor] = [
      map.dualMatrix(inFull(problem, Y)),
      inFull(problem, map.multipliers(Y)),
    ];
    blocks.forEach((block, k) => {
      block.row.forEach((i, p) => {
        const place = placeOf(block, i, block.column[p]);
        near(fromFull[k][place], fromFactor[k][place]);
      });
      const [top, scaledTop] = [[block, x], [map.problem.blocks[k], y]].map(([own, at]) =>
        eigenvalues(denseSum(own as typeof block, [-1, ...at as Float64Array])).at(-1)!
      );
      if (Math.abs(top) > 1e-9) assert.equal(top > 0, scaledTop > 0);
    });
    if (!optimizes) {
      assert.ok(
        verify(problem, x).violation <= verify(map.problem, y).violation * (1 + 1e-7) + 1e-9,
      );
    }
  });
});

function plantsSolved(plants: readonly string[]): string[] {
  return plants.filter((plant) => {
    const { problem } = generate("control", { plant });
    const { status, x } = solve(problem, { method: "nesterov", precondition: true });
    return status === "feasible" && verify(problem, x!).feasible;
  });
}

Deno.test("nesterov then proves every plant of up to eight states stable, and needs no constant", () => {
  const plants = PLANT_NAMES.filter((name) => /\D\d$/.test(name));
  assert.deepEqual(plantsSolved(plants), plants);
  assert.equal(plants.length, 9);
});

Deno.test("and the larger ones up to sixteen", slow(), () => {
  const plants = ["chain10", "modal12", "ladder16"];
  assert.deepEqual(plantsSolved(plants), plants);
});

Deno.test("more variables than the operator has directions leave no noise for a method to chase", () => {
  for (const { problem } of [generate("linear"), generate("lmi", { size: 4, variables: 30 })]) {
    for (const method of ["admm", "polyak"]) {
      const { status, x } = solve(problem, { method, precondition: true, maxIterations: 2000 });
      assert.ok(status === "feasible" && Math.hypot(...x!) < 1e4, method);
    }
  }
});

Deno.test("an optimiser's bound, and the route by the optimality conditions, hold on the original", () => {
  const { problem, optimum } = generate("theta", { form: "objective" });
  for (const method of ["admm", "nesterov-adaptive"]) {
    const found = solve(problem, { method, optimize: true, precondition: true, tolerance: 1e-4 });
    assert.equal(found.status, "optimal", method);
    assert.ok(found.bound! <= optimum! && Math.abs(found.objective! - optimum!) < 1e-3);
  }
});

Deno.test("a user's method sees the scaled problem and pays for it, and the caller sees the original", () => {
  const { problem } = generate("control", { plant: "bus4" });
  const method: Method = {
    name: "mine",
    summary: "",
    origin: "user",
    formulation: "smooth",
    needs: () => ["operatorNorm"],
    *iterate({ start, constants }) {
      assert.ok(Math.abs(constants.operatorNorm - 1) < 1e-6);
      yield start.fill(1);
      return { status: "feasible", x: start };
    },
  };
  const steps = iterate(problem, { method, precondition: true }),
    map = new Preconditioner(problem, false);
  assert.ok(steps.next().value.oracleCalls > 0);
  assert.deepEqual(steps.next().value.x, map.point(new Float64Array(10).fill(1)));
  assert.equal((steps.next().value as { status: string }).status, "wrong");
});

Deno.test("an answer that only the way back spoils is no verdict, and not the method's fault", () => {
  const { problem } = generate("control", { plant: "butter4" });
  const { status, reason } = solve(problem, {
    method: "polyak",
    precondition: true,
    maxIterations: 500,
  });
  assert.equal(status, "iteration-limit");
  assert.match(reason!, /holds for the preconditioned problem, but not for the original/);
});

Deno.test("a large sparse problem stays sparse", () => {
  const problem = maxCut(cycleGraph(400)), { blocks } = new Preconditioner(problem, true).problem;
  assert.deepEqual(blocks.map(({ term }) => term), problem.blocks.map(({ term }) => term));
});
