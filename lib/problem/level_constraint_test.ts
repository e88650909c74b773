import { assert, assertRefused } from "../../testing/assert.ts";
import { systemOf } from "../../testing/problems.ts";
import { verify } from "../verify/verify.ts";
import { levelNear, withLevel } from "./level_constraint.ts";

Deno.test("a level keeps the points that are no worse, in either sense", () => {
  for (const [sense, better, worse] of [["minimize", 1, 3], ["maximize", 3, 1]] as const) {
    const objective = { sense, coefficients: Float64Array.of(2), constant: 5 };
    const problem = withLevel({ ...systemOf([[1]], [10]), objective }, 9);
    assert.ok(verify(problem, [better]).strict);
    assert.equal(verify(problem, [worse]).violation, 2);
    assert.equal(levelNear(objective, -8, 0.25), sense === "minimize" ? -6 : -10);
  }
  assertRefused(() => withLevel(systemOf([[1]], [1]), 0), /no objective/);
});
