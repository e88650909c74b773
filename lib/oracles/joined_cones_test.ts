import { assert, assertNear } from "../../testing/assert.ts";
import { pairedWith, randomCones } from "../../testing/cones.ts";
import { systemOf } from "../../testing/problems.ts";
import { forRandom } from "../../testing/property.ts";
import { Random } from "../instances/random.ts";
import { generate, Model, type Problem, verify } from "../mod.ts";
import type { Cone } from "../problem/conic/conic_form.ts";
import { withCones } from "./arrows.ts";
import { joinedCones } from "./joined_cones.ts";
import { isFactored, type Layout, layoutOf } from "./layout.ts";

const CONES: Cone[] = [
  { kind: "quadratic", size: 26 },
  { kind: "nonnegative", size: 2 },
  { kind: "rotated", size: 40 },
  { kind: "quadratic", size: 4 },
];

const conesOf = (problem: Problem) => withCones(layoutOf(problem));
const joinedOf = (problem: Problem) =>
  joinedCones(conesOf(problem), problem.objective?.coefficients);
const shapeOf = ({ pieces }: Layout) =>
  pieces.map(({ kind, members }) => `${kind} ${members.length}`);

/** The problem with other units for the variables in its matrix blocks' corners. */
function withCornersScaled(random: Random, problem: Problem): Problem {
  const blocks = problem.blocks.map((block) => {
    const scale = block.kind === "matrix" && block.term[0] > 4 ? random.between(0.5, 2) : 1;
    const factor = (i: number) => i === 0 ? scale : 1;
    return {
      ...block,
      value: block.value.map((v, p) => v * factor(block.row[p]) * factor(block.column[p])),
    };
  });
  return { ...problem, blocks };
}

Deno.test("joined cones have the data of cones that were never cut", () => {
  forRandom(5, (random) => {
    const seed = Math.floor(random.between(0, 1e6));
    const [cut, uncut] = [false, true].map((isUncut) =>
      randomCones(new Random(seed), CONES, { isUncut })
    );
    const { layout, forward } = joinedOf(withCornersScaled(random, cut));
    assert.deepEqual(shapeOf(layout), [
      "inequalities 2",
      "second-order 4",
      "second-order 26",
      "second-order 39",
    ]);
    assert.deepEqual(forward(cut.objective!.coefficients), uncut.objective!.coefficients);
    const expected = [0, 3, 1, 2].flatMap((k) => dataOf(conesOf(uncut), k));
    [0, 1, 2, 3].flatMap((k) => dataOf(layout, k)).forEach((entry, at) =>
      assertNear(entry, expected[at], 1e-13)
    );
  });
});

/** A piece's constants and coefficients, with its z in ascending order of the constants. */
function dataOf({ pieces, constant, starts, value }: Layout, k: number): number[] {
  const [a, b, ...z] = Array.from({ length: pieces[k].count }, (_, at) => pieces[k].first + at);
  return [a, b, ...z.sort((p, q) => constant[p] - constant[q])]
    .flatMap((p) => [constant[p], ...value.subarray(starts[p], starts[p + 1])]);
}

function randomRows(random: Random, { pieces }: Layout, rank: number): Float64Array[][] {
  return pieces.map((piece) =>
    Array.from(
      piece.members,
      () =>
        isFactored(piece)
          ? Float64Array.from({ length: rank }, () => random.normal())
          : Float64Array.of(random.between(0, 1)),
    )
  );
}

Deno.test("a point or a ray comes back strictly feasible just where it is so in the whole cones", () => {
  const seen = new Set<string>();
  forRandom(80, (random) => {
    const seed = Math.floor(random.between(0, 1e6)), cones = [CONES[0], CONES[2]];
    const [plain, uncut] = [false, true].map((isUncut) =>
      randomCones(new Random(seed), cones, { isUncut })
    );
    const cut = withCornersScaled(random, plain), { point, forward } = joinedOf(cut);
    const length = random.between(0, 6),
      x = Float64Array.from({ length: 4 }, () => length * random.normal());
    const { strict } = verify(uncut, x);
    assert.equal(verify(cut, point(x)).strict, strict);
    assert.deepEqual(forward(point(x)), x);
    seen.add(`${strict}`);
    const ray = point(x, 0);
    point(x.map((entry) => 1e9 * entry)).forEach((far, i) => assertNear(far / 1e9, ray[i], 1e-5));
  });
  assert.equal(seen.size, 2);
});

Deno.test("multipliers come back with the same dual value and residuals, and none for a share", () => {
  forRandom(20, (random) => {
    const matrix = generate("slater", { size: 3, variables: 4 }).problem;
    const cones = withCornersScaled(random, randomCones(random, CONES));
    const problem = { ...cones, blocks: [...matrix.blocks, ...cones.blocks] };
    const { layout, multipliers } = joinedOf(problem);
    for (const rank of [0, 1, 3]) {
      const Y = randomRows(random, layout, rank), expected = pairedWith(layout, Y);
      pairedWith(conesOf(problem), multipliers(Y)).forEach((sum, t) =>
        assertNear(sum, expected[t] ?? 0, 1e-9)
      );
    }
  });
});

Deno.test("the long norm of a model is one cone, and leaves no empty piece", () => {
  const model = new Model(), x = model.matrix(17, 1);
  const { layout } = joinedOf(model.minimize(model.norm(x)).problem());
  assert.deepEqual([layout.variables, ...shapeOf(layout)], [18, "second-order 18"]);
});

Deno.test("a part stays apart if its share has a cost or another use, or its b differs", () => {
  const problem = randomCones(new Random(1), [{ kind: "quadratic", size: 25 }]);
  const first = Array.from({ length: problem.variables }, (_, i) => Number(i === 4));
  const [sum, part, ...others] = problem.blocks;
  const doubled = { ...part, value: part.value.map((v, p) => part.column[p] > 0 ? 2 * v : v) };
  for (
    const { layout } of [
      joinedCones(conesOf(problem), first),
      joinedOf({ ...problem, blocks: [...problem.blocks, ...systemOf([first], [1]).blocks] }),
      joinedOf({ ...problem, blocks: [sum, doubled, ...others] }),
    ]
  ) {
    assert.equal(layout.variables, 5);
    assert.deepEqual(shapeOf(layout).filter((shape) => shape.startsWith("second")), [
      "second-order 9",
      "second-order 17",
    ]);
  }
  const unsummed = conesOf({
    ...problem,
    blocks: [{ ...sum, value: sum.value.map((v) => -v) }, part, ...others],
  });
  assert.equal(joinedCones(unsummed).layout, unsummed);
});
