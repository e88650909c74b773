import { assert, assertNear } from "../../../testing/assert.ts";
import { longArrow, randomCones } from "../../../testing/cones.ts";
import { resultsOf } from "../../../testing/measured.ts";
import { familyOf, lmiOf, minimizing } from "../../../testing/problems.ts";
import { forRandom } from "../../../testing/property.ts";
import { Random } from "../../instances/random.ts";
import { Arena } from "../../linalg/arena.ts";
import { dot } from "../../linalg/arrays.ts";
import { generate, solve } from "../../mod.ts";
import { ConicProgram } from "./conic_program.ts";

const mixed = (seed: number) =>
  randomCones(new Random(seed), [
    { kind: "quadratic", size: 26 },
    { kind: "nonnegative", size: 2 },
    { kind: "rotated", size: 7 },
    { kind: "zero", size: 1 },
  ]);

Deno.test("the projection on a second-order cone splits a vector into orthogonal parts in it and in its negative", () => {
  const program = new ConicProgram(new Arena(), longArrow(4), Float64Array.of(1));
  const seen = new Set<string>();
  forRandom(100, (random) => {
    const shift = 4 * random.normal(), vector = program.slack();
    const given = Float64Array.from(
      { length: vector.length },
      (_, k) => random.normal() + (k < 2 ? shift : 0),
    );
    program.cone.project(vector.write(given));
    const inside = vector.read(), rest = inside.map((entry, k) => entry - given[k]);
    for (const [a, b, ...z] of [inside, rest]) {
      assert.ok(a >= -1e-14 && b >= -1e-14 && Math.hypot(...z) ** 2 <= 2 * a * b + 1e-13);
    }
    assertNear(dot(inside, rest), 0, 1e-13);
    seen.add([inside, rest].map((part) => part.some(Boolean)).join());
  });
  assert.equal(seen.size, 3);
});

for (const [method, ceiling] of [["admm", 1000], ["pdhg", 2200]] as const) {
  Deno.test(`${method} optimises over cones, alone or beside a matrix, within a ceiling`, () => {
    const cones = mixed(1),
      matrix = generate("slater", { size: 3, variables: 4 }).problem.blocks[0];
    // The origin is made feasible for the matrix block too.
    const constant = matrix.value.map((v, p) =>
      matrix.term[p] > 0 ? v : Number(matrix.row[p] === matrix.column[p])
    );
    // t ≥ ‖(6, 2)/√(4, 1/4)‖, with the head in the middle row.
    const weighted = minimizing(
      lmiOf([[[-4, 0, 0], [0, -1, 0], [0, 0, -0.25]]], [[0, 6, 0], [6, 0, 2], [0, 2, 0]]),
      1,
    );
    for (
      const problem of [mixed(2), {
        ...cones,
        blocks: [...cones.blocks, { ...matrix, value: constant }],
      }, weighted]
    ) {
      const optimum = problem === weighted
        ? 5
        : solve(problem, { method: "interior-point", optimize: true }).objective!;
      const { status, objective, bound } = solve(problem, {
        method,
        optimize: true,
        maxIterations: ceiling,
      });
      assert.equal(status, "optimal");
      for (const value of [objective!, bound!]) assertNear(value / optimum, 1, 2e-6);
    }
  });

  Deno.test(`${method} solves a cone of 2,000 entries, which it holds as a vector`, () => {
    const problem = longArrow(2000);
    assert.equal(new ConicProgram(new Arena(), problem, Float64Array.of(1)).cone.length, 2002);
    const [row] = resultsOf({
      task: "optimize",
      instances: [{ family: familyOf({ problem }) }],
      methods: [method],
      maxIterations: ceiling,
    });
    assert.equal(row.status, "optimal");
    assertNear(row.objective_value! / Math.sqrt(2000), 1, 1e-5);
  });
}
