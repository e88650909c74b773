import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { needsPrograms, slow } from "../../testing/needs.ts";

const suite = (length: number, seeds = "1, 2") =>
  `export default { name: "mine", instances: [{ family: "lmi", seed: [${seeds}] }], methods: [{
  name: "descent", *iterate({ start: x, oracle }) {
    for (const g = x.slice(); ; yield x) { oracle.evaluate(x, g); x.forEach((v, i) => x[i] = v - ${length} * g[i]); }
  } }] };`;

Deno.test(
  "the gate fails on a method made slightly worse, and on nothing less",
  slow(),
  async () => {
    using scratch = new Scratch();
    scratch.write("mine.ts", suite(0.3));
    assert.match(
      (await scratch.run("regress", "mine.ts")).stderr,
      /no baseline yet; write one with --update/,
    );
    assert.equal(
      (await scratch.run("regress", "mine.ts", "--update")).stdout,
      "Wrote 2 rows to mine.baseline.csv.\n",
    );
    const same = await scratch.run("regress", "mine.ts", "--history", "h.csv", "--commit", "first");
    assert.deepEqual([same.code, same.stdout], [
      0,
      "2 rows compared exactly: 0 regressions, 0 improvements, 0 new rows.\n",
    ]);

    scratch.write("mine.ts", suite(0.297));
    scratch.env = { GITHUB_STEP_SUMMARY: scratch.write("summary.md", "before\n") };
    const worse = await scratch.run("regress", "mine.ts");
    assert.equal(worse.code, 1);
    assert.match(
      worse.stdout,
      /regression +mine +lmi-seed1 +descent +more iterations +\d+ +\d+ +\+[01]\.\d%/,
    );
    assert.match(
      scratch.read("summary.md"),
      /^before\n### lmibench: failed\n[^]*\| regression \| mine \|/,
    );
    assert.equal((await scratch.run("regress", "mine.ts", "--threshold", "2%")).code, 0);

    scratch.write("mine.ts", suite(0.31, "1, 2, 3"));
    const better = await scratch.run(
      "regress",
      "mine.ts",
      "--format",
      "json",
      "--history",
      "h.csv",
      "--commit",
      "second",
    );
    assert.equal(better.code, 0);
    assert.deepEqual(
      new Set(JSON.parse(better.stdout).changes.map(({ kind }: { kind: string }) => kind)),
      new Set(["improvement", "new"]),
    );
    assert.deepEqual(
      scratch.rows("h.csv").map((row) => row.commit).join(),
      "first,first,second,second,second",
    );

    await scratch.run("bench", "mine.ts", "--out", "now");
    assert.equal((await scratch.run("compare", "mine.baseline.csv", "now")).code, 0);
    const backwards = await scratch.run(
      "compare",
      "now",
      "mine.baseline.csv",
      "--format",
      "markdown",
    );
    assert.equal(backwards.code, 1);
    assert.match(backwards.stdout, /\| lmi-seed3 \| descent \| missing row \|/);
  },
);

Deno.test("a baseline or a history that is not ours is refused and left alone", async () => {
  using scratch = new Scratch();
  scratch.write("mine.ts", suite(0.3));
  scratch.write("budget.csv", "month,cost\n");
  for (
    const args of [["--baseline", "budget.csv"], ["--baseline", "budget.csv", "--update"], [
      "--update",
      "--history",
      "budget.csv",
      "--commit",
      "c",
    ], ["--threshold", "5"]]
  ) {
    const { code, stderr } = await scratch.run("regress", "mine.ts", ...args);
    assert.deepEqual([code, stderr.split("\n").length, scratch.read("budget.csv")], [
      2,
      2,
      "month,cost\n",
    ], stderr);
  }
});

Deno.test(
  "files are gated by --data or by a suite, against a baseline named after them",
  slow(),
  async () => {
    using scratch = new Scratch();
    await scratch.run("generate", "theta", "--form", "objective", "--out", "graphs/a.dat-s");
    const flags = ["--data", "graphs", "--optimize", "--methods", "admm", "--tol", "1e-2,1e-4"];
    assert.equal(
      (await scratch.run("regress", ...flags, "--update")).stdout,
      "Wrote 2 rows to graphs.optimize.baseline.csv.\n",
    );
    const cut = await scratch.run("regress", ...flags, "--max-iterations", "1");
    assert.match(`${cut.code} ${cut.stdout}`, /^1 [^]*graphs +a +admm .*lost solve/);
    scratch.write(
      "elsewhere/s.ts",
      `export default { name: "graphs", task: "optimize", files: ["../graphs"], methods: ["admm"], tolerance: [1e-2, 1e-4] };`,
    );
    const same = await scratch.run(
      "regress",
      "elsewhere/s.ts",
      "--baseline",
      "graphs.optimize.baseline.csv",
    );
    assert.match(`${same.code} ${same.stdout}`, /^0 2 rows compared exactly/);
  },
);

Deno.test(
  "rows that are missing for want of a peer are explained",
  slow(needsPrograms("csdp")),
  async () => {
    using scratch = new Scratch();
    scratch.write(
      "p.ts",
      `export default { name: "p", instances: [{ family: "lmi" }], methods: ["peers"] };`,
    );
    await scratch.run("regress", "p.ts", "--update");
    scratch.env = { PATH: scratch.folder };
    const { code, stderr } = await scratch.run("regress", "p.ts");
    assert.equal(code, 1);
    assert.match(
      stderr,
      /error: csdp is not installed, so the gate misses its 1 row: .*apt-get install coinor-csdp/,
    );
  },
);
