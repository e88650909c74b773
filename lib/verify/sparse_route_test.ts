import { assert, assertNear } from "../../testing/assert.ts";
import { gridGraph, maxCut, randomGraph } from "../../testing/graph_problems.ts";
import { denseSum, eigenvalues } from "../../testing/problems.ts";
import { forRandom } from "../../testing/property.ts";
import { bandGraph } from "../../testing/sparse_lmis.ts";
import { Random } from "../instances/random.ts";
import { provedAbove, provedCloselyAbove, provedGramAbove } from "./cholesky.ts";
import { cliquesCovering } from "./chordal_cover.ts";
import { dimacsErrors } from "./dimacs.ts";
import { exactDualBound } from "./dual_bound.ts";
import { frontsFor, provedSparseAbove } from "./sparse_cholesky.ts";
import { topEigenvalue } from "./top_eigenvalue.ts";
import { verify } from "./verify.ts";

/** A grid's adjacency matrix has the top eigenvalue 4·cos(π/(side + 1)). */
const SIDE = 40, SIZE = SIDE * SIDE, TOP = 4 * Math.cos(Math.PI / (SIDE + 1));
const gridEntries = (value: number) =>
  gridGraph(SIDE, SIDE).edges.map(([row, column]) => ({ row, column, value }));

Deno.test("a sparse matrix is proved above a bound just under its least eigenvalue, and above none over it", () => {
  const entries = gridEntries(-0.2), least = 1 - 0.2 * TOP;
  for (const bound of [least - 1e-9, least - 1e-12]) {
    assert.ok(provedSparseAbove(SIZE, entries, bound));
  }
  // The second is true, but by less than rounding could explain.
  for (const bound of [least + 1e-9, least - 1e-14]) {
    assert.ok(!provedSparseAbove(SIZE, entries, bound));
  }
});

Deno.test("the sparse route agrees with a dense eigensolver on a random graph", () => {
  forRandom(1, (random) => {
    const problem = maxCut(randomGraph(random, 220, 4)),
      x = Array.from({ length: 220 }, () => random.between(0, 2));
    const top = eigenvalues(denseSum(problem.blocks[0], [-1, ...x])).at(-1)!;
    const shifted = (by: number) => verify(problem, x.map((entry) => entry + top + by));
    assert.ok(shifted(1e-9).strict && !shifted(-1e-9).strict);
    assert.ok(shifted(-1e-7).feasible && !shifted(-1e-7).exact);
    assert.ok(shifted(-2e-6).refuted && !shifted(-2e-6).feasible);
    assertNear(verify(problem, x).violation, top, 1e-3 * top);
    const slack = dimacsErrors(problem, { x }).errors[3]!;
    assertNear(
      slack / dimacsErrors(problem, { x: x.map((entry) => entry + top / 2) }).errors[3]!,
      2,
      0.01,
    );
  });
});

Deno.test("the sparse route's DIMACS errors are those of the slack in full", () => {
  const random = new Random(3), problem = maxCut(randomGraph(random, 220, 4));
  const x = Array.from({ length: 220 }, () => random.between(0, 2));
  const dual = [x.map(() => Float64Array.of(random.normal(), random.normal()))];
  const full = denseSum(problem.blocks[0], [1, ...x.map((entry) => -entry)]).to2DArray();
  const slack = [Float64Array.from(full.flatMap((row, i) => row.slice(0, i + 1)))];
  const dense = dimacsErrors(problem, { x, dual, slack }).errors;
  dimacsErrors(problem, { x, dual }).errors.forEach((error, k) =>
    assertNear(error!, dense[k]!, 2e-3 * Math.abs(dense[k]!) + 1e-13)
  );
});

Deno.test("an order or a fill that is wrong proves nothing", () => {
  const entries = gridEntries(-0.2), fronts = frontsFor(SIZE, entries);
  assert.ok(provedSparseAbove(SIZE, entries, 0, fronts));
  const twice = fronts.place.slice();
  twice[1] = twice[0];
  const lone = frontsFor(SIZE, []),
    star = [1, 2].map((row) => ({ row, column: 0, value: row === 1 ? 0.8 : -0.8 }));
  // The fill between the star's two leaves is what makes it indefinite.
  const unfilled = {
    order: Int32Array.of(0, 1, 2),
    place: Int32Array.of(0, 1, 2),
    frontOf: Int32Array.of(0, 1, 2),
    firsts: Int32Array.of(0, 1, 2, 3),
    starts: Int32Array.of(0, 3, 4, 5),
    rows: Int32Array.of(0, 1, 2, 1, 2),
  };
  assert.ok(!provedSparseAbove(SIZE, [], 0, { ...lone, place: twice }));
  assert.ok(!provedSparseAbove(SIZE, entries, 0.5, lone));
  assert.ok(!provedSparseAbove(3, star, 0, unfilled));
});

Deno.test("a top eigenvalue that Lanczos cannot see still lies within the error", () => {
  const size = 300, start = (i: number) => (i + 1) * (i + 1) * Math.SQRT2 % 1 - 0.5;
  // An eigenvalue of 1e-3 along a vector at right angles to the start, and all others at −1.
  const [a, b] = [start(1), -start(0)], scale = 1.001 / (a * a + b * b);
  const entries = Array.from(
    { length: size },
    (_, i) => ({ row: i, column: i, value: scale * ([a * a, b * b][i] ?? 0) - 1, error: 0 }),
  );
  // The zero keeps it from being an arrow.
  const { value, error } = topEigenvalue(size, [...entries, {
    row: 3,
    column: 2,
    value: 0,
    error: 0,
  }, {
    row: 1,
    column: 0,
    value: scale * a * b,
    error: 0,
  }]);
  assert.ok(value < -0.9 && value + error >= 1e-3);
});

Deno.test("a matrix that its first column nearly makes up is proved definite far closer to singular", () => {
  const size = 300, nearlyOnes = (least: number) => new Float64Array(size * size).fill(1 - least);
  assert.ok(
    !provedAbove(size, nearlyOnes(2e-12), 0) && provedCloselyAbove(size, nearlyOnes(2e-12), 0),
  );
  // The second is definite, but by less than rounding could explain.
  for (const least of [-1e-13, 5e-14]) assert.ok(!provedCloselyAbove(size, nearlyOnes(least), 0));
  assert.ok(!provedCloselyAbove(size, nearlyOnes(2e-12), 3e-12));
});

Deno.test("a Gram matrix is proved above floors just under its least eigenvalue, and above none over it", () => {
  forRandom(2, (random) => {
    const V = random.matrix(50, 60), rows = V.to2DArray().map((row) => Float64Array.from(row));
    const gram = V.mmul(V.transpose()), roots = gram.diag().map(Math.sqrt);
    const least = eigenvalues(gram.clone().divRowVector(roots).divColumnVector(roots))[0];
    const floors = (share: number) => gram.diag().map((entry) => share * least * entry);
    assert.ok(provedGramAbove(rows, floors(0.98)) && !provedGramAbove(rows, floors(1.001)));
    assert.ok(!provedGramAbove([...rows.slice(1), rows[1]], floors(0)));
  });
});

Deno.test("cliques count only if they hold the pattern, and are those of a chordal one", () => {
  const entries = gridEntries(1), fronts = frontsFor(SIZE, entries), lone = frontsFor(SIZE, []);
  assert.ok(cliquesCovering(SIZE, entries, fronts)!.every(({ length }) => length < 5 * SIDE));
  assert.equal(cliquesCovering(SIZE, entries, lone), undefined);
  assert.equal(
    cliquesCovering(SIZE, [], { ...lone, place: lone.place.with(1, lone.place[0]) }),
    undefined,
  );
  // A ring of four with no chord.
  const each = Int32Array.of(0, 1, 2, 3),
    ring = [[1, 0], [3, 0], [2, 1], [3, 2]].map(([row, column]) => ({ row, column }));
  const unfilled = {
    order: each,
    place: each,
    frontOf: each,
    firsts: Int32Array.of(0, 1, 2, 3, 4),
    starts: Int32Array.of(0, 3, 5, 7, 8),
    rows: Int32Array.of(0, 1, 3, 1, 2, 2, 3, 3),
  };
  assert.equal(cliquesCovering(4, ring, unfilled), undefined);
});

Deno.test("a bound on a large sparse block is exact if Y has room on each clique, and not without", () => {
  const size = 600, problem = maxCut(bandGraph(size, 1));
  // Neighbours are at this angle, so Y has rank 2. Its diagonal is 1 but for rounding.
  const boundAt = (angle: number) =>
    exactDualBound(problem, {
      high: [Array.from({ length: size }, (_, i) =>
        Float64Array.of(Math.cos(i * angle + 1), Math.sin(i * angle + 1)).map((v) =>
          v * (1 + 1e-12)
        ))],
    });
  assertNear(boundAt(3)!.value, (size - 1) * (1 - Math.cos(3)) / 2, 1e-6);
  assert.equal(boundAt(Math.PI), undefined);
});
