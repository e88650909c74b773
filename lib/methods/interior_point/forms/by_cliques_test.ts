import { Matrix } from "ml-matrix";
import { assert, assertNear } from "../../../../testing/assert.ts";
import { gridGraph, randomGraph } from "../../../../testing/graph_problems.ts";
import { slow } from "../../../../testing/needs.ts";
import { denseSum, eigenvalues, minimizing } from "../../../../testing/problems.ts";
import { forRandom, pick } from "../../../../testing/property.ts";
import { bandGraph, lmiOnGraph, networkGraph } from "../../../../testing/sparse_lmis.ts";
import { Random } from "../../../instances/random.ts";
import { inequalities, solve, stack, verify, verifyInfeasible } from "../../../mod.ts";
import { layoutOf } from "../../../oracles/layout.ts";
import { BlockBuilder } from "../../../problem/block_builder.ts";
import { innerOfRows } from "../../../problem/multipliers.ts";
import { findOptimumFromColdStart } from "../cold_start.ts";
import { interiorPoint } from "../interior_point.ts";
import { byCliques } from "./by_cliques.ts";
import { cheapest } from "./cheapest.ts";
import { cliqueTree } from "./clique_tree.ts";
import { complete } from "./completion.ts";

const unsplit = {
  ...interiorPoint,
  coldStarts: () => [{ ...interiorPoint, optimize: findOptimumFromColdStart }],
};

const someGraph = (random: Random, size: number) =>
  pick(random, [
    () => bandGraph(size, 3),
    () => networkGraph(random, size),
    () => gridGraph(size / 3, 3),
  ])();

Deno.test("a completion has each clique's entries, whatever the rank, and however each factor is turned", () => {
  forRandom(8, (random) => {
    const size = pick(random, [120, 600]),
      layout = layoutOf(lmiOnGraph(someGraph(random, size), 3, random));
    const cliques = cliqueTree(layout, layout.pieces[0]),
      V = random.matrix(size, pick(random, [1, 2, 3]));
    assert.ok(cliques.length > 3);
    // Rows of very different sizes, and some that are 0.
    for (let i = 0; i < size; i++) V.mulRow(i, pick(random, [0, 1e-6, 1, 1, 1e6]));
    const factors = cliques.map(({ rows }) =>
      V.subMatrixRow([...rows]).mmul(
        random.orthonormal(Math.max(rows.length, 3), V.columns).transpose(),
      )
        .to2DArray().map((row) => Float64Array.from(row))
    );
    const whole = new Array(size);
    complete(cliques, factors, whole);
    cliques.forEach(({ rows }, k) =>
      rows.forEach((i, a) =>
        rows.forEach((j, b) => {
          const [u, v] = [factors[k][a], factors[k][b]];
          const scale = Math.sqrt(innerOfRows(u, u) * innerOfRows(v, v));
          assertNear(innerOfRows(whole[i], whole[j]), innerOfRows(u, v), 1e-11 * scale);
        })
      )
    );
    assert.ok(size < 512 || whole[0].length < 100);
  });
});

Deno.test("the cliques' blocks add up to the block, for any values of the new variables", () => {
  forRandom(4, (random) => {
    // Two pieces that are split, a dense one that is not, and a row on its own.
    const { edges } = someGraph(random, 90);
    const moved = (graph: typeof edges, by: number) =>
      graph.map(([i, j]) => [i + by, j + by] as const);
    const graph = {
      size: 187,
      edges: [...edges, ...moved(edges, 97), ...moved(bandGraph(6, 6).edges, 90)],
    };
    const problem = lmiOnGraph(graph, 4, random), form = byCliques(problem, layoutOf(problem))!;
    const weights = Array.from({ length: form.problem.variables + 1 }, () => random.normal());
    // A factor of rank one for each clique, cut from one vector, is what that vector is for the whole.
    const factors = form.problem.blocks.map(({ size }) =>
      Array.from({ length: size }, () => Float64Array.of(1))
    );
    const [rows] = form.original({ x: Float64Array.from(weights.slice(1)), dual: factors }).dual!;
    assert.equal(rows.filter((row) => Math.abs(innerOfRows(row, row) - 1) < 1e-12).length, 187);
    const total = form.problem.blocks.reduce(
      (sum, block) => sum + denseSum(block, weights).sum(),
      0,
    );
    assertNear(total, denseSum(problem.blocks[0], weights).sum(), 1e-9);
  });
});

Deno.test("a split problem has the optimum of the whole, with a dual point of the original block", () => {
  forRandom(3, (random) => {
    const problem = lmiOnGraph(someGraph(random, 210), 8, random);
    const split = solve(problem, { optimize: true, method: "interior-point" });
    const whole = solve(problem, { optimize: true, method: unsplit });
    assert.deepEqual([split.status, split.form, split.proof], ["optimal", "cliques", "exact"]);
    assert.deepEqual([whole.status, whole.form], ["optimal", undefined]);
    assertNear(split.objective!, whole.objective!, 2e-6 * Math.abs(whole.objective!));
    assert.equal(split.x!.length, 8);
    const V = new Matrix(split.dual![0].map((row) => [...row])), Y = V.mmul(V.transpose());
    problem.objective!.coefficients.forEach((cost, i) => {
      const weights = Array.from({ length: 9 }, (_, term) => Number(term === i + 1));
      assertNear(denseSum(problem.blocks[0], weights).mul(Y).sum(), -cost, 1e-7);
    });
    assert.ok(eigenvalues(denseSum(problem.blocks[0], [-1, ...split.x!])).at(-1)! < 1e-12);
  });
});

Deno.test("a split problem gives a strict point, a certificate and a ray", () => {
  const random = new Random(5), problem = lmiOnGraph(bandGraph(600, 2), 6, random);
  const options = { method: "interior-point" },
    best = solve(problem, { ...options, optimize: true }).objective!;
  const inside = solve(problem, { ...options, level: 0.99 * best });
  assert.deepEqual([inside.status, inside.form, inside.strict], ["feasible", "cliques", true]);
  assert.ok(verify(problem, inside.x!).strict);
  const costs = [[...problem.objective!.coefficients]],
    beyond = stack([problem, inequalities(costs, [1.01 * best])]);
  const none = solve(beyond, options);
  assert.deepEqual([none.status, none.form], ["infeasible", "cliques"]);
  assert.ok(verifyInfeasible(beyond, none.evidence!));
  // Where there is no optimum, the whole block would show no more than its cliques.
  const steps = { ...options, optimize: true, maxIterations: 60 };
  const asked = solve({ ...beyond, objective: problem.objective }, steps);
  assert.deepEqual([asked.status, asked.form], ["infeasible", "cliques"]);

  // A new variable that only adds to the slack, and gains as it grows.
  const builder = new BlockBuilder("matrix", 600), [{ term, row, column, value }] = problem.blocks;
  value.forEach((entry, p) => builder.add(term[p], row[p], column[p], entry));
  for (let i = 0; i < 600; i++) builder.add(7, i, i, -1);
  const open = minimizing({ variables: 7, blocks: [builder.build()] }, ...costs[0], -1);
  const { status, ray } = solve(open, { ...options, optimize: true });
  assert.deepEqual([status, ray!.length], ["unbounded", 7]);
});

Deno.test("a block is not split where that would cost more, or gain too little", () => {
  const random = new Random(2);
  for (const graph of [bandGraph(30, 2), randomGraph(random, 200, 12)]) {
    const problem = lmiOnGraph(graph, 5, random);
    assert.equal(cheapest(problem, layoutOf(problem)).form, undefined);
  }
});

Deno.test("a band of more rows than any method could hold in full is solved", slow(), () => {
  const problem = lmiOnGraph(bandGraph(10_000, 2), 5, new Random(3));
  const { status, form, strict, dual } = solve(problem, {
    optimize: true,
    method: "interior-point",
  });
  assert.deepEqual([status, form, strict], ["optimal", "cliques", true]);
  assert.ok(dual![0].every(({ length }) => length < 100));
});
