import { assert } from "../../testing/assert.ts";
import { eventually, finished, Scratch } from "../../testing/cli.ts";
import { needs, NEEDS_UNIX, slow } from "../../testing/needs.ts";
import { exists } from "../bench/store/read_file.ts";
import { findProgram } from "../peers/find_program.ts";

/** `gate` waits on its last instance for as long as a file called hold exists. */
const SUITE = `
  import { step } from "./step.ts";
  const held = () => { try { return Deno.statSync("hold"); } catch { return false; } };
  const gate = { name: "gate", *iterate({ problem, start }) {
    while (problem.variables === 30 && held()) Deno.writeTextFileSync("waiting", "");
    yield start.fill(step);
  } };
  export default { name: "small", methods: ["level-smooth", "nesterov", "rescaled", gate],
    instances: [{ family: "lmi", seed: [1, 2, 3] }, { family: "linear" }] };`;

function prepared() {
  const scratch = new Scratch();
  scratch.write("small.ts", SUITE);
  scratch.write("step.ts", "export const step = 1;");
  return scratch;
}

const tables = (scratch: Scratch, folder: string) =>
  ["results.csv", "traces.csv"].map((name) => scratch.read(`${folder}/${name}`));
const manifest = (scratch: Scratch, folder: string) =>
  JSON.parse(scratch.read(`${folder}/manifest.json`));

let reference: Promise<string[]> | undefined;
function oneWorker() {
  return reference ??= (async () => {
    using scratch = prepared();
    await scratch.run("bench", "small.ts", "--jobs", "1", "--out", "one");
    assert.deepEqual([manifest(scratch, "one").sharedMachine, manifest(scratch, "one").rows], [
      false,
      16,
    ]);
    return tables(scratch, "one");
  })();
}

Deno.test("two workers give the bytes of one, with repeats too", async () => {
  using scratch = prepared();
  await scratch.run("bench", "small.ts", "--jobs", "2", "--repeat", "3", "--out", "two");
  assert.deepEqual(tables(scratch, "two"), await oneWorker());
  assert.equal(manifest(scratch, "two").sharedMachine, true);
  const timed = scratch.rows("two/timings.csv").filter((row) => row.method !== "gate");
  assert.ok(
    timed.every((row) =>
      row.repeats === "3" && +row.solve_seconds_min <= +row.solve_seconds &&
      +row.solve_seconds <= +row.solve_seconds_max
    ),
  );
});

Deno.test("an engine with its optimisers off gives the same bytes", async () => {
  using scratch = prepared();
  scratch.env = { DENO_V8_FLAGS: "--no-opt,--no-maglev,--no-sparkplug,--liftoff-only" };
  await scratch.run("bench", "small.ts", "--out", "plain");
  assert.deepEqual(tables(scratch, "plain"), await oneWorker());
});

Deno.test(
  "merged shards give the same bytes; missing, doubled or mismatched ones are refused",
  slow(),
  async () => {
    using scratch = prepared();
    await Promise.all([
      ...[1, 2, 3].map((i) =>
        scratch.run("bench", "small.ts", "--jobs", "1", "--shard", `${i}/3`, "--out", `s${i}`)
      ),
      scratch.run(
        "bench",
        "small.ts",
        "--jobs",
        "1",
        "--shard",
        "3/3",
        "--tol",
        "1e-5",
        "--out",
        "other",
      ),
    ]);
    assert.equal((await scratch.run("merge", "s3", "s1", "s2", "--out", "all")).code, 0);
    assert.deepEqual(tables(scratch, "all"), await oneWorker());
    assert.match(manifest(scratch, "all").command, / bench small.ts$/);
    const refused = async (folders: string, message: RegExp) => {
      const { code, stderr } = await scratch.run("merge", ...folders.split(" "), "--out", "bad");
      assert.ok(code === 2 && !exists(scratch.path("bad")));
      assert.match(stderr, message);
    };
    await refused("s1 s3", /of 3 shards, these are missing: 2/);
    await refused("s1 s2 s3 s2", /shard 2 is given twice/);
    await refused("s1 s2 other", /other does not match s1/);
    await refused("all", /not a shard/);
    scratch.write("s2/results.csv", scratch.read("s2/results.csv").replace(/.*\n$/, ""));
    await refused("s1 s2 s3", /rows are not the \d+ that the manifest describes/);
  },
);

for (const signal of ["SIGKILL", "SIGINT"] as const) {
  Deno.test(`after ${signal} the same command resumes, and a second run is kept out meanwhile`, {
    ignore: signal === "SIGINT" && Deno.build.os === "windows",
  }, async () => {
    using scratch = prepared();
    const args = ["small.ts", "--jobs", "1", "--out", "run"];
    scratch.write("hold", "");
    const child = scratch.start("bench", ...args);
    await eventually(() => exists(scratch.path("waiting")), "the last row");
    assert.match((await scratch.run("bench", ...args)).stderr, /another run is using this folder/);
    child.kill(signal);
    assert.notEqual((await finished(child)).code, 0);
    assert.ok(!exists(scratch.path("run", "results.csv")));
    Deno.removeSync(scratch.path("hold"));
    assert.match(
      (await scratch.run("bench", ...args)).stdout,
      /1[45] rows of 16 came from an earlier run.*\nAmong them: [23] rows of your own code/,
    );
    assert.deepEqual(tables(scratch, "run"), await oneWorker());
  });
}

Deno.test(
  "a write that fails half-way gets one line, and the run resumes",
  NEEDS_UNIX,
  async () => {
    using scratch = prepared();
    await oneWorker();
    // A limit on the size of files fails a write in the middle, as a full disk does.
    scratch.prefix = ["sh", "-c", 'trap "" XFSZ; ulimit -f 20; exec "$@"', "sh"];
    const { code, stderr } = await scratch.run("bench", "small.ts", "--out", "run");
    assert.equal(code, 2);
    assert.match(stderr, /^error: .*cannot add a row \(the same command will resume\).*\n$/);
    scratch.prefix = [];
    await scratch.run("bench", "small.ts", "--out", "run");
    assert.deepEqual(tables(scratch, "run"), await oneWorker());
    assert.ok(manifest(scratch, "run").reusedRows > 0);
  },
);

Deno.test(
  "reuse follows the content of instances, settings and code, and not names or order",
  slow(),
  async () => {
    using scratch = prepared();
    scratch.write("run/notes.txt", "mine");
    const reused = async (...args: string[]) => {
      await scratch.run("bench", ...args, "--out", "run");
      return manifest(scratch, "run").reusedRows;
    };
    assert.equal(await reused("small.ts"), 0);
    scratch.write("step.ts", "export const step = 2;");
    assert.equal(await reused("small.ts", "--reuse"), 12);
    assert.equal(await reused("small.ts", "--tol", "1e-5"), 0);
    assert.equal(await reused("small.ts", "--fresh"), 0);
    scratch.write(
      "renamed.ts",
      `export default { name: "renamed", methods: ["rescaled", "polyak"], instances: [{ family: "lmi", seed: [4, 2, 1] }] };`,
    );
    assert.equal(await reused("renamed.ts"), 2);
    assert.ok(scratch.rows("run/results.csv").every((row) => row.suite === "renamed"));
    assert.equal(scratch.read("run/notes.txt"), "mine");
  },
);

Deno.test(
  "a Slurm job array and its merge give the same bytes",
  needs(Deno.env.has("SLURM_CONF") && !!findProgram("sbatch")),
  async () => {
    using scratch = prepared();
    const refused = await scratch.run("bench", "small.ts", "--slurm", "2", "--partition", "absent");
    assert.equal(refused.code, 2);
    assert.match(refused.stderr, /sbatch refused the job: .*[Ii]nvalid partition/);
    const { stdout } = await scratch.run(
      "bench",
      "small.ts",
      "--slurm",
      "3",
      "--partition",
      "short",
      "--sbatch=--time=5",
      "--out",
      "on slurm",
    );
    assert.match(stdout, /^Submitted job array \d+ of 3 shards, and job \d+ to merge them/);
    const log = "on slurm/.lmibench/merge.log";
    await eventually(
      () => exists(scratch.path(log)) && /Report:|error/.test(scratch.read(log)),
      "the merge",
    );
    assert.deepEqual(tables(scratch, "on slurm"), await oneWorker());
  },
);

Deno.test("a refused merge job cancels its array, or else names it", NEEDS_UNIX, async () => {
  using scratch = prepared();
  scratch.mock(
    "sbatch",
    'case "$*" in *--array*) echo 4711;; *) echo "job limit reached" >&2; exit 1;; esac',
  );
  scratch.mock("scancel", 'echo "$@" >cancelled');
  const cancelled = await scratch.run("bench", "small.ts", "--slurm", "2");
  assert.deepEqual([cancelled.code, scratch.read("cancelled")], [2, "4711\n"]);
  assert.match(cancelled.stderr, /job limit reached; job array 4711 is cancelled\n$/);
  scratch.mock("scancel", "exit 1");
  assert.match(
    (await scratch.run("bench", "small.ts", "--slurm", "2")).stderr,
    /still queued; end it with scancel 4711/,
  );
});
