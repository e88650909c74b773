import { assert } from "../../testing/assert.ts";
import { eventually, finished, Scratch } from "../../testing/cli.ts";
import { NEEDS_UNIX, slow } from "../../testing/needs.ts";
import { exists } from "../bench/store/read_file.ts";
import { RunFolder } from "../bench/store/run_folder.ts";
import { RowWatch } from "./row_watch.ts";

const suiteOf = (methods: string, more = "") =>
  `export default { name: "s", instances: [{ family: "lmi" }], ${more} methods: [${methods}] };`;
const outcomes = (scratch: Scratch) =>
  scratch.rows("reports/latest/results.csv").map((row) =>
    `${row.method} ${row.status} ${row.note}`.trim()
  );

function withOwnTemporaryFolder() {
  const scratch = new Scratch();
  Deno.mkdirSync(scratch.env.TMPDIR = scratch.path("tmp"));
  return scratch;
}

/** The script of a solver that starts a process of its own, and never ends. */
const lingering = (scratch: Scratch) =>
  `sleep 300 & echo $$ $! >'${scratch.path("ids")}.part'; mv '${scratch.path("ids")}.part' '${
    scratch.path("ids")
  }'; wait`;

async function assertNothingLeft(scratch: Scratch) {
  const states = () =>
    scratch.shell(
      "sh",
      "-c",
      `ps -o stat= -p ${scratch.read("ids").trim().replace(" ", ",")} | grep -v Z; true`,
    );
  await eventually(
    () => states() === "" && [...Deno.readDirSync(scratch.path("tmp"))].length === 0,
    "all to be gone",
  );
}

Deno.test("a method that fills the heap, or whose process dies, costs one row", async () => {
  using scratch = new Scratch();
  scratch.env = { DENO_V8_FLAGS: "--max-old-space-size=200" };
  scratch.write(
    "s.ts",
    suiteOf(`
    { name: "a-greedy", *iterate() { for (const kept = [];;) kept.push(new Array(1e5).fill(1.5)); } },
    { name: "b-killed", *iterate() { Deno.kill(Deno.pid, "SIGKILL"); while (true); } },
    { name: "c-chatty", *iterate() { console.error("its own words"); } }, "nesterov"`),
  );
  const { code, stderr } = await scratch.run("bench", "s.ts", "--jobs", "1");
  assert.equal(code, 0);
  assert.match(
    outcomes(scratch).join("|"),
    /^a-greedy error it ran out of memory\|b-killed error its process .*\|nesterov feasible$/,
  );
  assert.match(stderr, /^(error: .*\n){2}its own words\n$/);
});

Deno.test(
  "a command that floods its output costs one row, with no time limit",
  NEEDS_UNIX,
  async () => {
    using scratch = withOwnTemporaryFolder();
    const flood = `command: ["sh", "-c", "yes $(printf %0999d 1)", "{file}"]`;
    scratch.write(
      "s.ts",
      suiteOf(`{ name: "a", ${flood} }, { name: "b", ${flood}, protocol: "lines" }, "nesterov"`),
    );
    await scratch.run("bench", "s.ts");
    assert.deepEqual(outcomes(scratch), [
      "a error it printed over 100 MB",
      "b error it printed over 100 MB with no iterate",
      "nesterov feasible",
    ]);
    assert.deepEqual([...Deno.readDirSync(scratch.path("tmp"))], []);
  },
);

for (const [signal, code] of [["SIGINT", 130], ["SIGTERM", 143], ["SIGKILL", 137]] as const) {
  Deno.test(
    `${signal} leaves no command running, and no temporary folder`,
    NEEDS_UNIX,
    async () => {
      using scratch = withOwnTemporaryFolder();
      scratch.mock("slow", lingering(scratch));
      scratch.write(
        "s.ts",
        suiteOf(`{ name: "slow", command: ["slow", "{file}"] }`, "timeLimit: 200,"),
      );
      const child = scratch.start("bench", "s.ts");
      await eventually(() => exists(scratch.path("ids")), "the command");
      child.kill(signal);
      const ended = await finished(child);
      assert.equal(ended.code, code);
      if (signal !== "SIGKILL") {
        assert.match(ended.stderr, /^interrupted: at lmi-seed1, slow; the same command resumes/);
      }
      await assertNothingLeft(scratch);
    },
  );
}

Deno.test("what a command started ends with it at the time limit", NEEDS_UNIX, async () => {
  using scratch = withOwnTemporaryFolder();
  scratch.mock("slow", lingering(scratch));
  scratch.mock(
    "look",
    `ps -o stat= -p "$(cut -d' ' -f2 '${scratch.path("ids")}')" | grep -qv Z || echo infeasible`,
  );
  scratch.write(
    "s.ts",
    suiteOf(
      `{ name: "a", command: ["slow", "{file}"] }, { name: "b", command: ["look", "{file}"] }`,
      "timeLimit: 1,",
    ),
  );
  await scratch.run("bench", "s.ts", "--jobs", "1");
  assert.match(
    outcomes(scratch).join("|"),
    /^a time-limit\|b iteration-limit it reports infeasibility/,
  );
});

Deno.test("solve leaves no peer running, after SIGTERM or its time limit", NEEDS_UNIX, async () => {
  using scratch = withOwnTemporaryFolder();
  scratch.mock("csdp", lingering(scratch));
  scratch.write("p.dat-s", "1\n1\n2\n1\n1 1 1 1 1\n1 1 1 2 1\n");
  const child = scratch.start("solve", "p.dat-s", "--method", "csdp");
  await eventually(() => exists(scratch.path("ids")), "the peer");
  child.kill("SIGTERM");
  assert.equal((await finished(child)).code, 143);
  await assertNothingLeft(scratch);
  assert.match(
    (await scratch.run("solve", "p.dat-s", "--method", "csdp", "--time-limit", "0.5")).stdout,
    /^time-limit/,
  );
  await assertNothingLeft(scratch);
});

Deno.test(
  "threads give the same rows, and stand in where a process cannot load the suite",
  slow(),
  async () => {
    using scratch = new Scratch();
    scratch.write(
      "s.ts",
      `if (Deno.args[0] === "worker") throw new Error("no import map here");
    ${suiteOf(`{ name: "a-spins", *iterate() { while (true); } }, "polyak"`, "timeLimit: 1,")}`,
    );
    for (const flags of [["--threads"], []]) {
      const { stderr } = await scratch.run("bench", "s.ts", "--fresh", ...flags);
      assert.match(
        stderr,
        flags.length > 0 ? /^$/ : /^warning: rows run in threads.*no import map here/,
      );
      assert.match(outcomes(scratch).join("|"), /^a-spins time-limit.*\|polyak feasible$/);
    }
  },
);

Deno.test("a row that takes long is named, at growing intervals", () => {
  let now = 0;
  const told: string[] = [];
  using watch = new RowWatch(() => now, (label, message) => told.push(`${label}: ${message}`));
  watch.update(0, 3, ["p, slow"]);
  now = 15;
  watch.update(1, 3, ["p, slow", "q, quick"]);
  for (; now < 30; now++) watch.tick();
  watch.update(2, 3, ["p, slow"]);
  for (; now < 100; now++) watch.tick();
  assert.deepEqual(told, [
    "waiting: p, slow has run for 20 s",
    "waiting: p, slow has run for 60 s",
  ]);
});

Deno.test("a file system without locks gets a warning, and the run goes on", () => {
  using scratch = new Scratch();
  const { prototype } = Deno.FsFile, { tryLockSync } = prototype, warnings: string[] = [];
  prototype.tryLockSync = () => {
    throw new Error("No locks available (os error 37)");
  };
  try {
    using folder = new RunFolder(scratch.path("run"), (message) => warnings.push(message));
    assert.equal(folder.begin("plan"), folder.begin("plan"));
  } finally {
    prototype.tryLockSync = tryLockSync;
  }
  assert.match(warnings.join(), /run: cannot lock it: No locks available; see that no other run/);
});
