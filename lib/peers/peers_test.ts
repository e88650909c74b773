import { join } from "node:path";
import { assert, assertNear } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { needsPrograms } from "../../testing/needs.ts";
import { HYPERBOLA, lmiOf, systemOf } from "../../testing/problems.ts";
import { generate, solve, stack, writeProblem } from "../mod.ts";
import { findProgram } from "./find_program.ts";
import { loadHighs } from "./highs.ts";
import { WorkFolder } from "./process.ts";
import { PEERS } from "./registry.ts";

const PROGRAMS: Record<string, string> = { csdp: "csdp", sdpa: "sdpa", dsdp: "dsdp5" };

// Clarabel takes both kinds of problem, and has tests of its own.
for (const peer of PEERS.filter(({ name }) => name !== "clarabel")) {
  const program = PROGRAMS[peer.name], options = needsPrograms(...program ? [program] : []);
  const system = generate("linear", { equalities: 3 }).problem,
    lmi = generate("slater", { blocks: 2 }).problem;

  Deno.test(
    `${peer.name} finds verified points, declines the other kind of problem, and is never wrong`,
    options,
    async () => {
      assert.match((await peer.load()).version, /\d+\.\d+/);
      const { status, iterations, seconds } = solve(program ? lmi : system, { method: peer });
      assert.ok(status === "feasible" && iterations >= 0 && seconds >= 0, status);
      assert.equal(solve(program ? system : lmi, { method: peer }).status, "not-applicable");
      // The middle variable appears nowhere, which the programs themselves would refuse.
      const idle = program
        ? lmiOf([[[-1, 0], [0, 0]], [[0, 0], [0, 0]], [[0, 0], [0, -1]]], [[0, 1], [1, 0]])
        : systemOf([[-1, 0, 0]], [-1]);
      assert.equal(
        solve(stack([idle, systemOf([[1, 0, 1]], [3])]), { method: peer }).status,
        "feasible",
      );

      const impossible = program
        ? generate("theta", { ratio: 0.9 }).problem
        : systemOf([[1, 1], [1, 0], [0, 1]], [3, 1, 1], 1);
      const verdicts = ["sdpa", "scs"].includes(peer.name)
        ? ["infeasible", "iteration-limit"]
        : ["infeasible"];
      assert.ok(verdicts.includes(solve(impossible, { method: peer }).status));
    },
  );
}

Deno.test("a peer is killed at the time limit", needsPrograms("csdp"), async () => {
  await PEERS[0].load();
  const { problem } = generate("theta", { graph: "paley", size: 101 });
  assert.equal(solve(problem, { method: PEERS[0], timeLimit: 0.02 }).status, "time-limit");
});

Deno.test("CSDP finds the known optimum of a file that we wrote", needsPrograms("csdp"), () => {
  const problem = stack([
    HYPERBOLA,
    systemOf([[1, 0]], [1], 0),
  ]);
  using workFolder = new WorkFolder();
  const objective = {
    sense: "minimize",
    coefficients: Float64Array.of(1, 4),
    constant: 0,
  } as const;
  workFolder.write("ours.dat-s", writeProblem({ ...problem, objective }, "sdpa").text);
  const { output } = workFolder.run(findProgram("csdp")!, ["ours.dat-s"], 60);
  assertNear(Number(/Dual objective value: (\S+)/.exec(output)![1]), 5, 1e-6);
});

Deno.test("HiGHS reads the same doubles from a file that we wrote", async () => {
  const objective = {
    sense: "maximize",
    coefficients: Float64Array.of(1 / 3, 0),
    constant: 7,
  } as const;
  const { text } = writeProblem({
    ...systemOf([[Math.PI, 1], [0, -1e-3 / 7]], [Math.E, 0], 1),
    objective,
  }, "mps");
  const lp = (await loadHighs()).withModel(
    { format: "mps", data: text },
    (model) => model.getLp("csc"),
  );
  assert.deepEqual(
    [
      lp.sense,
      lp.offset,
      ...[lp.colCost, lp.colLower, lp.rowLower, lp.rowUpper, lp.matrix.values].map((array) =>
        Array.from(array)
      ),
    ],
    [-1, 7, [1 / 3, 0], [-Infinity, -Infinity], [Math.E, -Infinity], [Math.E, 0], [
      Math.PI,
      1,
      -1e-3 / 7,
    ]],
  );
});

Deno.test("a missing peer is named with its install command, and is an error if asked for by name", async () => {
  using scratch = new Scratch();
  scratch.env = { PATH: join(scratch.folder, "empty"), LMIBENCH_CLARABEL_PYTHON: "" };
  scratch.write("one.ts", `export default { name: "one", instances: [{ family: "linear" }] };`);
  const named = await scratch.run("bench", "one.ts", "--methods", "csdp");
  assert.deepEqual([named.code, named.stderr], [
    2,
    "error: csdp needs csdp on PATH; on Debian: apt-get install coinor-csdp libopenblas0-pthread\n",
  ]);
  const any = await scratch.run("bench", "one.ts", "--methods", "peers");
  assert.equal(any.code, 0);
  assert.match(
    any.stderr,
    /^warning: csdp needs .*\nwarning: sdpa needs .*\nwarning: dsdp needs dsdp5 .*install dsdp /,
  );
  assert.match(any.stderr, /\nwarning: clarabel needs .*pip install clarabel.*python3 was tried/);
  assert.deepEqual(
    scratch.rows("reports/latest/results.csv").map((row) => `${row.method} ${row.status}`),
    ["highs feasible", "scs feasible"],
  );
  assert.deepEqual(Object.keys(JSON.parse(scratch.read("reports/latest/manifest.json")).peers), [
    "highs",
    "scs",
  ]);
});
