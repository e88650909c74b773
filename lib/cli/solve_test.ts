import { assert, assertNear } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { gridGraph, maxCut } from "../../testing/graph_problems.ts";
import { needsPrograms } from "../../testing/needs.ts";
import { writeProblem } from "../formats/write_problem.ts";
import { Random } from "../instances/random.ts";

const PLAN =
  "OBJSENSE\n MAX\nROWS\n N profit\n L wood\nCOLUMNS\n chairs profit 3 wood 2\n =desks profit 4 wood 5\nRHS\n r wood 10 profit -1\nENDATA\n";
/** p ≥ 0 and 2p ≤ 0: the Lyapunov inequality of ẋ = x. */
const UNSTABLE = "1\n2\n1 1\n0\n1 1 1 1 1\n1 2 1 1 -2\n";

Deno.test("a generated file is solved in each format, and JSON brings its constant along", async () => {
  using scratch = new Scratch();
  const counts = await Promise.all(
    [["a.json"], ["a.mps", "--hoffman", "30"], ["a.dat-s", "--hoffman", "30"]].map(
      async ([file, ...flags]) => {
        const made = await scratch.run(
          "generate",
          "linear",
          "--hoffman",
          "30",
          "--seed",
          "7",
          "--out",
          file,
        );
        assert.equal(made.stdout, `${file}: 30 variables, 20 rows, --hoffman 30 (exact)\n`);
        const answer = JSON.parse(
          (await scratch.run("solve", file, "--method", "nesterov", "--json", ...flags)).stdout,
        );
        assert.ok(
          answer.status === "feasible" && answer.x.length === 30 && answer.violation <= 1e-6,
        );
        assert.ok(
          typeof answer.strict === "boolean" && answer.seconds > 0 &&
            answer.oracleCalls === answer.iterations,
        );
        return answer.iterations;
      },
    ),
  );
  assert.equal(new Set(counts).size, 1);
});

Deno.test("an optimum is in the file's own sense and names, and can be saved", async () => {
  using scratch = new Scratch();
  scratch.write("plan", PLAN);
  const { code, stdout } = await scratch.run("solve", "plan", "--optimize", "--out", "x.csv");
  assert.equal(code, 0);
  assert.match(
    stdout,
    /^optimal: objective (16|15\.9999\d*)\n +proof +exact: .*\n +dual bound +16.*\n.*\n +x +chairs = 5, /,
  );
  const [chairs, desks] = scratch.rows("x.csv");
  assert.deepEqual([chairs.variable, desks.variable], ["chairs", "'=desks"]);
  assertNear(Number(chairs.value), 5, 1e-6);
  assert.match(
    (await scratch.run("solve", "plan", "--level", "17", "--out", "proof.json")).stdout,
    /^infeasible: no solution exists\n/,
  );
  assert.equal(JSON.parse(scratch.read("proof.json")).certificate.length, 2);
});

Deno.test("a point that is not strict is said not to be, by any method", async () => {
  using scratch = new Scratch();
  scratch.write("p", UNSTABLE);
  assert.match(
    (await scratch.run("solve", "p")).stdout,
    /^feasible: .*, but not strictly\n.*no strict point exists.*--strict/,
  );
  assert.match(
    (await scratch.run("solve", "p", "--method", "polyak")).stdout,
    /^feasible: .*, but not strictly\n(?!.*no strict point exists).*--strict/,
  );
});

Deno.test("a numerical verdict gives its radius, and a stall is not called a limit", async () => {
  using scratch = new Scratch();
  await scratch.run(
    "generate",
    "lyapunov",
    "--system",
    "unstable",
    "--size",
    "3",
    "--out",
    "u.dat-s",
  );
  const { stdout } = await scratch.run("solve", "u.dat-s");
  assert.match(
    stdout,
    /^infeasible: no solution exists, unless it has entries above \d\.\de\+1\d\n +proof +numerical/,
  );
  const { proof, radius, precision } = JSON.parse(
    (await scratch.run("solve", "u.dat-s", "--json", "--precision", "double")).stdout,
  );
  assert.deepEqual([proof, radius > 1e9, precision], ["numerical", true, "double"]);
  scratch.write("third.mps", "ROWS\n N c\n E r\nCOLUMNS\n x r 3\nRHS\n b r 1e19\nENDATA\n");
  const stalled = await scratch.run("solve", "third.mps");
  assert.equal(stalled.code, 1);
  assert.match(
    stalled.stdout,
    /note +stalled after \d+ iterations, and more would not help: .*looser tolerance/,
  );
  assert.match(
    (await scratch.run("solve", "u.dat-s", "--precision", "quad")).stderr,
    /unknown precision "quad"/,
  );
});

Deno.test("no answer exits with 1, and bad input with 2 and one line", async () => {
  using scratch = new Scratch();
  scratch.write("plan", PLAN);
  scratch.write("cut", PLAN.slice(0, 60));
  const stalled = await scratch.run(
    "solve",
    "plan",
    "--level",
    "17",
    "--method",
    "polyak",
    "--max-iterations",
    "9",
  );
  assert.equal(stalled.code, 1);
  assert.match(
    stalled.stdout,
    /^iteration-limit: no feasible point was found, which does not show/,
  );
  for (
    const [args, message] of [
      [["solve", "cut"], /^error: cut:7: /],
      [["solve", "absent"], /absent: cannot read it/],
      [["solve"], /expected a problem file/],
      [
        ["solve", "plan", "--method", "nesterov"],
        /needs the Hoffman constant H; give it with --hoffman/,
      ],
      [["solve", "plan", "--method", "nesterov", "--optimize"], /give it with --hoffman/],
      [["solve", "plan", "--out", "plan"], /would overwrite/],
      [["generate", "lmi", "--out", "a.mps"], /linear systems only/],
      [["generate", "lmi", "--out", "a.txt"], /choose from .dat-s, .mps, .cbf, .json/],
      [["generate", "lmi", "--hoffman", "3", "--out", "a.json"], /unknown lmi parameter "hoffman"/],
      [["frobnicate"], /unknown command "frobnicate"; choose from bench, solve/],
    ] as const
  ) {
    const { code, stderr } = await scratch.run(args[0], ...args.slice(1));
    assert.deepEqual([code, stderr.split("\n").length], [2, 2], stderr);
    assert.match(stderr, message);
  }
});

Deno.test("the rows of a primal-dual system say that no theorem covers them", async () => {
  using scratch = new Scratch();
  scratch.write("plan.mps", PLAN);
  await scratch.run("bench", "--data", "plan.mps", "--primal-dual", "--methods", "level-smooth");
  const [{ status, bound_check, note }] = scratch.rows("reports/latest/results.csv");
  assert.deepEqual([status, bound_check], ["feasible", "no-theorem"]);
  assert.match(note, /no interior, so no theorem covers it/);
});

Deno.test(
  "a long solve shows its progress on a terminal only, and says what auto ran",
  needsPrograms("script"),
  async () => {
    using scratch = new Scratch();
    const random = new Random(1),
      problem = maxCut(gridGraph(60, 60, () => Math.sign(random.normal())));
    scratch.write("grid.dat-s", writeProblem(problem, "sdpa").text);
    const words = [
      "solve",
      "grid.dat-s",
      "--optimize",
      "--tol",
      "1e-12",
      "--time-limit",
      "1",
    ] as const;
    assert.equal((await scratch.run(...words)).stderr, "");
    scratch.prefix = ["bash", "-c", 'script -qc "stty cols 120; ${*@Q}" /dev/null', "-"];
    scratch.env = { SHELL: "/bin/bash" };
    const { stdout } = await scratch.run(...words);
    assert.match(stdout, /low-rank: iteration \d+, objective [-\d.e+]+, gap \S+, \d+\.\d s/);
    assert.match(stdout, /method +auto \(low-rank\): \d+ iteration/);
  },
);
