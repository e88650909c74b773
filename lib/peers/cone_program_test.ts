import { assert, assertNear } from "../../testing/assert.ts";
import { randomCones } from "../../testing/cones.ts";
import { measured } from "../../testing/measured.ts";
import { familyOf, lmiOf, minimizing } from "../../testing/problems.ts";
import { forRandom } from "../../testing/property.ts";
import { Random } from "../instances/random.ts";
import { generate, solve } from "../mod.ts";
import type { Cone } from "../problem/conic/conic_form.ts";
import { pairing } from "../verify/pairing.ts";
import { ConeProgram } from "./cone_program.ts";
import { scs } from "./scs.ts";

const CONES: Cone[] = [
  { kind: "quadratic", size: 26 },
  { kind: "nonnegative", size: 2 },
  { kind: "rotated", size: 20 },
  { kind: "quadratic", size: 3 },
  { kind: "zero", size: 1 },
];

/** t ≥ ‖(6/2, 2·2)‖, as a weighted arrow with its head in the middle. */
const WEIGHTED = minimizing(
  lmiOf([[[-4, 0, 0], [0, -1, 0], [0, 0, -0.25]]], [[0, 6, 0], [6, 0, 2], [0, 2, 0]]),
  1,
);

Deno.test("a cone program has its author's cones and variables, and its multipliers pair as its rows do", () => {
  forRandom(10, (random) => {
    const cones = randomCones(random, CONES),
      matrix = generate("slater", { size: 3, blocks: 1, variables: 4 }).problem;
    const problem = { ...cones, blocks: [...matrix.blocks, ...WEIGHTED.blocks, ...cones.blocks] };
    const program = new ConeProgram(problem),
      { equalities, inequalities, secondOrder, semidefinite, costs } = program;
    assert.deepEqual([equalities, inequalities, secondOrder, semidefinite, costs.length], [
      1,
      2,
      [3, 3, 26, 20],
      [3],
      4,
    ]);
    const inside = (size: number, ...large: number[]) =>
      Array.from({ length: size }, (_, k) => large.includes(k) ? size : random.between(-1, 1));
    const y = [-1, 2, 3, ...secondOrder.flatMap((size) => inside(size, 0)), ...inside(6, 0, 2, 5)];
    const { starts, indices, values } = program.matrix,
      expected = new Float64Array(problem.variables + 1);
    program.bounds.forEach((bound, i) => expected[0] += bound * y[i]);
    costs.forEach((_, j) => {
      for (let q = starts[j]; q < starts[j + 1]; q++) expected[j + 1] += values[q] * y[indices[q]];
    });
    pairing(problem, { high: program.multipliers(y) })!.sums.forEach(({ value }, t) =>
      assertNear(value, expected[t], 1e-10)
    );
  });
});

Deno.test("SCS finds points and optima over second-order cones", async () => {
  await scs.load();
  for (const problem of [randomCones(new Random(1), CONES), WEIGHTED]) {
    assert.equal(solve(problem, { method: scs }).status, "feasible");
    const instances = [{ family: familyOf({ problem }) }];
    const { results: [row] } = measured({ task: "optimize", instances }, [scs]);
    assert.equal(row.status, "optimal");
    assertNear(row.objective_value!, solve(problem, { optimize: true }).objective!, 1e-4);
  }
});
