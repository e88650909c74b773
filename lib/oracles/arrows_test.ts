import { Matrix } from "ml-matrix";
import { assert, assertNear } from "../../testing/assert.ts";
import { pairedWith } from "../../testing/cones.ts";
import { denseSum, eigenvalues, lmiOf } from "../../testing/problems.ts";
import { forRandom } from "../../testing/property.ts";
import type { Random } from "../instances/random.ts";
import { innerOfRows } from "../problem/multipliers.ts";
import type { Problem } from "../problem/problem.ts";
import { arrowFactor, withCones } from "./arrows.ts";
import { layoutOf } from "./layout.ts";

/** B and two Aᵢ of a weighted arrow, whose rows come in the given order, the head first. */
function arrowTerms(random: Random, order: number[]): number[][][] {
  const [head, ...tail] = order,
    weights = tail.map(() => 2 ** Math.floor(random.between(-3, 4)) * 3);
  return [4, 0, 0].map((shift) => {
    const term = new Matrix(order.length, order.length), b = shift + random.normal();
    term.set(head, head, shift + random.normal());
    tail.forEach((i, k) => {
      const z = random.normal();
      term.set(i, i, weights[k] * b).set(i, head, z).set(head, i, z);
    });
    return term.to2DArray();
  });
}

const problemOf = ([B, ...A]: number[][][]): Problem => lmiOf(A, B);
const kindsOf = (problem: Problem, fewestRows?: number) =>
  withCones(layoutOf(problem), fewestRows).pieces.map(({ kind }) => kind);

Deno.test("a weighted arrow in any order of rows is a cone that holds just where it is semidefinite", () => {
  const seen = new Set<boolean>();
  forRandom(100, (random) => {
    const order = random.permutation(Math.floor(random.between(3, 9)));
    const problem = problemOf(arrowTerms(random, order)), x = [random.normal(), random.normal()];
    const { pieces: [piece], constant, starts, variable, value } = withCones(layoutOf(problem));
    assert.deepEqual([piece.kind, piece.members[0], piece.count], [
      "second-order",
      order[0],
      order.length + 1,
    ]);
    const [a, b, ...z] = constant.map((entry, p) => {
      for (let q = starts[p]; q < starts[p + 1]; q++) entry -= value[q] * x[variable[q]];
      return entry;
    });
    const isInside = a > 0 && Math.hypot(...z) ** 2 < a * b;
    assert.equal(isInside, eigenvalues(denseSum(problem.blocks[0], [1, -x[0], -x[1]]))[0] > 0);
    seen.add(isInside);
  });
  assert.equal(seen.size, 2);
});

Deno.test("a matrix that is nearly an arrow stays a matrix", () => {
  const spoilers: ((terms: number[][][]) => unknown)[] = [
    ([B]) => B[1][2] = B[2][1] = 1,
    ([B]) => B[2][2] *= 1 + 1e-14,
    ([, , A]) => A[2][2] *= 1 + 1e-14,
    ([, A]) => A[2][2] = 0,
    (terms) => terms.forEach((term) => term[2][2] *= -1),
    (terms) => terms.forEach((term) => term[2][2] = 0),
    (terms) => terms.forEach((term) => term[1][1] = 0),
    // The same coefficients, of different variables.
    ([B, A, C]) =>
      [B[1][1], B[2][2], B[3][3], A[1][1], A[2][2], A[3][3], C[1][1], C[2][2], C[3][3]] = [
        1,
        1,
        1,
        1,
        1,
        0,
        0,
        0,
        1,
      ],
    // A path has as many entries as an arrow.
    (terms) =>
      terms.forEach((term) => [term[3][2], term[2][3], term[3][0], term[0][3]] = [1, 1, 0, 0]),
  ];
  forRandom(5, (random) => {
    for (const spoil of spoilers) {
      const terms = arrowTerms(random, [0, 1, 2, 3]);
      assert.deepEqual(kindsOf(problemOf(terms)), ["second-order"]);
      spoil(terms);
      assert.deepEqual(kindsOf(problemOf(terms)), ["matrix"], `${spoil}`);
    }
  });
});

Deno.test("an arrow with too few rows stays a matrix, and other pieces keep their data", () => {
  forRandom(3, (random) => {
    const [small, large] = [[1, 0], [1, 2, 0]].map((order) => problemOf(arrowTerms(random, order)));
    const problem = { variables: 2, blocks: [...large.blocks, ...small.blocks] },
      alone = layoutOf(small);
    assert.deepEqual(kindsOf(problem), ["second-order", "second-order"]);
    assert.equal(withCones(alone, 3), alone);
    const layout = withCones(layoutOf(problem), 3), { first } = layout.pieces[1];
    for (const name of ["row", "column", "constant"] as const) {
      assert.deepEqual(layout[name].slice(first), alone[name]);
    }
    assert.deepEqual(layout.value.slice(layout.starts[first]), alone.value);
  });
});

Deno.test("a factor over the roots pairs with the arrow as its multiplier does with the cone", () => {
  forRandom(20, (random) => {
    const problem = problemOf(arrowTerms(random, random.permutation(5))), plain = layoutOf(problem);
    const layout = withCones(plain),
      { members, roots } = layout.pieces[0],
      rows: Float64Array[] = [];
    const factor = arrowFactor(
      Float64Array.from({ length: 6 }, (_, k) => k < 2 ? 3 : random.between(-1, 1)),
    );
    members.forEach((member, i) => rows[member] = factor[i].map((entry) => entry / roots![i]));
    const expected = pairedWith(plain, [rows]);
    pairedWith(layout, [factor]).forEach((sum, t) => assertNear(sum, expected[t], 1e-12));
  });
});

/** The a, b and z of a factor. */
function multiplierOf([head, ...rows]: Float64Array[]): number[] {
  const b = rows.reduce((sum, row) => sum + innerOfRows(row, row), 0);
  return [innerOfRows(head, head), b, ...rows.map((row) => innerOfRows(head, row))];
}

Deno.test("a short multiplier's factor has full rank, and a long one's has two columns", () => {
  forRandom(3, (random) => {
    for (const [length, columns] of [[1, 2], [28, 29], [29, 2]]) {
      const y = Float64Array.from(
        { length: length + 2 },
        (_, k) => k < 2 ? 20 + k : random.between(-1, 1),
      );
      const factor = arrowFactor(y);
      multiplierOf(factor).forEach((entry, k) => assertNear(entry, y[k], 1e-12));
      assert.equal(Math.max(...factor.map((row) => row.length)), columns);
      assert.ok(factor.slice(0, columns).every((row, i) => row[i] > 0));
    }
  });
});

Deno.test("a multiplier just outside its cone is moved inside by little", () => {
  for (
    const y of [[0, 1, 1e-9], [-1e-17, 1, 1e-9], [1e-30, 1, 1e-9], [1, 0, 1e-9], [0, 0, 0], [
      1,
      1 - 1e-16,
      1,
    ]]
  ) {
    multiplierOf(arrowFactor(Float64Array.from(y))).forEach((entry, k) =>
      assertNear(entry, y[k], 1e-15)
    );
  }
});
