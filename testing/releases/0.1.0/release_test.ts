// What release 0.1.0 wrote and offered. Its files in testdata/ are never written again.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { trends } from "../../../lib/analysis/trends.ts";
import { readRun, readStoredTable } from "../../../lib/bench/store/run_folder.ts";
import { historySchema } from "../../../lib/bench/history.ts";
import { readProblem, verify } from "../../../lib/mod.ts";
import { assert, assertNear } from "../../assert.ts";
import { runScript, Scratch } from "../../cli.ts";

const HERE = import.meta.dirname!;
const stored = (name: string) => Deno.readTextFileSync(join(HERE, "testdata", name));
const linesOf = (name: string) => stored(name).trim().split("\n");

function scratchWithFixtures() {
  const scratch = new Scratch();
  cpSync(join(HERE, "testdata"), scratch.folder, { recursive: true });
  return scratch;
}

/** Every cell of a stored table must come through, under its column's name. */
function assertWhole(rows: readonly object[], cells: Record<string, string>[]) {
  assert.equal(rows.length, cells.length);
  cells.forEach((row, i) => {
    for (const [column, cell] of Object.entries(row)) {
      if (column === "format_version") continue;
      assert.equal(String((rows[i] as Record<string, unknown>)[column] ?? ""), cell, column);
    }
  });
}

Deno.test("a program written for 0.1.0 passes the type check and prints what it did", async () => {
  assert.deepEqual(await runScript(join(HERE, "program.ts")), {
    code: 0,
    stdout: stored("program.txt"),
    stderr: "",
  });
});

Deno.test("a run and a history of 0.1.0 open whole, and make a report", async () => {
  using scratch = scratchWithFixtures();
  const { manifest, results, timings, traces } = readRun(scratch.path("run"));
  assertWhole(results, scratch.rows("run/results.csv"));
  assertWhole(timings, scratch.rows("run/timings.csv"));
  assertWhole(traces, scratch.rows("run/traces.csv"));
  assertWhole(
    readStoredTable(historySchema, scratch.path("history.csv")),
    scratch.rows("history.csv"),
  );
  assert.partialDeepStrictEqual(manifest, {
    ...JSON.parse(stored("run/manifest.json")),
    version: manifest.version,
  });
  const { code, stderr } = await scratch.run("report", "run", "--history", "history.csv");
  assert.deepEqual([code, stderr], [0, ""]);
  assert.match(scratch.read("run/index.html"), /half-polyak/);
});

Deno.test("a suite of 0.1.0 passes the gate on its baseline, and adds to its history", async () => {
  using scratch = scratchWithFixtures();
  const flags = ["--baseline", "baseline.csv", "--history", "history.csv", "--commit", "third"];
  const before = scratch.rows("history.csv");
  for (const words of [["regress", join(HERE, "suite.ts"), ...flags], ["compare", "run", "run"]]) {
    const { code, stdout } = await scratch.run(words[0], ...words.slice(1));
    assert.equal(code, 0);
    assert.match(stdout, /12 rows compared exactly: 0 regressions, 0 improvements, 0 new rows/);
  }
  const after = scratch.rows("history.csv");
  assertWhole(after.slice(0, before.length), before);
  assert.equal(after.length, before.length + 12);
  const solved = trends(
    readStoredTable(historySchema, scratch.path("history.csv")).map((row) =>
      row.commit === "third" ? { ...row, iterations: 2 * row.iterations! } : row
    ),
  ).filter(({ commit }) => commit === "third");
  assert.ok(solved.length > 0);
  for (const { index } of solved) assertNear(index, 2, 1e-12);
});

Deno.test("rows of 0.1.0 are compared at their own tolerance, among several or against another", async () => {
  using scratch = scratchWithFixtures();
  const suite = join(HERE, "suite.ts");
  await scratch.run("bench", suite, "--tol", "1e-2,1e-4,1e-6", "--out", "several");
  for (const old of ["run", "baseline.csv"]) {
    const { stdout } = await scratch.run("compare", old, "several");
    assert.match(stdout, /12 rows compared exactly: 0 regressions, 0 improvements, 24 new rows/);
  }
  await scratch.run("bench", suite, "--tol", "1e-5", "--out", "another");
  assert.match(
    (await scratch.run("compare", "run", "another")).stdout,
    /0 rows compared exactly: 12 regressions/,
  );
});

Deno.test("a problem file of 0.1.0 keeps its constant, and the stored answer still verifies", () => {
  const { problem, known } = readProblem(stored("problem.json"));
  assert.deepEqual([known?.name, known?.constant, known?.exact], ["mu", 5, true]);
  assert.ok(verify(problem, JSON.parse(stored("feasible.json")).x).strict);
});

Deno.test("solve's JSON has every field of 0.1.0, with the same meaning", async () => {
  using scratch = scratchWithFixtures();
  for (
    const [name, ...words] of [
      ["feasible.json", "problem.json", "--method", "nesterov"],
      ["optimal.json", "hyperbola.dat-s", "--method", "rescaled", "--optimize"],
      ["infeasible.json", "hyperbola.dat-s", "--method", "rescaled", "--level", "3"],
    ]
  ) {
    const { stdout } = await scratch.run("solve", ...words, "--json", "--out", "answer.json");
    const then = JSON.parse(stored(name));
    const now = JSON.parse(then.certificate ? scratch.read("answer.json") : stdout);
    for (const [field, value] of Object.entries(then)) {
      if (typeof value === "number" && field !== "version") {
        assert.equal(typeof now[field], "number", field);
      } else if (Array.isArray(value)) assert.equal(now[field].length, value.length, field);
      else assert.equal(now[field], value, field);
    }
    for (const field of ["objective", "bound", "violation"]) {
      if (typeof then[field] === "number") assertNear(now[field], then[field], 4e-6, field);
    }
    then.x?.forEach((entry: number, i: number) => assertNear(now.x[i], entry, 5e-3));
  }
});

Deno.test("every flag, suite, method and family of 0.1.0 is still there", async () => {
  using scratch = new Scratch();
  const flags = Map.groupBy(linesOf("flags.txt").map((line) => line.split(" ")), ([name]) => name);
  assert.equal(flags.size, 8);
  await Promise.all([...flags].map(async ([command, own]) => {
    const { stdout } = await scratch.run(command, "--help");
    for (const [, flag, value] of own) {
      assert.match(stdout, new RegExp(`^  ${flag} ${value ? "\\S" : " "}`, "m"), command);
    }
  }));
  const { stdout } = await scratch.run("list");
  for (const name of linesOf("names.txt")) assert.match(stdout, new RegExp(`^  ${name} `, "m"));
});
