import { assert } from "../../testing/assert.ts";
import { distance, dot } from "./arrays.ts";
import { conjugateResiduals, type Krylov } from "./conjugate_residuals.ts";

/** The solution, the norm of its residual, and the products that it took. */
function solved(rows: number[][], entries: number[], options: Partial<Krylov> = {}) {
  const side = Float64Array.from(entries);
  const product = (x: Float64Array) =>
    Float64Array.from(rows, (row) => dot(Float64Array.from(row), x));
  let products = 0;
  const x = conjugateResiduals(side, {
    times: (vector) => (products++, product(vector)),
    enough: 1e-12,
    mostSteps: 100,
    ...options,
  });
  return { x, left: distance(product(x), side), products };
}

const diagonal = (entries: number[]): number[][] =>
  entries.map((entry, i) => entries.map((_, j) => i === j ? entry : 0));

Deno.test("a symmetric system takes a step for each distinct eigenvalue, with one direction kept", () => {
  const { left, products } = solved(diagonal([1, 2, 2, 5, 5]), [1, 1, 1, 1, 1], { memory: 1 });
  assert.ok(left < 1e-12);
  assert.equal(products, 3);
});

Deno.test("an unsymmetric system is solved in as many steps as it has rows", () => {
  const { x, products } = solved([[4, 1, 0], [-2, 3, 1], [0, -1, 2]], [6, 7, 4]);
  assert.ok(distance(x, Float64Array.of(1, 2, 3)) < 1e-12);
  assert.equal(products, 3);
});

Deno.test("the inverse as a preconditioner leaves one step", () => {
  const entries = [1, 10, 100];
  const { left, products } = solved(diagonal(entries), [1, 1, 1], {
    precondition: (vector) => vector.map((entry, i) => entry / entries[i]),
  });
  assert.ok(left < 1e-12);
  assert.equal(products, 1);
});

Deno.test("a singular system with no solution is left with its least residual", () => {
  const { left } = solved(diagonal([1, 2, 0]), [1, 1, 3]);
  assert.ok(Math.abs(left - 3) < 1e-12);
});

Deno.test("a solve ends at its limit of steps, or sooner once the residual no longer halves", () => {
  const squares = Array.from({ length: 50 }, (_, i) => (i + 1) * (i + 1));
  const productsWith = (options: Partial<Krylov>): number =>
    solved(diagonal(squares), squares.map(() => 1), options).products;
  assert.equal(productsWith({ mostSteps: 20 }), 20);
  assert.equal(productsWith({ mostSteps: 20, patience: 1 }), 2);
});
