import { assert } from "../../testing/assert.ts";
import { HYPERBOLA, minimizing, systemOf } from "../../testing/problems.ts";
import type { Problem } from "../problem/problem.ts";
import { checkRay } from "./ray.ts";

const along = (problem: Problem, high: number[], low?: number[]) =>
  checkRay(problem, { high: Float64Array.from(high), low: low && Float64Array.from(low) });

Deno.test("a ray must improve the objective and worsen no constraint", () => {
  const rising = minimizing(HYPERBOLA, -1, 0);
  assert.equal(along(rising, [1, 0]), "exact");
  for (const bad of [[1, -1e-20], [-1, 0], [0, 1], [1], [1, 0, 0], [Infinity, 0]]) {
    assert.equal(along(rising, bad), undefined);
  }
  assert.equal(along(rising, [1, 0], [0]), undefined);
  assert.equal(along(minimizing(systemOf([[1e-20]], [1]), -1), [1]), undefined);
});

Deno.test("a ray's strength follows the digits to which its rows hold", () => {
  const line = minimizing(systemOf([[1, -1]], [0], 1), -1, 0);
  assert.deepEqual([0, 1e-15, 1e-13].map((off) => along(line, [1, 1 + off])), [
    "exact",
    "numerical",
    undefined,
  ]);
  assert.deepEqual([0, 1e-27, 1e-25].map((off) => along(line, [1, 1], [0, off])), [
    "exact",
    "firm",
    "numerical",
  ]);
});

Deno.test("a ray's gain must stand clear of its error, and of rounding in the costs", () => {
  const gaining = (gain: number) => minimizing(systemOf([[1, -1]], [0], 1), 1, -1 - gain);
  assert.deepEqual([1e-12, 1e-14].map((gain) => along(gaining(gain), [1, 1])), [
    "exact",
    undefined,
  ]);
  assert.deepEqual([0.1, 1e-3].map((gain) => along(gaining(gain), [1, 1 + 1e-15])), [
    "numerical",
    undefined,
  ]);
  assert.deepEqual([1e-3, 1e-6].map((gain) => along(gaining(gain), [1, 1], [0, 1e-28])), [
    "firm",
    undefined,
  ]);
});
