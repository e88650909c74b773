import { Matrix } from "ml-matrix";
import { assert, assertNear } from "../../testing/assert.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { Arena } from "./arena.ts";
import { eliminate } from "./elimination.ts";
import { SparseLdl } from "./sparse_ldl.ts";

Deno.test("sparse and dense saddle-point systems are solved, dependent rows included", () => {
  forRandom(60, (random) => {
    const n = pick(random, [1, 6, 40, 120]), m = pick(random, [0, 1, 5, 30]), size = n + m;
    const some = (): Int32Array => {
      const share = pick(random, [2, 2, 2, 3, n]) / n;
      return Int32Array.from({ length: n }, (_, i) => i).filter(() => random.between(0, 1) < share);
    };
    const cliques = Array.from({ length: pick(random, [0, 3, 20]) }, some),
      stars = Array.from({ length: m }, some);
    const factor = new SparseLdl(new Arena(), { size, positives: n, cliques, stars }),
      K = new Matrix(size, size);
    const record = (i: number, j: number, value: number) =>
      K.set(i, j, K.get(i, j) + value).set(j, i, K.get(i, j));
    const add = (
      i: number,
      j: number,
      value: number,
    ) => (factor.add(i, j, value), record(i, j, value));
    for (let i = 0; i < n; i++) add(i, i, random.between(0.5, 2));
    for (const clique of cliques) {
      const values = Float64Array.from(clique, () => random.normal());
      factor.addOuter(clique, values, 0, clique.length, 2);
      clique.forEach((i, p) =>
        clique.subarray(0, p + 1).forEach((j, q) => record(i, j, 2 * values[p] * values[q]))
      );
    }
    stars.forEach((star, k) => {
      for (const i of star) add(n + k, i, pick(random, [1, -1]));
      if (k % 3 === 0) add(n + k, n + k, -1);
    });
    factor.factor();
    const side = K.mmul(random.matrix(size, 1)), solution = Float64Array.from(side.getColumn(0));
    factor.solve(solution);
    assertNear(
      K.mmul(Matrix.columnVector(solution)).sub(side).norm(),
      0,
      1e-10 * (1 + side.norm()),
    );
  });
});

Deno.test("a chain with one hub is eliminated with no fill, and the hub comes last", () => {
  const size = 2000,
    cliques = Array.from({ length: size - 2 }, (_, i) => Int32Array.of(0, i + 1, i + 2));
  const { order, columns } = eliminate({ size, positives: size, cliques, stars: [] });
  assert.ok(columns.length > size - 20 && columns.every(({ length }) => length <= 2));
  assert.ok(order.indexOf(0) >= columns.length);
});
