import { Matrix } from "ml-matrix";
import { assert, assertNear } from "../../testing/assert.ts";
import { placed, readMatrix, writeMatrix } from "../../testing/matrices.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { Arena } from "./arena.ts";
import { ArenaPool } from "./arena_pool.ts";
import { DenseMatrix } from "./dense_matrix.ts";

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
    const operand = (matrix: Matrix) =>
      pick(random, [true, false])
        ? writeMatrix(arena, matrix)
        : writeMatrix(arena, matrix.transpose()).transposed;
    const c = writeMatrix(arena, C).addProduct(operand(A), operand(B));
    assertNear(difference(readMatrix(c), A.mmul(B).add(C)), 0, 16 * k * Number.EPSILON);
  });
});

Deno.test("a rank-k update, its Cholesky factor and the solves with it agree with ml-matrix", () => {
  forRandom(25, (random) => {
    const n = pick(random, [1, 2, 7, 24, 25, 53, 101, 270]),
      k = pick(random, [1, 6, 40]),
      rows = pick(random, [1, 4, 7]);
    const arena = new Arena(), W = random.matrix(n, k);
    const expected = W.mmul(W.transpose()).add(Matrix.eye(n)),
      a = writeMatrix(arena, Matrix.eye(n));
    const allowed = 4 * (n + k) * Number.EPSILON * expected.max();
    const w = writeMatrix(arena, W);
    a.addLowerProduct(w, w.transposed);
    assertNear(
      difference(lower(readMatrix(a)), lower(expected)),
      0,
      allowed,
      "update",
    );

    assert.ok(a.factorCholesky());
    const L = lower(readMatrix(a));
    assertNear(difference(L.mmul(L.transpose()), expected), 0, allowed, "factor");

    const B = random.matrix(rows, n), b = writeMatrix(arena, B);
    b.divideByTransposed(a);
    assertNear(difference(readMatrix(b).mmul(L.transpose()), B), 0, 8 * allowed, "division");
    const x = arena.vectorOf(B.getRow(0));
    a.solveCholesky(x);
    const side = Matrix.rowVector(x.read()).mmul(expected);
    assertNear(difference(side, B.getRowVector(0)), 0, 8 * allowed, "solves");
  });
});

Deno.test("Cholesky refuses a matrix that is not positive definite", () => {
  for (const [n, entry] of [[3, -1], [60, 0], [60, NaN]]) {
    const arena = new Arena(), a = writeMatrix(arena, Matrix.eye(n).set(n - 1, n - 1, entry));
    assert.ok(!a.factorCholesky());
  }
});

Deno.test("a congruence is right for a sparse and for a dense middle factor", () => {
  forRandom(40, (random) => {
    const n = pick(random, [1, 2, 5, 30]), share = pick(random, [0.02, 1]), arena = new Arena();
    const mask = random.symmetric(n).abs(),
      S = random.symmetric(n).apply(function (this: Matrix, i, j) {
        if (mask.get(i, j) > 3 * share) this.set(i, j, 0);
      });
    const U = random.matrix(n, n), u = arena.matrix(n, n), out = arena.matrix(n, n);
    u.copy(writeMatrix(arena, U));
    placed(arena, S).congruence(u, out, arena.vector(2 * n * n + n));
    assertNear(difference(readMatrix(out.mirror()), U.transpose().mmul(S).mmul(U)), 0, 1e-12);
  });
});

Deno.test("vectors and matrices stay valid when their arena grows", () => {
  const arena = new Arena(), vector = arena.vectorOf([1, 2, 3, 4]), before = arena.bytes;
  const matrix = DenseMatrix.over(vector, 2);
  arena.vector(1_000_000);
  assert.ok(arena.bytes > before);
  matrix.add(1, 0, 10);
  assert.deepEqual([...vector.read()], [1, 2, 13, 4]);
  assert.throws(() => DenseMatrix.over(vector, 3), /does not fit/);
});

Deno.test("an arena from a pool is all zeros, whatever its last user left", () => {
  const pool = new ArenaPool(), first = pool.take();
  first.vectorOf([1, 2, 3]);
  pool.giveBack(first);
  const second = pool.take();
  assert.equal(second, first);
  assert.deepEqual([...second.vector(3).read()], [0, 0, 0]);
  assert.notEqual(pool.take(), second);
});
