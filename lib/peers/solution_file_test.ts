import { assert } from "../../testing/assert.ts";
import { HYPERBOLA, systemOf } from "../../testing/problems.ts";
import { stack } from "../mod.ts";
import { readRowSolution, readSolution } from "./solution_file.ts";

const problem = stack([HYPERBOLA, systemOf([[1, 1]], [3], 1)]);
const read = (text: string) => readSolution(text.split("\n"), problem);

Deno.test("a solution is read from either triangle, and an equality's two rows make one multiplier", () => {
  const { x, slack, dualMatrix } = read(
    "\n2 5.0D-1\r\n2 1 1 2 -2\r\n\n2 1 2 2 4\n2 2 1 1 7\n2 2 2 2 3",
  );
  assert.deepEqual([x, slack, dualMatrix!.map((values) => [...values])], [[2, 0.5], undefined, [[
    0,
    -2,
    4,
  ], [4]]]);
  assert.ok(Number.isNaN(read("-nan 1").x![0]));
  assert.equal(read("1 2 3\n2 1 1 1 1").x, undefined);
});

Deno.test("a solution that does not fit the problem is refused, with the line or the word", () => {
  for (
    const line of [
      "3 1 1 1 1",
      "2 3 1 1 1",
      "2 1 3 1 1",
      "2 1 0 1 1",
      "2 2 1 2 1",
      "2 1 1 1",
      "2 1 1.5 1 1",
    ]
  ) {
    assert.throws(() => read(`1 1\n${line}`), /line 2 of its solution/, line);
  }
  assert.throws(() => read("one two"), /"one" where a number belongs/);
  assert.throws(
    () => readRowSolution(["1 1", "1 2"], systemOf([[1, 1]], [3])),
    /2 multipliers, not 1/,
  );
});
