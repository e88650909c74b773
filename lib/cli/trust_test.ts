import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { NEEDS_UNIX, needsPrograms, ROOT, slow } from "../../testing/needs.ts";

const LMI = `name: "mine", instances: [{ family: "lmi" }]`;

Deno.test(
  "a user's rows run again whatever their step comes from, unless --reuse asks otherwise",
  slow(),
  async () => {
    using scratch = new Scratch();
    scratch.write(
      "mine.ts",
      `import type { Suite } from "lmibench/suite"
    import { steps } from "./imported.ts"
    const { steps: late } = await import("./" + "late.ts")
    const taking = (name, count) => ({ name, *iterate({ start }) { for (let k = count(); k > 0; k--) yield start } })
    const here = import.meta.dirname
    export default { ${LMI}, methods: ["polyak",
      taking("a-file", () => +Deno.readTextFileSync(here + "/steps.txt")), taking("b-env", () => +Deno.env.get("STEPS")),
      taking("c-import", () => late), taking("d-no-semicolons", () => steps),
      { name: "e-helper", protocol: "lines", command: [Deno.execPath(), "run", "{here}/solver.ts", "{file}"] },
    ] } as Suite`,
    );
    scratch.write(
      "solver.ts",
      `import { steps } from "./helper.ts"; for (let k = 0; k < steps; k++) console.log("@x" + " 0".repeat(10));`,
    );
    const run = async (steps: number, changed: string[], ...flags: string[]) => {
      for (const name of changed) scratch.write(`${name}.ts`, `export const steps = ${steps};`);
      scratch.write("steps.txt", scratch.env.STEPS = `${steps}`);
      const { stdout } = await scratch.run("bench", "mine.ts", "--jobs", "1", ...flags);
      return {
        stdout,
        counts: scratch.rows("reports/latest/results.csv").slice(0, 5).map((row) => row.iterations)
          .join(""),
      };
    };
    assert.equal((await run(1, ["imported", "late", "helper"])).counts, "11111");
    const again = await run(2, ["late"]);
    assert.equal(again.counts, "22211");
    assert.match(
      again.stdout,
      /1 row of 6 came from an earlier run.*\n5 rows of your own code ran again.*--reuse/,
    );
    const asked = await run(3, [], "--reuse");
    assert.equal(asked.counts, "22211");
    assert.match(asked.stdout, /Among them: 5 rows of your own code/);
    // A change that can be seen counts even so.
    assert.equal((await run(4, ["imported"], "--reuse")).counts, "44241");
    assert.equal((await run(5, ["helper"], "--reuse")).counts, "55245");
  },
);

Deno.test(
  "history and manifest name the user's commit, and a dirty tree has an entry of its own",
  slow(needsPrograms("git")),
  async () => {
    using scratch = new Scratch();
    const suite = (method: string) =>
      scratch.write("mine.ts", `export default { ${LMI}, methods: ["${method}"] };`);
    suite("polyak");
    await scratch.run("regress", "mine.ts", "--update", "--history", "h.csv", "--commit", "before");
    scratch.shell("git", "init");
    scratch.shell("git", "add", ".");
    scratch.shell("git", "commit", "-m", "first");
    const commit = scratch.shell("git", "rev-parse", "HEAD");
    assert.equal((await scratch.run("regress", "mine.ts", "--history", "h.csv")).stderr, "");
    // The tracked history has changed by now, which is no change of the code.
    await scratch.run("bench", "mine.ts", "--out", "run");
    const manifest = JSON.parse(scratch.read("run/manifest.json"));
    assert.equal(manifest.commit, commit);
    assert.notEqual(manifest.lmibenchCommit, commit);
    assert.ok(scratch.read("run/index.html").includes(commit.slice(0, 12)));

    suite("nesterov");
    assert.match(
      (await scratch.run("regress", "mine.ts", "--history", "h.csv")).stderr,
      /uncommitted changes/,
    );
    assert.deepEqual(scratch.rows("h.csv").map((row) => `${row.commit} ${row.method}`), [
      "before polyak",
      `${commit} polyak`,
      `${commit}-modified nesterov`,
    ]);
  },
);

Deno.test(
  "a commit that is made during a run is not the manifest's",
  needsPrograms("git"),
  async () => {
    using scratch = new Scratch();
    scratch.write(
      "mine.ts",
      `export default { ${LMI}, methods: [{ name: "commits", command: ["git", "-C", "{here}", "commit", "--allow-empty", "-m", "{file}"] }] };`,
    );
    scratch.shell("git", "init");
    scratch.shell("git", "config", "user.name", "test");
    scratch.shell("git", "config", "user.email", "test@example.invalid");
    scratch.shell("git", "add", ".");
    scratch.shell("git", "commit", "-m", "first");
    const first = scratch.shell("git", "rev-parse", "HEAD");
    await scratch.run("bench", "mine.ts", "--out", "run");
    assert.notEqual(scratch.shell("git", "rev-parse", "HEAD"), first);
    assert.equal(JSON.parse(scratch.read("run/manifest.json")).commit, first);
  },
);

Deno.test("the manifest's command runs where the run was made", NEEDS_UNIX, async () => {
  using scratch = new Scratch();
  scratch.write("my suite.ts", `export default { ${LMI}, methods: ["polyak"] };`);
  scratch.mock("lmibench", `exec '${Deno.execPath()}' run -A '${ROOT}/lib/cli/main.ts' "$@"`);
  await scratch.run("bench", "my suite.ts", "--out", "run");
  const { command } = JSON.parse(scratch.read("run/manifest.json")),
    results = scratch.read("run/results.csv");
  Deno.removeSync(scratch.path("run"), { recursive: true });
  scratch.shell("sh", "-c", command);
  assert.equal(scratch.read("run/results.csv"), results);
});

Deno.test(
  "outside the checkout, --update leaves lmibench's own baseline alone",
  slow(),
  async () => {
    using scratch = new Scratch();
    const own = `${ROOT}/suites/baseline.csv`, { mtime } = Deno.statSync(own);
    const { stdout } = await scratch.run("regress", "--update");
    assert.match(stdout, /^Wrote \d+ rows to regression.baseline.csv/);
    assert.deepEqual(Deno.statSync(own).mtime, mtime);
  },
);

Deno.test("a command that tells no iterations has none, and passes the gate on an older 0", async () => {
  using scratch = new Scratch();
  scratch.write(
    "mine.ts",
    `export default { name: "m", instances: [{ family: "lmi" }],
    methods: [{ name: "says-no", command: [Deno.execPath(), "eval", "console.log('infeasible')", "{file}"] }] };`,
  );
  await scratch.run("bench", "mine.ts", "--out", "run");
  assert.equal(scratch.rows("run/results.csv")[0].iterations, "");
  const rows = (iterations: string) =>
    scratch.read("run/results.csv").replace("iteration-limit,,", `feasible,${iterations},`);
  scratch.write("now.csv", rows(""));
  assert.equal(
    (await scratch.run("compare", scratch.write("zero.csv", rows("0")), "now.csv")).code,
    0,
  );
  assert.match(
    (await scratch.run("compare", scratch.write("some.csv", rows("7")), "now.csv")).stdout,
    /iterations no longer reported/,
  );
});

Deno.test("--update takes a baseline that a spreadsheet has saved, but no history", async () => {
  using scratch = new Scratch();
  scratch.write("mine.ts", `export default { ${LMI}, methods: ["polyak"] };`);
  await scratch.run("regress", "mine.ts", "--update", "--history", "h.csv", "--commit", "c");
  const plain = scratch.read("mine.baseline.csv");
  scratch.write(
    "mine.baseline.csv",
    `\ufeff${plain.replace(/[^,\n]+/g, '"$&"').replaceAll(",", ";").replaceAll("\n", "\r\n")}`,
  );
  assert.equal((await scratch.run("regress", "mine.ts", "--update")).code, 0);
  assert.equal(scratch.read("mine.baseline.csv"), plain);
  assert.match(
    (await scratch.run("regress", "mine.ts", "--update", "--baseline", "h.csv")).stderr,
    /not a baseline/,
  );
});

Deno.test(
  "--reuse keeps no row of a program after a change in a module that it imports",
  slow(needsPrograms("python3")),
  async () => {
    using scratch = new Scratch();
    scratch.write("main.py", "from steps import count\nprint('@x 0\\n' * count + '@x 3')");
    scratch.write("p.dat-s", "1\n1\n-1\n1\n0 1 1 1 2\n1 1 1 1 1\n");
    scratch.write(
      "m.ts",
      `export default { name: "m", protocol: "lines", command: ["python3", "-B", "{here}/main.py", "{file}"] };`,
    );
    for (const count of [1, 20]) {
      scratch.write("steps.py", `count = ${count}`);
      await scratch.run("bench", "m.ts", "--data", "p.dat-s", "--reuse");
      assert.equal(+scratch.rows("reports/latest/results.csv")[0].iterations, count + 1);
    }
  },
);
