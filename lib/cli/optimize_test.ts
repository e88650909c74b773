import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { needsPrograms, slow } from "../../testing/needs.ts";
import { HYPERBOLA, minimizing } from "../../testing/problems.ts";
import { writeProblem } from "../mod.ts";

/** Minimise x subject to x ≥ 2. */
const AT_LEAST_TWO = "1\n1\n-1\n1\n0 1 1 1 2\n1 1 1 1 1\n";

function scratchWithFiles(): Scratch {
  const scratch = new Scratch();
  scratch.write("set/two.dat-s", AT_LEAST_TWO);
  scratch.write("set/hyperbola.dat-s", writeProblem(minimizing(HYPERBOLA, 1, 4), "sdpa").text);
  scratch.write("set/optima.csv", "name,optimum\ntwo,2\nhyperbola,4\n");
  return scratch;
}

Deno.test(
  "optimising goes through workers and shards, and its report states its means",
  slow(),
  async () => {
    using scratch = scratchWithFiles();
    const words =
      "--data set --optimize --tol 1e-2,1e-6 --methods auto,admm,level-nonsmooth --max-iterations 200"
        .split(" ");
    const { code, stdout, stderr } = await scratch.run(
      "bench",
      ...words,
      "--jobs",
      "1",
      "--out",
      "whole",
    );
    assert.deepEqual([code, stderr], [0, ""]);
    assert.match(stdout, /shifted by 10 s, and an unsolved run counts as the limit of 60 s/);
    assert.match(stdout, /Solved at each accuracy: set\nmethod +1e-2 +1e-6\nadmm +2\/2 +2\/2/);
    assert.match(
      scratch.read("whole/index.html"),
      /colspan="3">auto<[^]*>ms<\/th><th[^>]*>process<\/th><th[^>]*>error</,
    );
    assert.deepEqual(
      new Set(
        scratch.rows("whole/timings.csv").filter((row) => row.process_seconds).map((row) =>
          row.method
        ),
      ),
      new Set(["auto"]),
    );
    await Promise.all(
      [1, 2].map((i) =>
        scratch.run("bench", ...words, "--shard", `${i}/2`, "--shift", "1", "--out", `p${i}`)
      ),
    );
    assert.match(
      (await scratch.run("merge", "p1", "p2", "--out", "merged")).stdout,
      /shifted by 1 s/,
    );
    assert.equal(scratch.read("merged/results.csv"), scratch.read("whole/results.csv"));
    await scratch.run("report", "merged", "--failures", "own");
    assert.match(
      scratch.read("merged/index.html"),
      /shifted by 1 s, and an unsolved run counts as its own time/,
    );
  },
);

Deno.test(
  "the gate and the history keep the two tasks apart, and see a changed objective",
  slow(),
  async () => {
    using scratch = new Scratch();
    const write = (cost: number) =>
      scratch.write(
        "s.ts",
        `import { inequalities } from "lmibench";
      const objective = { sense: "minimize", coefficients: Float64Array.of(${cost}), constant: 0 };
      const family = { name: "f", parameters: {}, generate: () => ({ problem: { ...inequalities([[-1]], [-2]), objective } }) };
      export default { name: "s", instances: [{ family }], methods: ["pdhg"] };`,
      );
    write(1);
    const history = ["--history", "h.csv", "--commit", "one"];
    await scratch.run("regress", "s.ts", "--update", "--baseline", "point.csv", ...history);
    await scratch.run("regress", "s.ts", "--update", "--optimize", ...history);
    assert.deepEqual(scratch.rows("h.csv").map((row) => `${row.task} ${row.status}`), [
      "feasibility feasible",
      "optimize optimal",
    ]);
    assert.equal((await scratch.run("regress", "s.ts", "--optimize")).code, 0);
    write(3);
    assert.match((await scratch.run("regress", "s.ts", "--optimize")).stdout, /changed instance/);
    assert.equal((await scratch.run("regress", "s.ts", "--baseline", "point.csv")).code, 0);
  },
);

Deno.test(
  "a command gets the objective, may return a dual point, and is not billed for its start-up",
  slow(),
  async () => {
    using scratch = scratchWithFiles();
    scratch.write(
      "mine.ts",
      `const command = (name, code, format) => ({ name, format, command: [Deno.execPath(), "eval", code, "{file}", ...code.includes("write") ? ["{solution}"] : []] });
    const writes = (text) => "Deno.writeTextFileSync(Deno.args[1], " + JSON.stringify(text) + ")";
    export default { name: "m", task: "optimize", methods: [
      command("a-pair", "if (Deno.readTextFileSync(Deno.args[0]).split('\\\\n')[3] === '1') " + writes("2\\n2 1 1 1 1\\n")),
      command("b-rows", writes("2\\n1\\n"), "mps"),
      command("c-point", "console.log(2)"),
      command("d-lies", "console.log(3)"),
      command("e-denies", "console.log('infeasible')"),
      command("f-garbles", writes("2\\n2 1 5 5 1\\n")),
    ] };`,
    );
    const { code } = await scratch.run(
      "bench",
      "mine.ts",
      "--data",
      "set/two.dat-s",
      "--out",
      "out",
    );
    const rows = scratch.rows("out/results.csv"), [timing] = scratch.rows("out/timings.csv");
    assert.deepEqual([code, rows.map((row) => row.status).join()], [
      1,
      "optimal,optimal,iteration-limit,wrong,wrong,error",
    ]);
    assert.match(rows[5].note, /line 2 of its solution/);
    assert.ok(timing.process_seconds && timing.resolution_seconds);
  },
);

Deno.test(
  "CSDP as a command is judged like the peer, and the manifest has the peer's BLAS",
  needsPrograms("csdp"),
  async () => {
    using scratch = scratchWithFiles();
    scratch.write(
      "mine.ts",
      `export default { name: "m", methods: ["csdp", { name: "by-hand", command: ["csdp", "{file}", "{solution}"] }] };`,
    );
    await scratch.run(
      "bench",
      "mine.ts",
      "--data",
      "set/hyperbola.dat-s",
      "--optimize",
      "--out",
      "out",
    );
    assert.deepEqual(scratch.rows("out/results.csv").map((row) => row.status), [
      "optimal",
      "optimal",
    ]);
    assert.ok(JSON.parse(scratch.read("out/manifest.json")).peers.csdp.blas.library);
  },
);

Deno.test("what cannot be optimised is refused, with the cause", async () => {
  using scratch = scratchWithFiles();
  scratch.write(
    "s.ts",
    `export default { name: "s", instances: [{ family: "lmi" }], methods: ["admm"] };`,
  );
  for (
    const [words, message] of [
      ["s.ts --optimize", /lmi-seed1: it has no objective to optimise/],
      ["--data set --optimize --gap 0.1", /--gap does not go with --optimize/],
      [
        "--data set --optimize --failures worst",
        /unknown rule for failures "worst"; choose from penalty, limit, own/,
      ],
    ] as const
  ) {
    const { code, stderr } = await scratch.run("bench", ...words.split(" "));
    assert.equal(code, 2);
    assert.match(stderr, message);
  }
});
