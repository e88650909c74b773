import { join } from "node:path";
import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { ROOT, slow } from "../../testing/needs.ts";
import { readProblem } from "../mod.ts";

const suiteWith = (settings: string) =>
  `export default { name: "s", instances: [{ family: "slab", seed: [1, 2] }], ${settings} };`;

Deno.test(
  "several tolerances go through shards, the journal, the report and the gate",
  slow(),
  async () => {
    using scratch = new Scratch();
    scratch.write(
      "s.ts",
      suiteWith(`methods: ["nesterov", "nesterov-plain"], tolerance: [1e-3, 1e-6, 1e-9]`),
    );
    const [whole] = await Promise.all([
      scratch.run("bench", "s.ts", "--out", "whole"),
      ...[1, 2].map((i) =>
        scratch.run(
          "bench",
          "s.ts",
          "--tol",
          "1e-9,1e-3,1e-6",
          "--shard",
          `${i}/2`,
          "--out",
          `p${i}`,
        )
      ),
    ]);
    assert.deepEqual([whole.code, whole.stderr], [0, ""]);
    assert.match(
      whole.stdout,
      /s, 2 instances, at 1e-3[^]*at 1e-9[^]*Iterations for a digit: slab/,
    );
    assert.match(whole.stdout, /^Theorem 7 +nesterov +2 +16 /m);
    assert.match(whole.stdout, /checks that could fail, on 2 runs/);
    assert.match(
      scratch.read("whole/index.html"),
      /With restarts, a late digit costs 1\.\d times an early one/,
    );
    await scratch.run("merge", "p1", "p2", "--out", "merged");
    for (const file of ["results.csv", "traces.csv"]) {
      assert.equal(scratch.read(`merged/${file}`), scratch.read(`whole/${file}`));
    }
    assert.match(
      (await scratch.run("bench", "s.ts", "--out", "whole")).stdout,
      /12 rows of 12 came from an earlier run/,
    );

    await scratch.run("bench", "s.ts", "--tol", "1e-3,1e-7,1e-9", "--out", "other");
    const { code, stdout } = await scratch.run("compare", "whole", "other");
    assert.equal(code, 1);
    assert.match(
      stdout,
      /1e-6 +missing row[^]*1e-7 +new row[^]*8 rows compared exactly: 4 regressions/,
    );
    assert.match(
      (await scratch.run("bench", "--tol", "1e-3,x")).stderr,
      /--tol must be a number above 0, not "x"/,
    );
  },
);

Deno.test("a method that hangs keeps the rows that it had reached", async () => {
  using scratch = new Scratch();
  scratch.write(
    "s.ts",
    suiteWith(
      `tolerance: [2, 1e-6], timeLimit: 0.2, methods: [{ name: "m", *iterate() { for (;;); } }]`,
    ),
  );
  await scratch.run("bench", "s.ts", "--out", "out");
  assert.deepEqual(scratch.rows("out/results.csv").map((row) => row.status), [
    "feasible",
    "time-limit",
    "feasible",
    "time-limit",
  ]);
});

Deno.test("a sweep over the width shows that restarts pay on a thin slab only", async () => {
  using scratch = new Scratch();
  scratch.write(
    "s.ts",
    `export default { name: "s", instances: [{ family: "slab", mu: 30, width: [1, 1e-2, 1e-12] }], methods: ["nesterov", "nesterov-plain"] };`,
  );
  await scratch.run("bench", "s.ts", "--out", "out");
  assert.match(
    scratch.read("out/index.html"),
    /Restarts at least halve the iterations from a width of 1e-12 down for nesterov/,
  );
});

Deno.test("the example's true bound holds, and its false one names a step and saves the instance", async () => {
  using scratch = new Scratch();
  const example = join(ROOT, "examples", "own_theorem.ts");
  const { code, stderr } = await scratch.run("bench", example, "--shard", "1/1", "--out", "part");
  assert.equal(code, 1);
  const [, path] =
    /^violation: slab-mu30-seed1, descent-hoped, 1\/t², iteration \d+ \(step \d+ of phase 1\): f = .*; the instance is in (.*)\n$/
      .exec(stderr)!;
  const { known, source } = readProblem(scratch.read(path));
  assert.deepEqual([known?.constant, known?.smooth, source?.family], [30, 15, "slab"]);
  assert.deepEqual(scratch.rows("part/results.csv").map((row) => row.bound_check), [
    "holds",
    "holds",
    "violated",
    "holds",
  ]);
  await scratch.run("merge", "part", "--out", "whole");
  assert.equal(scratch.read(path.replace("part", "whole")), scratch.read(path));

  const { stdout } = await scratch.run("solve", path, "--method", "nesterov", "--json");
  await scratch.run("bench", example, "--methods", "nesterov", "--out", "told");
  assert.equal(
    String(JSON.parse(stdout).iterations),
    scratch.rows("told/results.csv")[1].iterations,
  );
});
