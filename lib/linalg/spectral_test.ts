import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { assert, assertNear } from "../../testing/assert.ts";
import { HARD_MATRICES, placed } from "../../testing/matrices.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { withSpectrum } from "../instances/block_matrices.ts";
import { Arena } from "./arena.ts";
import { Spectral } from "./spectral.ts";

Deno.test("the positive part is right from either side of the spectrum, dense or sparse", () => {
  const arena = new Arena(), spectral = new Spectral(arena, 41);
  forRandom(400, (random) => {
    const n = pick(random, [2, 2, 3, 6, 15, 16, 17, 41]), scale = pick(random, [1, 1e150, 1e-150]);
    const A = pick(random, Object.values(HARD_MATRICES))(random, n);
    A.add(Matrix.eye(n, n, pick(random, [0, 0, -0.5, 0.5, 100])));
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(A, {
      assumeSymmetric: true,
    });
    const positive = realEigenvalues.map((value) => Math.max(value, 0));
    const expected = withSpectrum(eigenvectorMatrix, positive);
    const norm = Math.max(...realEigenvalues.map(Math.abs)),
      allowed = 8 * n * Number.EPSILON * norm;

    const matrix = placed(arena, Matrix.mul(A, scale));
    const squares = spectral.positivePart(matrix, true);
    assertNear(spectral.largest / scale, positive[n - 1], allowed, "largest");
    if (scale >= 1) {
      assertNear(Math.sqrt(squares) / scale, Math.hypot(...positive), n * allowed, "norm");
    }
    for (let p = 0; p < matrix.count; p++) {
      const entry = expected.get(matrix.rowOf(p), matrix.columnOf(p));
      assertNear(matrix.values.get(p) / scale, entry, allowed, "entry");
    }
  });
});

Deno.test("a block that is no higher than the floor leaves the vector alone", () => {
  const arena = new Arena(),
    spectral = new Spectral(arena, 3),
    vector = arena.vectorOf([7, 7, 7]);
  for (const n of [2, 3]) {
    assert.equal(spectral.topPair(placed(arena, Matrix.ones(n, n)), 3.5, vector), 3.5);
    assert.deepEqual([...vector.read()], [7, 7, 7]);
  }
});
