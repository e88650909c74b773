import { join } from "node:path";
import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { ROOT, slow } from "../../testing/needs.ts";

Deno.test("the three examples run from outside the checkout", async () => {
  using scratch = new Scratch();
  for (const { name } of Deno.readDirSync(join(ROOT, "examples"))) {
    scratch.write(name, Deno.readFileSync(join(ROOT, "examples", name)));
  }
  const { code, stderr } = await scratch.run(
    "bench",
    "own_method.ts",
    "own_family.ts",
    "own_command.ts",
  );
  assert.deepEqual([code, stderr], [0, ""]);
  const rows = scratch.rows("reports/latest/results.csv");
  assert.ok(rows.length === 21 && rows.every((row) => row.status === "feasible"));
  assert.ok(rows.some((row) => row.family === "staircase" && row.bound_check === "holds"));
});

Deno.test("a solver that lies is wrong, and one that breaks or hangs costs one row", async () => {
  using scratch = new Scratch();
  scratch.write(
    "rogues.ts",
    `
    const command = (name, code) => ({ name, command: [Deno.execPath(), "eval", code, "{file}"] });
    export default { name: "rogues", instances: [{ family: "lmi" }], timeLimit: 2, methods: [
      { name: "a-claims", *iterate({ start }) { return { status: "feasible", x: start }; } },
      { name: "b-denies", *iterate() { return { status: "infeasible" }; } },
      { name: "c-tampers", *iterate({ problem, start }) { problem.blocks[0].value.fill(0); return { status: "feasible", x: start }; } },
      command("d-prints-zeros", "console.log('x = 0 0 0 0 0 0 0 0 0 0')"),
      { name: "e-throws", *iterate() { throw new Error("boom"); } },
      { name: "f-nan", *iterate({ start }) { yield start.fill(NaN); } },
      { name: "g-exits", *iterate() { Deno.exit(3); } },
      command("h-fails", "console.error('no licence'); Deno.exit(7)"),
      { name: "i-spins", *iterate() { while (true); } },
      command("j-sleeps", "setInterval(() => {}, 1000)"),
      "polyak",
    ] };`,
  );
  const { code, stderr } = await scratch.run("bench", "rogues.ts", "--jobs", "2");
  assert.equal(code, 1);
  assert.match(stderr, /wrong: lmi-seed1, a-claims: the verifier rejects the point/);
  const rows = scratch.rows("reports/latest/results.csv");
  assert.equal(
    rows.map((row) => row.status).join(),
    "wrong,wrong,wrong,wrong,error,error,error,error,time-limit,time-limit,feasible",
  );
  assert.match(
    rows.slice(4, 9).map((row) => row.note).join("|"),
    /boom \(rogues.ts:8:\d+\)\|.*NaN\|.*exit\(3\).*\|.*code 7: no licence\|.*did not yield/,
  );
});

Deno.test("a suite with no instances lends its methods to --data", async () => {
  using scratch = new Scratch();
  scratch.write("p.dat-s", "1\n1\n-1\n0\n0 1 1 1 2\n1 1 1 1 1\n");
  scratch.write(
    "mine.ts",
    `export default { name: "m", methods: [{ name: "three", *iterate({ start }) { yield start.fill(3); } }] };`,
  );
  await scratch.run("bench", "mine.ts", "--data", "p.dat-s");
  assert.deepEqual(
    scratch.rows("reports/latest/results.csv").map((row) =>
      `${row.instance} ${row.method} ${row.status}`
    ),
    ["p three feasible"],
  );
});

Deno.test("a method may have the name of anything that an object inherits", slow(), async () => {
  using scratch = new Scratch();
  scratch.write(
    "names.ts",
    `
    const step = (name) => ({ name, *iterate({ start: x, oracle }) {
      for (const g = x.slice();; yield x) { oracle.evaluate(x, g); x.forEach((v, i) => x[i] = v - 0.3 * g[i]); }
    } });
    export default { name: "valueOf", instances: [{ family: "lmi", mu: [3, 5, 9] }], methods: [
      step("constructor"), step("toString"), step("hasOwnProperty"),
      { name: "__proto__", command: [Deno.execPath(), "eval", "console.log('infeasible')", "{file}"] },
    ] };`,
  );
  for (
    const words of [["bench", "names.ts", "--out", "run"], ["figures", "run"], [
      "compare",
      "run",
      "run",
    ]]
  ) {
    const { code, stderr } = await scratch.run(words[0], ...words.slice(1));
    assert.deepEqual([code, stderr], [0, ""]);
  }
  assert.equal(
    scratch.rows("run/results.csv").filter(({ status }) => status === "feasible").length,
    9,
  );
});
