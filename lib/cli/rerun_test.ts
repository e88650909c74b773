import { cpSync, globSync } from "node:fs";
import { join, relative } from "node:path";
import { assert } from "../../testing/assert.ts";
import { type Finished, Scratch } from "../../testing/cli.ts";
import { dataPath, NEEDS_DATA, needsPrograms, ROOT, slow } from "../../testing/needs.ts";
import { exists } from "../bench/store/read_file.ts";
import { readRun } from "../bench/store/run_folder.ts";
import { isFile } from "../peers/find_program.ts";

/** The least x with x ≥ bound. */
const problem = (bound: number): string => `1\n1\n1\n1\n0 1 1 1 ${bound}\n1 1 1 1 1\n`;

const suite = (name: string, methods = '"polyak"', more = ""): string =>
  `${more}\nexport default { name: "${name}", instances: [{ family: "lmi", seed: [1, 2] }], methods: [${methods}] };`;

/** Gradient descent that claims a rate that it does not have. */
const BOASTER = `{
  name: "boaster", needs: ["operatorNorm"],
  guarantee: () => ({ theorem: "false", over: "run", bound: ({ t, f0 }) => f0 * 1e-3 ** t }),
  *iterate({ start: x, oracle, constants: { operatorNorm } }) {
    for (const g = x.slice();; yield x) {
      oracle.evaluate(x, g);
      x.forEach((v, i) => x[i] = v - g[i] / (2 * operatorNorm ** 2));
    }
  },
}`;

function assertExit({ code, stdout, stderr }: Finished, expected: number, said: RegExp): void {
  assert.equal(code, expected, stdout + stderr);
  assert.match(stdout + stderr, said);
}

/** Every file under a folder, with its text. */
function filesIn(folder: string): Map<string, string> {
  const names = globSync("**", { cwd: folder }).filter((name) => isFile(join(folder, name)));
  return new Map(names.sort().map((name) => [name, Deno.readTextFileSync(join(folder, name))]));
}

function assertNoPath(folder: string, scratch: Scratch, others = [ROOT]): void {
  const ownName = scratch.folder.split(" ").at(-1)!, files = filesIn(folder);
  assert.ok(files.size > 4);
  for (const name of globSync("*/.lmibench/*", { cwd: folder })) {
    files.set(name, Deno.readTextFileSync(join(folder, name)));
  }
  for (const [name, text] of files) {
    for (const path of [ownName, ...others]) {
      assert.ok(!(name + text).includes(path), `${name}: ${path}`);
    }
  }
}

function edit(scratch: Scratch, name: string, from: string | RegExp, to: string): () => void {
  const text = scratch.read(name), edited = text.replace(from, to);
  assert.notEqual(edited, text);
  scratch.write(name, edited);
  return () => void scratch.write(name, text);
}

Deno.test(
  "a site is repeated from its copy once the author's files are gone, and shows no path of theirs",
  slow(needsPrograms("python3")),
  async () => {
    using referee = new Scratch();
    {
      using author = new Scratch();
      author.write("common/boaster.ts", `import "lmibench";\nexport default ${BOASTER};`);
      author.write("paper/answer.py", "X = 5");
      author.write("paper/main.py", "from answer import X\nprint(X)");
      author.write("paper/lost.py", "open(__file__ + '.missing')");
      author.write("paper/own/p.dat-s", problem(1));
      author.write("paper/own/optima.csv", "name,optimum\np,5\n");
      author.write("paper/torn.dat-s", "1\n");
      author.write("paper/own/diary.txt", "Dear diary");
      Deno.chmodSync(author.write("paper/run.sh", "#!/bin/sh\necho 5"), 0o755);
      author.write(
        "paper/suite.ts",
        `export default { name: "files", files: ["own/*", "torn.dat-s"], methods: [
          { name: "python", command: ["python3", "{here}/main.py", "{file}"] },
          { name: "lost", command: ["python3", "{here}/lost.py", "{file}"] },
          { name: "script", command: [import.meta.dirname + "/run.sh", "{file}"] },
          { name: "gives-up", *iterate() { return { status: "iteration-limit", reason: import.meta.url }; } },
          { name: "throws", *iterate() { Deno.readFileSync(import.meta.dirname + "/none"); } }] };`,
      );
      author.write(
        "paper/false.ts",
        suite("false", "boaster", 'import boaster from "../common/boaster.ts";'),
      );
      const out = (name: string): string[] => ["--out", author.path("runs", name)];
      assertExit(
        await author.run("bench", author.path("paper/suite.ts"), ...out("files")),
        2,
        /Kept in .*: the source of answer.py, .* the data of own\/optima.csv and own\/p.dat-s\./,
      );
      assertExit(await author.run("bench", "paper/false.ts", ...out("false")), 1, /violation/);
      assertExit(await author.run("site", "runs"), 0, /files: Kept in site.files.kept/);
      for (const folder of ["runs", "site"]) assertNoPath(author.path(folder), author);
      for (const [name, text] of filesIn(author.path("site"))) referee.write(`copy/${name}`, text);
    }
    assert.match(referee.read("copy/files/results.csv"), /lost.py.missing/);
    assert.match(referee.read("copy/files/index.html"), /href="kept\/source\/answer.py"/);
    const before = filesIn(referee.path("copy"));
    assert.ok(![...before.values()].some((text) => text.includes("Dear diary")));
    assertExit(
      await referee.run("rerun", "copy"),
      0,
      /caught again in 2 rows.\ncopy.false is the same: 2 rows[^]*copy.files is the same: 5 rows/,
    );
    assert.deepEqual(filesIn(referee.path("copy")), before);
    assert.equal(referee.read("reruns/files/results.csv"), before.get("files/results.csv"));
    assertNoPath(referee.path("reruns"), referee);
    assertExit(await referee.run("rerun", "reruns/files", "--out", "third"), 0, /is the same/);
  },
);

Deno.test(
  "other counts exit with 1, and a changed, missing or outlying file with 2",
  slow(),
  async () => {
    using scratch = new Scratch();
    scratch.write("s.ts", suite("s"));
    await scratch.run("bench", "s.ts", "--out", "run");
    const rerun = (...args: string[]): Promise<Finished> => scratch.run("rerun", "run", ...args);
    const [{ iterations }] = scratch.rows("run/results.csv");
    let undo = edit(
      scratch,
      "run/results.csv",
      `feasible,${iterations},`,
      `feasible,${+iterations + 1},`,
    );
    assertExit(await rerun(), 1, /iterations +\d+ +\d+\n[^]*differs in 1 of 2 rows/);
    assertExit(await rerun("--threshold", "50%"), 0, /within 50%/);
    undo();
    assertExit(await rerun("--out", "run"), 2, /would overwrite run/);
    for (const path of ["../../s.ts", scratch.path("s.ts"), "source/../../../s.ts"]) {
      undo = edit(scratch, "run/manifest.json", '"source/s.ts"', JSON.stringify(path));
      assertExit(await rerun(), 2, /manifest.json:\d+: .*leads outside the folder/);
      undo();
    }
    edit(scratch, "run/kept/source/s.ts", /^/, 'Deno.writeTextFileSync("ran", "");');
    assertExit(await rerun(), 2, /s.ts: it has changed since the run/);
    assertExit(await scratch.run("site", "run"), 2, /s.ts: it has changed since the run/);
    Deno.removeSync(scratch.path("run/kept/source/s.ts"));
    assertExit(await rerun(), 2, /lacks 1 file: get source\/s.ts \(kept, but gone/);
    Deno.symlinkSync(scratch.path("s.ts"), scratch.path("run/kept/source/s.ts"));
    assertExit(await rerun(), 2, /a link that leads outside/);
  },
);

Deno.test("private data is found by its hash, under any name", slow(), async () => {
  using scratch = new Scratch();
  for (const k of [1, 2]) scratch.write(`set/p${k}.dat-s`, problem(k));
  const flags = ["--optimize", "--methods", "admm", "--tol", "1e-2,1e-4", "--out", "run"];
  assertExit(
    await scratch.run("bench", "--data", "set/p*", "--private", "set/p2.dat-s", ...flags),
    0,
    /as private: set\/p2.dat-s/,
  );
  assertExit(await scratch.run("site", "run", "--no-data"), 0, /private: set\/p1.dat-s and set/);
  assert.ok(!exists(scratch.path("site/run/kept")));
  Deno.removeSync(scratch.path("set"), { recursive: true });
  scratch.write("sent/p2.dat-s", problem(3));
  assertExit(await scratch.run("rerun", "run", "--data", "sent"), 2, /p2.dat-s \(private; SHA/);
  scratch.write("sent/inner/renamed", problem(2));
  assertExit(await scratch.run("rerun", "run", "--data", "sent"), 0, /is the same: 4 rows/);
});

Deno.test(
  "a public file is named by its origin, and rerun says how to get it",
  slow(NEEDS_DATA),
  async () => {
    using scratch = new Scratch();
    cpSync(dataPath("sdplib", "truss1.dat-s"), scratch.path("paper/data/sdplib/truss1.dat-s"));
    scratch.write(
      "paper/s.ts",
      'export default { name: "s", files: ["sdplib:truss1"], methods: ["auto"] };',
    );
    await scratch.run("bench", "paper/s.ts", "--out", "runs/beside");
    scratch.env.LMIBENCH_PUBLIC_DATA = scratch.path("paper/data");
    await scratch.run(
      "bench",
      "paper/s.ts",
      "--data",
      "sdplib:truss1",
      "--methods",
      "auto",
      "--out",
      "runs/apart",
    );
    delete scratch.env.LMIBENCH_PUBLIC_DATA;
    assert.match(scratch.read("runs/beside/index.html"), /href="https:[^"]*truss1.dat-s">sdplib/);
    assert.ok([...filesIn(scratch.path("runs")).keys()].every((name) => !name.includes("truss1")));
    assertExit(await scratch.run("rerun", "runs"), 2, /lmibench public-data sdplib:truss1.dat-s\n/);
    assertExit(
      await scratch.run("rerun", "runs", "--data", "paper"),
      0,
      /2 rows comp[^]*1 row comp/,
    );
  },
);

Deno.test(
  "merged shards of a built-in suite with a lent method are repeated, and so is one shard",
  slow(),
  async () => {
    using scratch = new Scratch();
    const library = relative(scratch.folder, join(ROOT, "lib/mod.ts"));
    scratch.write(
      "m.ts",
      `import { solve } from "${library}";\nsolve.name;\nexport default ${BOASTER};`,
    );
    const flags = ["--with", "m.ts", "--methods", "boaster,polyak", "--max-iterations", "9"];
    for (const k of [1, 2]) {
      await scratch.run(
        "bench",
        ...flags,
        "--shard",
        `${k}/2`,
        "--out",
        `s${k}`,
      );
    }
    assertExit(
      await scratch.run("merge", "s1", "s2", "--out", "all"),
      1,
      /the source of \S*m.ts\./,
    );
    Deno.removeSync(scratch.path("m.ts"));
    // The source itself spells out the way to lmibench.
    assertNoPath(scratch.path("all"), scratch, []);
    const { rows } = readRun(scratch.path("all")).manifest;
    assertExit(await scratch.run("rerun", "all"), 0, new RegExp(`is the same: ${rows} rows`));
    assertExit(await scratch.run("rerun", "s2"), 0, new RegExp(`is the same: ${rows / 2} rows`));
  },
);

Deno.test("a run of 0.2.0 is told what it lacks, and its site has none of its paths", async () => {
  using scratch = new Scratch();
  cpSync(join(ROOT, "testing/releases/0.2.0/testdata/python"), scratch.path("old"), {
    recursive: true,
  });
  const command = `deno run file://${ROOT}lib/cli/main.ts bench '${scratch.path("s.ts")}'`;
  edit(scratch, "old/manifest.json", /lmibench bench \S+/, command);
  edit(
    scratch,
    "old/manifest.json",
    /Gradient steps[^"]*/,
    `the command ${scratch.path("solver")}`,
  );
  assertExit(await scratch.run("rerun", "old"), 2, /lmibench 0.2.0, and lacks its sources/);
  assertExit(await scratch.run("site", "old"), 0, /rerun cannot repeat it/);
  assertNoPath(scratch.path("site"), scratch);
});

Deno.test(
  "another suite's run is kept whole inside its folder, and nothing of it mixes in",
  slow(),
  async () => {
    using scratch = new Scratch();
    scratch.write("a.ts", suite("a", BOASTER));
    scratch.write("b.ts", suite("b", '"polyak"', `// ${scratch.path("notes.txt")}`));
    await scratch.run("bench", "a.ts", "--out", "runs/x");
    const first = filesIn(scratch.path("runs/x"));
    scratch.write("runs/x/violations/mine.txt", "");
    const { stdout, stderr } = await scratch.run("bench", "b.ts", "--out", "runs/x");
    assert.match(stderr, /^warning: b.ts:1: it holds the absolute path/);
    const [, earlier] = /held a run with another suite. That is now in (.*)/.exec(stdout)!;
    assert.deepEqual(filesIn(scratch.path(earlier)), first);
    assert.deepEqual(
      [...filesIn(scratch.path("runs/x")).keys()].filter((name) => /^(kept|violations)/.test(name)),
      ["kept/README.txt", "kept/source/b.ts", "violations/mine.txt"],
    );
    assertExit(await scratch.run("rerun", earlier), 0, /caught again/);
    assert.doesNotMatch(
      (await scratch.run("bench", "b.ts", "--out", "runs/x")).stdout,
      /held a run/,
    );
    assertExit(await scratch.run("site", "runs"), 0, /Site of 1 run/);
    for (const file of ["a.ts", "b.ts"]) await scratch.run("bench", file);
    assert.ok(
      !["earlier", "violations"].some((name) => exists(scratch.path("reports/latest", name))),
    );
    scratch.write("other/kept/mine.txt", "");
    assertExit(
      await scratch.run("bench", "b.ts", "--out", "other"),
      2,
      /kept is not from lmibench/,
    );
  },
);
