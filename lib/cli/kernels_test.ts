import { join } from "node:path";
import { assert } from "../../testing/assert.ts";
import { finished, Scratch } from "../../testing/cli.ts";
import { lovaszTheta, randomGraph } from "../../testing/graph_problems.ts";
import { needs, NEEDS_UNIX, ROOT, slow } from "../../testing/needs.ts";
import { writeProblem } from "../formats/write_problem.ts";
import { Random } from "../instances/random.ts";
import { solve } from "../mod.ts";

const deno = (...args: string[]) =>
  new Deno.Command(Deno.execPath(), {
    args,
    cwd: ROOT,
    env: { NO_COLOR: "1" },
    stdout: "piped",
    stderr: "piped",
  });

const NEEDS_OPENBLAS = needs(
  deno(
    "eval",
    `import { findOpenBlas as f } from "./lib/linalg/native/openblas.ts"; Deno.exit(Number(!f().use))`,
  )
    .outputSync().success,
);

const THETA = lovaszTheta(randomGraph(new Random(2), 70, 16));
const NO_BLAS = { LMIBENCH_OPENBLAS: "no-such-library.so" };
const RUN = ["--data", "theta.dat-s", "--optimize", "--methods", "interior-point"];

function withTheta(): Scratch {
  const scratch = new Scratch();
  scratch.write("theta.dat-s", writeProblem(THETA, "sdpa").text);
  return scratch;
}

Deno.test("the tests that load OpenBLAS pass", slow(NEEDS_OPENBLAS), async () => {
  const flags = ["--no-check", "--allow-ffi", "--allow-env"];
  const { code, stdout, stderr } = await finished(
    deno("test", ...flags, join("testing", "with_openblas.ts")).spawn(),
  );
  assert.equal(code, 0, stdout + stderr);
});

Deno.test("without the permission, a solve is portable, and one that asks for native kernels is told why", () => {
  assert.equal(solve(THETA, { optimize: true }).kernels, "portable");
  assert.throws(() => solve(THETA, { kernels: "native" }), {
    name: "InputError",
    message: /--allow-ffi/,
  });
  assert.throws(() => solve(THETA, { kernels: "fast" as never }), /portable or native, not fast/);
});

Deno.test(
  "solve takes OpenBLAS and says so, and without it gives the portable bits",
  NEEDS_OPENBLAS,
  async () => {
    using scratch = withTheta();
    const run = (...flags: string[]) => scratch.run("solve", "theta.dat-s", "--optimize", ...flags);
    const answer = async (...flags: string[]) => ({
      ...JSON.parse((await run("--json", ...flags)).stdout),
      seconds: 0,
    });
    scratch.env = { OPENBLAS_NUM_THREADS: "1" };
    assert.match((await run()).stdout, /^ +kernels +native: OpenBLAS .* kernel, 1 thread$/m);
    const portable = await answer("--kernels", "portable");
    assert.deepEqual([portable.status, portable.kernels, portable.blas], [
      "optimal",
      "portable",
      undefined,
    ]);
    scratch.env = NO_BLAS;
    assert.deepEqual(await answer(), portable);
    const { code, stderr } = await run("--kernels", "native");
    assert.equal(code, 2);
    assert.match(stderr, /no native kernels: LMIBENCH_OPENBLAS names .*no-such-library/);
  },
);

Deno.test(
  "bench is portable unless told, records native kernels, and the gate refuses to mix them",
  slow(NEEDS_OPENBLAS),
  async () => {
    using scratch = withTheta();
    // A suite's own solves are held to the same kernels.
    scratch.write(
      "own.ts",
      `import { solve } from "${new URL("../mod.ts", import.meta.url)}";
    export default { name: "own", methods: [{ name: "nested", *iterate() {}, *optimize({ problem }) {
      return { status: "iteration-limit", reason: solve(problem, { optimize: true }).kernels };
    } }] };`,
    );
    const bench = async (out: string, ...flags: string[]) => {
      await scratch.run(
        "bench",
        ...RUN.with(-1, "interior-point,nested"),
        "--with",
        "own.ts",
        "--out",
        out,
        ...flags,
      );
      return {
        rows: scratch.rows(`${out}/results.csv`),
        blas: JSON.parse(scratch.read(`${out}/manifest.json`)).blas,
      };
    };
    const usual = await bench("usual"), native = await bench("native", "--kernels", "native");
    assert.deepEqual([usual.blas, usual.rows[0].kernels, usual.rows[1].note], [
      undefined,
      "",
      "portable",
    ]);
    assert.deepEqual([native.blas.threads, native.rows[0].kernels, native.rows[1].note], [
      1,
      "native",
      "native",
    ]);
    assert.match(scratch.read("native/index.html"), /native: OpenBLAS/);
    assert.match((await scratch.run("rerun", "native", "--out", "again")).stdout, /^Report/m);
    assert.equal(scratch.rows("again/results.csv")[0].kernels, "native");

    await scratch.run(
      "regress",
      ...RUN,
      "--baseline",
      "counts.csv",
      "--history",
      "past.csv",
      "--commit",
      "a",
      "--update",
    );
    for (
      const [command, ...words] of [
        ["compare", "usual", "native"],
        ["regress", ...RUN, "--kernels", "native", "--baseline", "counts.csv"],
        [
          "regress",
          ...RUN,
          "--kernels",
          "native",
          "--update",
          "--history",
          "past.csv",
          "--commit",
          "b",
        ],
      ]
    ) {
      const { code, stderr } = await scratch.run(command, ...words);
      assert.equal(code, 2);
      assert.match(stderr, /of portable kernels and .* of native ones/);
    }
    scratch.env = NO_BLAS;
    await bench("bare");
    assert.equal(scratch.read("bare/results.csv"), scratch.read("usual/results.csv"));
    assert.equal((await scratch.run("bench", ...RUN, "--kernels", "native")).code, 2);
  },
);

Deno.test(
  "a time limit and Ctrl-C end a run within a long native step",
  slow({ ignore: NEEDS_OPENBLAS.ignore || NEEDS_UNIX.ignore }),
  async () => {
    using scratch = new Scratch();
    // Each eigenproblem of this block takes minutes.
    const entries = Array.from(
      { length: 5999 },
      (_, i) => `1 1 ${i + 1} ${i + 2} 1\n0 1 ${i + 1} ${i + 1} ${i % 3 - 1}`,
    );
    scratch.write("long.dat-s", ["1\n1\n6000\n1", ...entries].join("\n"));
    const words = ["long.dat-s", "--method", "admm", "--kernels", "native", "--json"];
    const { status, iterations } = JSON.parse(
      (await scratch.run("solve", ...words, "--time-limit", "4")).stdout,
    );
    assert.deepEqual([status, iterations], ["time-limit", 0]);
    const child = scratch.start("solve", ...words);
    setTimeout(() => child.kill("SIGINT"), 4000);
    assert.equal((await child.output()).signal, "SIGINT");
  },
);
