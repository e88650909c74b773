import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";

Deno.test("--no-point leaves the lists out of what is printed, but not out of what is saved", async () => {
  using scratch = new Scratch();
  scratch.write("two.dat-s", "1\n1\n2\n1\n0 1 1 2 -2\n1 1 1 1 1\n1 1 2 2 1\n");
  const solved = async (...flags: string[]) =>
    (await scratch.run("solve", "two.dat-s", "--optimize", ...flags)).stdout;
  const { x, y: _, radii: __, names: ___, ...rest } = JSON.parse(await solved("--json"));
  const short = JSON.parse(await solved("--json", "--no-point", "--out", "answer.json"));
  assert.deepEqual({ ...short, seconds: 0 }, { ...rest, seconds: 0 });
  assert.deepEqual(JSON.parse(scratch.read("answer.json")).x, x);
  assert.match(await solved(), /^\s*x\s+2/m);
  assert.doesNotMatch(await solved("--no-point"), /^\s*x\s/m);
});
