import { inverse, Matrix } from "ml-matrix";
import { assert, assertNear } from "../../testing/assert.ts";
import { readMatrix } from "../../testing/matrices.ts";
import { eigenvalues } from "../../testing/problems.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { Arena } from "./arena.ts";
import { crossFactors } from "./cross_factors.ts";
import { DenseMatrix } from "./dense_matrix.ts";
import { Ritz } from "./ritz.ts";

const placed = (arena: Arena, matrix: Matrix) =>
  DenseMatrix.over(arena.vectorOf(matrix.to1DArray()), matrix.rows, matrix.columns);

Deno.test("a Cholesky factor inverts its matrix and divides by it, across the sizes of bands and tiles", () => {
  forRandom(12, (random) => {
    const n = pick(random, [1, 5, 24, 27, 65, 131]),
      arena = new Arena(),
      root = random.matrix(n, n);
    const A = root.mmul(root.transpose()).add(Matrix.eye(n).mul(n)), B = random.matrix(7, n);
    const factor = placed(arena, A), out = arena.matrix(n, n), divided = placed(arena, B);
    assert.ok(factor.factorCholesky());
    out.setInverse(factor, arena.vector(n * n));
    divided.divideByFactored(factor);
    assertNear(readMatrix(out).sub(inverse(A)).norm(), 0, 1e-13);
    assertNear(readMatrix(divided).mmul(A).sub(B).norm(), 0, 1e-11);
    assert.deepEqual(readMatrix(placed(arena, root).transpose()), root.transpose());
  });
});

Deno.test("a low rank is found with its factors, and a higher one is refused", () => {
  forRandom(20, (random) => {
    const rank = pick(random, [1, 2, 4]), whole = random.matrix(30, rank).mul(3).round();
    const A = whole.mmul(Matrix.diag([1, -1, 1, -1].slice(0, rank))).mmul(whole.transpose());
    const { left, right } = crossFactors(30, Float64Array.from(A.to1DArray()), 8)!;
    assert.equal(left.length, rank);
    assertNear(new Matrix(left).transpose().mmul(new Matrix(right)).sub(A).norm(), 0, 1e-11);
    assert.equal(crossFactors(30, Float64Array.from(A.to1DArray()), rank - 1), undefined);
  });
});

Deno.test("Lanczos's estimate and its vector converge to the top pair", () => {
  forRandom(10, (random) => {
    const n = pick(random, [2, 9, 80]),
      arena = new Arena(),
      A = random.symmetric(n),
      own = placed(arena, A);
    const ritz = new Ritz(arena, n, 200), vector = arena.vector(n), image = arena.vector(n);
    const product = own.multiplyVector.bind(own),
      { value } = ritz.top(n, product, ({ residual }) => residual < 1e-7);
    assertNear(value, eigenvalues(A).at(-1)!, 1e-9);
    ritz.vector(product, vector);
    product(vector, image);
    image.addScaled(-value, vector);
    assertNear(image.norm(), 0, 1e-6);
  });
});
