import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { dataPath, NEEDS_DATA, ROOT } from "../../testing/needs.ts";

/** Minimise x subject to x ≥ 2. */
const AT_LEAST_TWO = "1\n1\n-1\n1\n0 1 1 1 2\n1 1 1 1 1\n";

Deno.test("the default suite violates no bound, and two runs give the same bytes", async () => {
  using scratch = new Scratch();
  const [first] = await Promise.all([
    scratch.run("bench"),
    scratch.run("bench", "--jobs", "2", "--out", "again"),
  ]);
  assert.deepEqual([first.code, first.stderr], [0, ""]);
  assert.match(first.stdout, /No bound was violated/);
  assert.ok(first.stdout.includes(`Report: ${scratch.path("reports", "latest", "index.html")}`));
  for (const file of ["results.csv", "traces.csv"]) {
    assert.equal(scratch.read(`reports/latest/${file}`), scratch.read(`again/${file}`));
  }
  const rows = scratch.rows("again/results.csv");
  const unsolved = rows.filter(({ status }) => !["feasible", "not-applicable"].includes(status));
  assert.deepEqual(
    new Set(unsolved.map((row) => `${row.family} ${row.method} ${row.status}`)),
    new Set(["slab subgradient-plain iteration-limit"]),
  );
  assert.deepEqual(
    new Set(rows.map((row) => row.family)),
    new Set(["linear", "lmi", "slab", "slater"]),
  );
  assert.equal(scratch.rows("again/timings.csv").length, rows.length);
  assert.match(
    JSON.parse(scratch.read("again/manifest.json")).command,
    / bench --jobs 2 --out again$/,
  );
  assert.match(scratch.read("again/index.html"), /<svg/);
});

Deno.test("a violation is printed with instance, method and step, and exits with 1", async () => {
  using scratch = new Scratch();
  scratch.write(
    "boast.ts",
    `
    import { lmi } from "${pathToFileURL(join(ROOT, "lib/instances/lmi.ts"))}";
    const known = { name: "mu", constant: 1, exact: true };
    const family = { ...lmi, name: "boast", generate: (given) => ({ ...lmi.generate(given), known }) };
    export default { name: "boast", instances: [{ family, mu: 50 }], methods: ["level-smooth"] };`,
  );
  const { code, stderr } = await scratch.run("bench", "boast.ts");
  assert.equal(code, 1);
  assert.match(
    stderr,
    /^violation: boast-mu50-seed1, level-smooth, Theorem 10\(1\), iteration \d+ \(step \d+/,
  );
  assert.equal(scratch.rows("reports/latest/results.csv")[0].bound_check, "violated");
});

Deno.test("bad usage gets one line with the choices, and exit code 2", async () => {
  using scratch = new Scratch();
  scratch.write(
    "typo.ts",
    `export default { name: "t", instances: [{ family: "lmi" }], method: [] };`,
  );
  scratch.write(
    "range.ts",
    `export default { name: "t", instances: [{ family: "lmi", mu: [5, -1] }] };`,
  );
  const cases = [
    [["nope"], /unknown suite "nope"; choose from default, conditioning/],
    [["--methods", "nesterov,nope"], /unknown method "nope"; choose from subgradient, nesterov/],
    [["theta1.dat-s"], /theta1.dat-s is no suite; .* bench --data theta1.dat-s/],
    [["--nope"], /unknown flag "--nope"; choose from --data, --gap/],
    [["--time-limit", "-1"], /--time-limit must be a number above 0, not "-1"/],
    [["--max-iterations=1.5"], /must be a whole number from 0 up/],
    [["--out"], /--out needs a value/],
    [["--gap", "0.1"], /--gap goes with --data/],
    [["--data", "absent"], /absent: cannot read it/],
    [["typo.ts"], /typo.ts: unknown setting "method"; choose from name/],
    [["range.ts"], /instances\[0\]: lmi: mu must be a number from 1/],
  ] as const;
  for (const [args, message] of cases) {
    const { code, stdout, stderr } = await scratch.run("bench", ...args);
    assert.deepEqual([code, stdout, stderr.split("\n").length], [2, "", 2], stderr);
    assert.match(stderr, message);
  }
  scratch.env.LMIBENCH_JOBS = "0";
  assert.match((await scratch.run("bench")).stderr, /LMIBENCH_JOBS must be a whole number from 1/);
});

Deno.test("a folder runs at each file's level, and one bad file stops no other", async () => {
  using scratch = new Scratch();
  scratch.write("set/good.dat-s", AT_LEAST_TWO);
  scratch.write("set/too-low.dat-s", AT_LEAST_TWO);
  scratch.write("set/bad.dat-s", "1\n1\n1\n1\n1 1 2 2 1\n");
  scratch.write("set/optima.csv", "name,optimum\ngood,1.9\ntoo-low,1.7\nbad,0\n");
  const { code, stderr } = await scratch.run(
    "bench",
    "--data",
    "set",
    "--gap",
    "10%",
    "--methods",
    "polyak,nesterov",
  );
  assert.equal(code, 2);
  assert.match(stderr, /^error: set.bad\.dat-s:5: the row must be/);
  assert.deepEqual(
    scratch.rows("reports/latest/results.csv").map((row) => `${row.instance} ${row.status}`),
    ["good not-applicable", "good feasible", "too-low not-applicable", "too-low iteration-limit"],
  );
});

Deno.test("a file that is not ours is not overwritten", async () => {
  using scratch = new Scratch();
  scratch.write("site/index.html", "mine");
  const { code, stderr } = await scratch.run("bench", "--out", "site");
  assert.deepEqual([code, scratch.read("site/index.html")], [2, "mine"]);
  assert.match(stderr, /index.html is not from lmibench/);
});

Deno.test("theta1 gets a verified point", NEEDS_DATA, async () => {
  using scratch = new Scratch();
  const { code } = await scratch.run(
    "bench",
    "--data",
    dataPath("sdplib", "theta1.dat-s"),
    "--methods",
    "nesterov-adaptive",
  );
  const [row] = scratch.rows("reports/latest/results.csv");
  assert.deepEqual([code, row.status, row.size], [0, "feasible", "51"]);
  assert.ok(Number(row.violation) <= 1e-6);
});
