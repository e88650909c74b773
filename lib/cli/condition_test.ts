import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { familyOf, methodOf } from "../../testing/problems.ts";
import { resultsOf } from "../../testing/measured.ts";
import { writeProblem } from "../formats/write_problem.ts";
import { generate } from "../instances/generate.ts";
import type { Method } from "../methods/method.ts";
import { solve } from "../api/solve.ts";
import { condition } from "../theory/condition.ts";

const sdpaOf = (...asked: Parameters<typeof generate>) =>
  writeProblem(generate(...asked), "sdpa").text;

Deno.test("condition prints a file's bracket, its promises and an outlook, or the same as JSON", async () => {
  using scratch = new Scratch();
  scratch.write("jet.dat-s", sdpaOf("control", { plant: "jet5" }));
  scratch.write("lmi.dat-s", sdpaOf("lmi", { mu: 50 }));
  scratch.write("rows.mps", writeProblem(generate("linear", { size: 6, hoffman: 25 }), "mps").text);
  scratch.write("flat.dat-s", sdpaOf("slab", { width: 0 }));
  const [asGiven, scaled, json, rows, flat, noLevel] = await Promise.all([
    ["jet.dat-s"],
    ["jet.dat-s", "--precondition"],
    ["lmi.dat-s", "--json"],
    ["rows.mps"],
    ["flat.dat-s", "--json"],
    ["rows.mps", "--level", "x"],
  ].map((words) => scratch.run("condition", ...words)));
  assert.match(
    asGiven.stdout,
    /^μ is between 1\.87\d\de\+7 and[^]*Assumption 2[^]*little chance.*--precondition/,
  );
  assert.match(scaled.stdout, /^once preconditioned[^]*nesterov +Theorem 7[^]*will do/);
  assert.match(rows.stdout, /^Hoffman's constant H is 25,[^]*for all right sides[^]*Theorem 15/);
  const { lower, upper, scope, norm, period } = JSON.parse(json.stdout);
  assert.ok(lower <= 50 && 50 <= upper && scope === "global");
  assert.equal(period, Math.ceil(4 * upper * norm));
  const none = JSON.parse(flat.stdout);
  assert.deepEqual([flat.code, none.status, none.upper, none.period], [
    0,
    "no-strict-point",
    null,
    null,
  ]);
  assert.equal(noLevel.code, 2);
});

Deno.test("solve --precondition works a constant out, and passes over the one in the file", async () => {
  using scratch = new Scratch();
  const plant = generate("control", { plant: "jet5" }),
    known = { name: "mu", constant: 1e-3, exact: true } as const;
  scratch.write("jet.json", writeProblem({ ...plant, known }, "json").text);
  const run = await scratch.run(
    "solve",
    "jet.json",
    "--method",
    "nesterov",
    "--precondition",
    "--max-iterations",
    "2000",
  );
  assert.match(run.stdout, /^feasible/);
  assert.match(
    (await scratch.run("solve", "jet.json", "--precondition")).stderr,
    /auto scales the data for itself/,
  );
});

Deno.test("bench --constants audits files, keeps what it worked out, and can be rerun", async () => {
  using scratch = new Scratch();
  scratch.write("files/stable.dat-s", sdpaOf("lyapunov"));
  scratch.write("files/flat.dat-s", sdpaOf("slab", { width: 0 }));
  scratch.write(
    "files/rows.mps",
    writeProblem(generate("linear", { size: 4, hoffman: 2 }), "mps").text,
  );
  const bench = (...more: string[]) =>
    scratch.run(
      "bench",
      "--data",
      "files",
      "--methods",
      "nesterov,subgradient",
      "--out",
      "run",
      ...more,
    );
  assert.equal((await bench("--constants")).code, 0);
  const rows = scratch.rows("run/results.csv"), first = scratch.read("run/results.csv");
  for (const { instance, status, bound_check, note, constant, constant_lower } of rows) {
    if (instance === "flat") {
      assert.match(`${status} ${note}`, /^not-applicable.*no strictly feasible point/);
    } else {
      assert.deepEqual([status, bound_check], ["feasible", "holds"]);
      assert.ok(0 < Number(constant_lower) && Number(constant_lower) <= Number(constant));
    }
  }

  const kept = [...Deno.readDirSync(scratch.path("run/.lmibench/constants"))].map(({ name }) =>
    `run/.lmibench/constants/${name}`
  );
  const inodes = () => kept.map((name) => Deno.statSync(scratch.path(name)).ino), before = inodes();
  scratch.write(kept[0], scratch.read(kept[1]));
  await bench("--constants", "--fresh");
  assert.deepEqual(inodes().map((inode, k) => inode === before[k]), [false, true, true]);
  assert.equal(scratch.read("run/results.csv"), first);

  assert.match((await bench("--precondition")).stdout, /held a run with no preconditioning/);
  assert.ok(
    scratch.rows("run/results.csv").every(({ preconditioned }) => preconditioned === "true"),
  );
  assert.equal((await scratch.run("rerun", "run")).code, 0);
  await scratch.run(
    "regress",
    "--data",
    "files",
    "--methods",
    "polyak",
    "--precondition",
    "--max-iterations",
    "9",
    "--update",
  );
  assert.equal(scratch.rows("files.preconditioned.baseline.csv").length, 3);
  assert.match(
    (await bench("--constants", "--optimize")).stderr,
    /--constants does not go with --optimize/,
  );
});

Deno.test("a constant below the bracket shows as a violated theorem", () => {
  const { problem } = generate("lmi", { mu: 100 }), { upper } = condition(problem);
  const checkWith = (constant: number) =>
    resultsOf({
      instances: [{ family: familyOf({ problem, known: { name: "mu", constant, exact: false } }) }],
      methods: ["nesterov"],
    })[0].bound_check;
  assert.deepEqual([checkWith(upper!), checkWith(upper! / 10)], ["holds", "violated"]);
});

Deno.test("a preconditioned run is audited on the scaled problem, and our own solvers run as ever", () => {
  const suite = {
    instances: [{ family: "control", plant: "jet5" }],
    methods: ["nesterov", "admm", "auto"],
  };
  const [admm, auto, nesterov] = resultsOf({ ...suite, precondition: true });
  assert.deepEqual([nesterov.status, nesterov.bound_check, admm.status], [
    "feasible",
    "holds",
    "feasible",
  ]);
  assert.ok(
    nesterov.checks > 0 && nesterov.period! < 1e4 && nesterov.oracle_calls > nesterov.iterations!,
  );
  assert.deepEqual([auto.preconditioned, admm.preconditioned, admm.constant], [
    undefined,
    true,
    undefined,
  ]);

  const optima = { instances: [{ family: "theta", form: "objective" }], task: "optimize" } as const;
  const rows = resultsOf({
    ...optima,
    methods: ["admm", "level-smooth"],
    tolerance: [1e-2, 1e-4],
    precondition: true,
  });
  assert.deepEqual(rows.map(({ status }) => status), Array(4).fill("optimal"));
});

Deno.test("a program pays for the preconditioner in calls, as a method in TypeScript does", () => {
  const { problem } = generate("lyapunov", { size: 2 });
  const program: Method = {
    ...methodOf("polyak"),
    keepsOwnAccount: true,
    *iterate({ start, account }) {
      account!({ iterations: 1, calls: 1, seconds: 0 });
      yield start.fill(1);
    },
  };
  const [own, usual] = [program, methodOf("polyak")].map((method) =>
    solve(problem, { method, precondition: true, maxIterations: 1 }).oracleCalls
  );
  assert.ok(own > 10 && own === usual, `${own} ${usual}`);
});
