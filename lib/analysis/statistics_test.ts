import { assert, assertNear } from "../../testing/assert.ts";
import { shiftedGeometricMean } from "./statistics.ts";

Deno.test("a shifted mean of zeros is zero, and a tiny one keeps its digits", () => {
  for (const shift of [0.01, 1, 10]) assert.equal(shiftedGeometricMean([0, 0, 0], shift), 0);
  assertNear(shiftedGeometricMean([1e-14, 1e-14], 10) / 1e-14, 1, 1e-12);
  assertNear(shiftedGeometricMean([0, 3], 1), 1, 1e-15);
});
