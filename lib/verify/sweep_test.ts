import { assert } from "../../testing/assert.ts";
import { floorsBelowGaps } from "./sweep.ts";

Deno.test("graded dust is cut below its highest gap, as well as below the widest", () => {
  const sizes = [1, 0.5, 1e-4, 1e-10, 1e-17, 1e-25, 1e-30];
  assert.deepEqual(floorsBelowGaps(sizes), [0, 1e-25, 1e-17, 1e-10, 1e-4]);
});
