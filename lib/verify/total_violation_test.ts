import { assert, assertNear } from "../../testing/assert.ts";
import { HYPERBOLA, systemOf } from "../../testing/problems.ts";
import { totalViolation } from "./total_violation.ts";

Deno.test("each row adds what it misses, and one with room to spare takes nothing off", () => {
  const rows = systemOf([[1, 0], [0, 1], [1, 1], [-1, 0]], [2, 0.25, 0.5, 9], 1);
  assertNear(totalViolation(rows, Float64Array.of(1, 1)), 1 + 0.75 + 1.5, 1e-12);
  assert.equal(totalViolation(systemOf([[1, 0], [0, 1]], [1, 2], 1), Float64Array.of(1, 1)), 0);
});

Deno.test("a matrix that is not met adds its violation for each of its rows", () => {
  assert.equal(totalViolation(HYPERBOLA, Float64Array.of(2, 2)), 0);
  assertNear(totalViolation(HYPERBOLA, Float64Array.of(0.75, 0.75)), 2 * 0.25, 1e-12);
});
