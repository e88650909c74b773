import { join } from "node:path";
import { parse } from "yaml";
import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { NEEDS_NUMPY, NEEDS_UNIX, ROOT, slow } from "../../testing/needs.ts";
import { runOf } from "../../testing/runs.ts";
import { exists } from "../bench/store/read_file.ts";
import { filesOfRun } from "../bench/store/run_folder.ts";
import { PERMISSIONS } from "./self_command.ts";
import { keyless, withoutToken } from "./starter/git_address.ts";

const scriptsOf = (yaml: string, job: string): Map<string, string> =>
  new Map(parse(yaml).jobs[job].steps.map(({ name, run }: Record<string, string>) => [name, run]));

/** What runs a script in a folder, with lmibench on the path. */
function shellOf(scratch: Scratch): (folder: string, script: string) => string {
  const main = join(ROOT, "lib/cli/main.ts");
  scratch.mock("lmibench", `exec '${Deno.execPath()}' run ${PERMISSIONS.join(" ")} '${main}' "$@"`);
  return (folder, script) => scratch.shell("bash", "-ec", `cd '${folder}'\n${script}`);
}

Deno.test(
  "from init, the workflow gates, keeps its history on a branch, and builds a site with a Python method",
  slow({ ignore: NEEDS_NUMPY.ignore || NEEDS_UNIX.ignore }),
  async () => {
    using scratch = new Scratch();
    const inside = shellOf(scratch);
    assert.match(
      (await scratch.run("init", "mine", "--python")).stdout,
      /lmibench regress suite.ts --update/,
    );
    // Fewer instances, for a quick test.
    scratch.write(
      "mine/suite.ts",
      scratch.read("mine/suite.ts").replace("[5, 10, 20]", "5").replaceAll(
        "seed: [1, 2]",
        "seed: 1",
      ),
    );
    inside(
      "mine",
      "lmibench regress suite.ts --update; git init -b main; git add .; git commit -m first; git clone --bare . ../remote",
    );

    const scripts = scriptsOf(scratch.read("mine/.github/workflows/benchmark.yml"), "measure");
    const inCi = (folder: string, ...steps: string[]) => {
      inside(
        "mine",
        `git push ../remote main; git clone --depth 1 'file://${
          scratch.path("remote")
        }' ../${folder}`,
      );
      for (const step of steps) inside(folder, scripts.get(step)!);
    };
    inCi("first", "Fetch the history", "Gate", "Keep the history");
    inside("mine", "git commit --allow-empty -m second");
    inCi("second", "Fetch the history", "Gate", "Keep the history", "Build the site");
    const commits = inside("mine", "git rev-list --reverse main").split("\n");
    assert.deepEqual([
      ...new Set(scratch.rows("second/site/history.csv").map(({ commit }) => commit)),
    ], commits);
    assert.equal(
      inside("remote", "git show lmibench-history:history.csv"),
      scratch.read("second/site/history.csv").trim(),
    );
    const index = scratch.read("second/site/index.html");
    assert.match(index, /Iteration counts over commits[^]*my-python/);
    for (const [, link] of index.matchAll(/<a href="([^"]+)"/g)) {
      assert.ok(
        exists(scratch.path("second/site", link)),
        link,
      );
    }
    assert.ok(
      scratch.rows("second/site/main/results.csv").some((row) =>
        row.method === "my-python" && row.bound_check === "holds"
      ),
    );

    scratch.write(
      "mine/method.py",
      scratch.read("mine/method.py").replace("slope / norm**2", "0.8 * slope / norm**2"),
    );
    inside("mine", "git commit -am worse");
    assert.throws(() => inCi("third", "Fetch the history", "Gate"), /my-python +more iterations/);
  },
);

Deno.test(
  "init --optimize starts optimisers that solve its files to every tolerance",
  slow(NEEDS_NUMPY),
  async () => {
    using scratch = new Scratch();
    await scratch.run("init", "mine", "--optimize", "--python");
    const { code, stderr } = await scratch.run("bench", "mine/suite.ts", "--out", "run");
    assert.deepEqual([code, stderr], [0, ""]);
    assert.deepEqual(
      scratch.rows("run/results.csv").map(({ status }) => status),
      Array(3 * 5 * 3).fill("optimal"),
    );
  },
);

Deno.test(
  "benchmarks in subfolders get workflows at the root, with histories of their own",
  slow(NEEDS_UNIX),
  async () => {
    using scratch = new Scratch();
    const inside = shellOf(scratch), folders = ["a/b", "a_b c"];
    inside(".", "git init -b main repo");
    for (const folder of folders) {
      await scratch.run("init", `repo/${folder}`, "--optimize");
      inside(`repo/${folder}`, "rm problems/theta-p*; lmibench regress suite.ts --update");
    }
    inside(
      "repo",
      "git add .; git commit -m first; git clone --bare . ../remote; git clone ../remote ../ci",
    );
    const texts = inside("ci", "ls .github/workflows").split("\n").map((name) =>
      scratch.read(`ci/.github/workflows/${name}`)
    );
    const places = texts.map((text) => {
      const { measure, publish } = parse(text).jobs,
        folder = measure.defaults.run["working-directory"];
      const scripts = scriptsOf(text, "measure");
      assert.match(scripts.get("Install the other solvers")!, /install -y coinor-csdp sdpa dsdp/);
      for (
        const step of ["Fetch the public files", "Fetch the history", "Gate", "Keep the history"]
      ) {
        inside(`ci/${folder}`, scripts.get(step)!);
      }
      return [folder, measure.steps.at(-1).with.path, publish !== undefined];
    });
    assert.deepEqual(places.sort(), [["a/b", "a/b/site", true], ["a_b c", "a_b c/site", false]]);
    const branches = inside("remote", "git branch --list 'lmibench-history*'").split(/\s+/);
    assert.deepEqual(
      branches.map((branch) =>
        inside("remote", `git show ${branch}:history.csv | cut -d, -f3 | uniq`)
      ).sort(),
      ["suite\na_b c", "suite\nb"],
    );
  },
);

Deno.test("a folder that its repository ignores gets a workflow of its own", async () => {
  using scratch = new Scratch();
  scratch.shell("git", "init");
  scratch.write(".gitignore", "/own\n");
  await scratch.run("init", "own", "--from", "git@example.invalid:a/b.git");
  assert.match(
    scratch.read("own/.github/workflows/benchmark.yml"),
    /git clone https:..example.invalid.a.b.git /,
  );
});

Deno.test("every SSH form of an address becomes HTTPS, and other addresses stay", () => {
  for (
    const address of [
      "git@github.com:a/b.git",
      "github.com:/a/b.git",
      "org-1@github.com-work:a/b.git",
      "[git@github.com:22]:a/b.git",
      "git@[github.com:22]:a/b.git",
      "ssh://github.com/a/b.git",
      "ssh://git@ssh.github.com:443/a/b.git",
      "git+ssh://git@github.com/a/b.git",
      "ssh+git://git@github.com:22/a/b.git",
      withoutToken("https://me:t@ken@github.com/a/b.git"),
    ]
  ) assert.equal(keyless(address), "https://github.com/a/b.git", address);
  for (
    const address of [
      "https://me@host.org:8/a",
      "file:///a:b",
      "./a:b",
      "C:\\a",
      "git://host.org/a",
    ]
  ) {
    assert.equal(keyless(address), address);
  }
  assert.equal(keyless("work:a/b.git"), undefined);
});

Deno.test("lmibench's own workflow keeps its history in the same way", async () => {
  using scratch = new Scratch();
  await scratch.run("init");
  const text = Deno.readTextFileSync(join(ROOT, ".github/workflows/checks.yml"));
  const [own, starter] = [
    scriptsOf(text, "history"),
    scriptsOf(scratch.read(".github/workflows/benchmark.yml"), "measure"),
  ];
  for (const step of ["Fetch the history", "Keep the history"]) {
    assert.equal(own.get(step)!.trim(), starter.get(step)!.trim());
  }
  assert.doesNotMatch(text, /actions\/cache/);
});

Deno.test("init overwrites nothing, and adds to a .gitignore", async () => {
  using scratch = new Scratch();
  scratch.write("a/method.ts", "mine");
  const { code, stderr } = await scratch.run("init", "a");
  assert.deepEqual([code, scratch.read("a/method.ts"), exists(scratch.path("a/suite.ts"))], [
    2,
    "mine",
    false,
  ], stderr);
  scratch.write("b/.gitignore", "/site\n*.log");
  await scratch.run("init", "b");
  assert.match(scratch.read("b/.gitignore"), /^\/site\n\*\.log\n(\/(?!site).*\n)+$/);
});

Deno.test("a site drops the pages of runs that are gone, and touches no other file", async () => {
  using scratch = new Scratch();
  for (const run of ["a b", "c"]) {
    for (const [name, text] of filesOfRun(runOf([{}]), "")) {
      scratch.write(`runs/${run}/${name}`, text);
    }
  }
  await scratch.run("site", "runs");
  assert.match(
    scratch.read("site/index.html"),
    /href="a%20b\/index.html"[^]*href="c\/results.csv"/,
  );
  scratch.write("site/c/notes.txt", "mine");
  await scratch.run("site", "runs/a b");
  assert.deepEqual(Array.from(Deno.readDirSync(scratch.path("site/c")), ({ name }) => name), [
    "notes.txt",
  ]);
  assert.match(
    (await scratch.run("site", "runs", "--out", "runs")).stderr,
    /is not from an earlier site/,
  );
  assert.match((await scratch.run("site", "site/c")).stderr, /is no run and holds none/);
});
