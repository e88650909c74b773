import { Matrix } from "ml-matrix";
import { assert, assertNear } from "../../testing/assert.ts";
import { HARD_MATRICES, placed, readMatrix } from "../../testing/matrices.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { Arena } from "./arena.ts";
import { Eigensolver } from "./eigensolver.ts";
import { Spectral } from "./spectral.ts";

const SIZES = [1, 2, 3, 4, 5, 7, 8, 9, 16, 17, 21, 33, 64, 67];
const SCALES = [1, 1e150, 1e-150];
const largestEntry = (matrix: Matrix) => matrix.clone().abs().max();

for (const [kind, make] of Object.entries(HARD_MATRICES)) {
  Deno.test(`residuals and orthogonality are within 4·n·ε on ${kind} matrices`, () => {
    forRandom(40, (random) => {
      const n = pick(random, SIZES), scale = pick(random, SCALES), A = make(random, n);
      const arena = new Arena(), solver = new Eigensolver(arena, n);
      const out = arena.roomFor(n, n), allowed = 4 * n * Number.EPSILON;
      solver.reduce(placed(arena, Matrix.mul(A, scale)));
      solver.diagonalize();
      const values = Array.from({ length: n }, (_, i) => solver.eigenvalue(i) / scale);
      values.forEach((_, i) => solver.choose(i, 1));
      const V = readMatrix(solver.writeChosen(out)), norm = Math.max(...values.map(Math.abs));
      assertNear(
        largestEntry(V.transpose().mmul(V).sub(Matrix.eye(n))),
        0,
        allowed,
        "orthogonality",
      );
      assertNear(
        largestEntry(A.mmul(V).sub(V.clone().mulRowVector(values))),
        0,
        allowed * norm,
        "residual",
      );

      const top =
        new Spectral(arena, n).topPair(placed(arena, Matrix.mul(A, scale)), -Infinity, out) / scale;
      const v = Matrix.columnVector(out.part(0, n).read());
      assertNear(top, Math.max(...values), allowed * norm, "top eigenvalue");
      assertNear(v.norm(), 1, allowed, "top vector's length");
      assertNear(
        largestEntry(A.mmul(v).sub(Matrix.mul(v, top))),
        0,
        allowed * norm,
        "top residual",
      );
    });
  });
}

Deno.test("NaN and infinity are refused wherever they stand", () => {
  const arena = new Arena(), solver = new Eigensolver(arena, 5);
  for (const bad of [NaN, Infinity, -Infinity]) {
    for (const [i, j] of [[0, 0], [3, 1], [4, 4]]) {
      const matrix = placed(arena, Matrix.ones(5, 5).set(i, j, bad));
      assert.throws(() => solver.reduce(matrix), { name: "NumericalError" });
    }
  }
});
