import { Matrix } from "ml-matrix";
import { assert, assertNear } from "../../testing/assert.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { Arena } from "./arena.ts";
import { sizeOf } from "./fronts.ts";
import { analyse, SparseLdl, widened } from "./sparse_ldl.ts";

Deno.test("sparse and dense saddle-point systems are solved, dependent rows included", () => {
  forRandom(60, (random) => {
    const n = pick(random, [1, 6, 40, 160]), m = pick(random, [0, 1, 5, 30]), size = n + m;
    const some = (): Int32Array => {
      const share = pick(random, [2, 2, 2, 3, n / 3.5, n]) / n;
      return Int32Array.from({ length: n }, (_, i) => i).filter(() => random.between(0, 1) < share);
    };
    const cliques = Array.from({ length: pick(random, [0, 3, 20]) }, some),
      stars = Array.from({ length: m }, some);
    const arena = new Arena(),
      structure = { size, positives: n, cliques, stars },
      fronts = analyse(structure);
    const factor = new SparseLdl(
      arena,
      structure,
      pick(random, [fronts, widened(structure, fronts)]),
    );
    const K = new Matrix(size, size);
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
      if (random.sign() > 0) factor.addOuter(clique, values, 0, clique.length, 2);
      else {
        const element = factor.elementOn(clique.reverse());
        values.forEach((own, p) =>
          element.addRow(p, arena.vectorOf(values.map((other) => 2 * own * other)))
        );
      }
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
  const fronts = analyse({ size, positives: size, cliques, stars: [] });
  assert.ok(sizeOf(fronts).entries < 3.1 * size);
  assert.ok(fronts.place[0] > size - 20);
});

Deno.test("a grid's factor has a few dozen entries a node, where a band would have hundreds", () => {
  const side = 200, size = side * side, cliques = [];
  for (let node = 0; node < size; node++) {
    if (node % side > 0) cliques.push(Int32Array.of(node - 1, node));
    if (node >= side) cliques.push(Int32Array.of(node - side, node));
  }
  const fronts = analyse({ size, positives: size, cliques, stars: [] });
  assert.equal(new Set(fronts.order).size, size);
  assert.ok(sizeOf(fronts).entries < 40 * size, `${sizeOf(fronts).entries / size}`);
});

Deno.test("a few dense columns leave a linear program's factor sparse, and it solves", () => {
  const rows = 1500, dense = 5, n = rows + dense, size = n + rows;
  const stars = Array.from({ length: rows }, (_, k) => Int32Array.of(0, 1, 2, 3, 4, dense + k));
  const factor = new SparseLdl(new Arena(), { size, positives: n, cliques: [], stars });
  assert.ok(factor.operations < 100 * size);
  const wanted = Float64Array.from({ length: size }, (_, i) => i % 7 - 3), side = wanted.slice();
  side.fill(0, n);
  for (let i = 0; i < n; i++) factor.add(i, i, 1);
  stars.forEach((star, k) =>
    star.forEach((i) => {
      const value = (i + 1) * k % 5 + 1;
      factor.add(n + k, i, value);
      side[n + k] += value * wanted[i];
      side[i] += value * wanted[n + k];
    })
  );
  factor.factor();
  factor.solve(side);
  side.forEach((entry, i) => assertNear(entry, wanted[i], 1e-8));
});

Deno.test("narrow fronts are merged, at the price of few zeros", () => {
  // Each node of two large cliques is tied to one of the other, so no two are alike.
  const n = 150, nodes = (from: number) => Int32Array.from({ length: n }, (_, i) => from + i);
  const ties = Array.from(
    { length: n },
    (_, i) => [0, 1, 2, 3].map((k) => Int32Array.of(i + k * n, i + (k + 1) * n)),
  );
  const structure = {
    size: 5 * n,
    positives: 5 * n,
    cliques: [...[0, 1, 2, 3, 4].map((k) => nodes(k * n)), ...ties.flat()],
    stars: [],
  };
  const fronts = analyse(structure), merged = widened(structure, fronts);
  assert.ok(
    5 * merged.firsts.length < fronts.firsts.length,
    `${merged.firsts.length} of ${fronts.firsts.length}`,
  );
  assert.ok(sizeOf(merged).operations < 2 * sizeOf(fronts).operations);
});
