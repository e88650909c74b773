import { assert } from "../../testing/assert.ts";
import { Arena } from "./arena.ts";
import { dot, norm } from "./arrays.ts";
import { Lbfgs } from "./lbfgs.ts";

const CURVATURES = Float64Array.of(1, 3, 10, 30, 100, 300);

/** The steps, with exact line searches, that bring ½·Σ cᵢxᵢ² from x = 1 to its minimum. */
function stepsToMinimum(metric?: number[]): number {
  const arena = new Arena(), { length } = CURVATURES, x = new Float64Array(length).fill(1);
  const lbfgs = new Lbfgs(arena, length, { memory: 2, isPreconditioned: metric !== undefined });
  const hessianTimes = (v: Float64Array): Float64Array => v.map((own, i) => CURVATURES[i] * own);
  const gradient = (g: Float64Array = hessianTimes(x)) =>
    arena.vectorOf(Float64Array.from([...g, ...metric?.map((own, i) => g[i] / own) ?? []]));
  let steps = 0;
  for (; norm(x) > 1e-7 && steps < 100; steps++) {
    const d = lbfgs.direction(gradient()).read();
    const length = -dot(hessianTimes(x), d) / dot(hessianTimes(d), d);
    d.forEach((own, i) => x[i] += length * own);
    assert.ok(lbfgs.update(length, gradient()));
  }
  return steps;
}

Deno.test("on a quadratic L-BFGS takes a step for each distinct eigenvalue, after preconditioning", () => {
  assert.equal(stepsToMinimum(), 6);
  assert.equal(stepsToMinimum([1, 3, 10, 3, 10, 30]), 2);
});

Deno.test("a pair with negative curvature is not kept", () => {
  const arena = new Arena(), lbfgs = new Lbfgs(arena, 1, { memory: 1 });
  const [before, after] = [1, 2].map((slope) => arena.vectorOf(Float64Array.of(slope)));
  lbfgs.direction(before);
  assert.equal(lbfgs.update(1, after), false);
  assert.equal(lbfgs.direction(after).get(0), -2);
});
