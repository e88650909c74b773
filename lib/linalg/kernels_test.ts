import { Matrix } from "ml-matrix";
import { assert, assertNear } from "../../testing/assert.ts";
import { placed, readMatrix, writeMatrix } from "../../testing/matrices.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { Arena, rowStride } from "./arena.ts";

const difference = (a: Matrix, b: Matrix) => Matrix.sub(a, b).abs().max();
const lower = (matrix: Matrix) =>
  matrix.clone().apply(function (this: Matrix, i, j) {
    if (j > i) this.set(i, j, 0);
  });

Deno.test("the matrix product is right at every edge of its tiles, transposed or not", () => {
  forRandom(60, (random) => {
    const [m, n, k] = [0, 1, 2].map(() => pick(random, [1, 2, 3, 4, 5, 9, 66, 259]));
    const A = random.matrix(m, k),
      B = random.matrix(k, n),
      C = random.matrix(m, n),
      arena = new Arena();
    const operand = (matrix: Matrix): [number, number, number] =>
      pick(random, [true, false])
        ? [writeMatrix(arena, matrix), rowStride(matrix.columns), 8]
        : [writeMatrix(arena, matrix.transpose()), 8, rowStride(matrix.rows)];
    const c = writeMatrix(arena, C);
    arena.kernels.multiply(m, n, k, -2, ...operand(A), ...operand(B), c, rowStride(n), false);
    assertNear(
      difference(readMatrix(arena, c, m, n), A.mmul(B).mul(-2).add(C)),
      0,
      32 * k * Number.EPSILON,
    );
  });
});

Deno.test("a rank-k update, its Cholesky factor and the solves with it agree with ml-matrix", () => {
  forRandom(25, (random) => {
    const n = pick(random, [1, 2, 7, 24, 25, 53, 101, 270]),
      k = pick(random, [1, 6, 40]),
      rows = pick(random, [1, 4, 7]);
    const arena = new Arena(), { kernels } = arena, stride = rowStride(n), W = random.matrix(n, k);
    const expected = W.mmul(W.transpose()).add(Matrix.eye(n)),
      a = writeMatrix(arena, Matrix.eye(n));
    const allowed = 4 * (n + k) * Number.EPSILON * expected.max();
    kernels.rankUpdate(n, k, 1, writeMatrix(arena, W), rowStride(k), a, stride);
    assertNear(
      difference(lower(readMatrix(arena, a, n, n)), lower(expected)),
      0,
      allowed,
      "update",
    );

    assert.equal(kernels.cholesky(n, a, stride, 0), 1);
    const L = lower(readMatrix(arena, a, n, n));
    assertNear(difference(L.mmul(L.transpose()), expected), 0, allowed, "factor");

    const B = random.matrix(rows, n), b = writeMatrix(arena, B);
    kernels.solveRows(n, a, stride, rows, b, stride);
    for (let row = 0; row < rows; row++) {
      kernels.solveLowerTransposed(n, a, stride, b + row * stride);
    }
    assertNear(
      difference(readMatrix(arena, b, rows, n).mmul(expected), B),
      0,
      8 * allowed,
      "solves",
    );
  });
});

Deno.test("Cholesky refuses a matrix that is not positive definite", () => {
  for (const [n, entry] of [[3, -1], [60, 0], [60, NaN]]) {
    const arena = new Arena(), a = writeMatrix(arena, Matrix.eye(n).set(n - 1, n - 1, entry));
    assert.equal(arena.kernels.cholesky(n, a, rowStride(n), 0), 0);
  }
});

Deno.test("a congruence is right for a sparse and for a dense middle factor", () => {
  forRandom(40, (random) => {
    const n = pick(random, [1, 2, 5, 30]), share = pick(random, [0.02, 1]), arena = new Arena();
    const mask = random.symmetric(n).abs(),
      S = random.symmetric(n).apply(function (this: Matrix, i, j) {
        if (mask.get(i, j) > 3 * share) this.set(i, j, 0);
      });
    const U = random.matrix(n, n), u = arena.doublesFrom(U.to1DArray()), out = arena.doubles(n * n);
    const { count, rows, columns, values } = placed(arena, S);
    arena.kernels.congruence(n, count, rows, columns, values, u, out, arena.doubles(2 * n * n + n));
    arena.kernels.mirror(n, out);
    const result = Matrix.from1DArray(n, n, arena.read(out, new Float64Array(n * n)));
    assertNear(difference(result, U.transpose().mmul(S).mmul(U)), 0, 1e-12);
  });
});

Deno.test("a borrowed arena is all zeros, whatever its last borrower left", () => {
  const first = Arena.borrow();
  first.doublesFrom([1, 2, 3]);
  first.giveBack();
  const second = Arena.borrow();
  assert.equal(second, first);
  assert.deepEqual([...second.read(second.doubles(3), new Float64Array(3))], [0, 0, 0]);
  assert.notEqual(Arena.borrow(), second);
});
