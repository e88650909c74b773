import { assert } from "../../../testing/assert.ts";
import { Scratch } from "../../../testing/cli.ts";
import { NEEDS_UNIX } from "../../../testing/needs.ts";
import { planned } from "../../../testing/suite_file.ts";
import { SUITES } from "../../../suites/mod.ts";
import { sha256 } from "../hash.ts";
import type { Request } from "./request.ts";
import { type Keeping, takeInputs, type Taken } from "./take_inputs.ts";

const PROBLEM = "1\n1\n1\n1\n0 1 1 1 1\n1 1 1 1 1\n";

function prepared(files: Record<string, string>): Scratch {
  const scratch = new Scratch();
  for (const [name, text] of Object.entries(files)) scratch.write(name, text);
  return scratch;
}

const running = (...commands: string[][]): string =>
  `export default { name: "s", instances: [{ family: "lmi" }], methods: ${
    JSON.stringify(
      commands.map((command, k) => ({ name: `m${k}`, command: [...command, "{file}"] })),
    )
  } };`;

async function taken(asked: Partial<Request>, keeping: Partial<Keeping> = {}): Promise<Taken> {
  const request = { suites: [], data: [], builtIn: SUITES, ...asked };
  const limits = { keep: [], private: [], mostBytes: 1e6, ...keeping };
  return takeInputs(request, await planned(request), limits);
}

const pathsOf = ({ copies }: Taken): string[] => [...copies.keys()].sort();

Deno.test("a suite's imports keep their places, and what is only in a comment or nearby is left", async () => {
  using scratch = prepared({
    "paper/suite.ts": `import "../common/a.ts"; // import "./old.ts";
      /* import "./old.ts"; */ const url = "http://x"; await import("./b.js");
      new URL("plant.json", import.meta.url); ${running(["sh"])}`,
    "common/a.ts": 'export * from "../paper/b.js";',
    "paper/b.js": "export {};",
    "paper/plant.json": "1",
    "paper/old.ts": "",
    "far/away/lent.ts": running(["sh"]).replace("m0", "lent"),
  });
  const suites = [scratch.path("paper/suite.ts")];
  assert.deepEqual(
    pathsOf(await taken({ suites })),
    ["common/a.ts", "paper/b.js", "paper/plant.json", "paper/suite.ts"].map((p) => `source/${p}`),
  );
  const { request } = (await taken({
    suites: [scratch.write("other/s.ts", running(["sh"]))],
    lenders: [scratch.path("far/away/lent.ts")],
  })).inputs;
  assert.deepEqual([request.suites, request.lenders], [["source/s.ts"], ["source2/lent.ts"]]);
});

Deno.test("a Python program's own modules are found, however it imports them", async () => {
  const modules = {
    "p/main.py": `"""import unused"""
import os, sys, first as f  # import unused
from pkg.inner import (
    deep,
    a_function,
)
ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tools"))
if True: import tool\r\n`,
    "p/first.py": "import main",
    "p/pkg/__init__.py": "",
    "p/pkg/inner/deep.py": "from .. import sibling\nfrom .near import x",
    "p/pkg/inner/near.py": "",
    "p/pkg/sibling.py": "",
    "tools/tool.py": "",
    "p/app/__main__.py": "",
    "p/my conf.json": "",
    "p/line.jl": 'include("part.jl")',
    "p/part.jl": "",
    "p/suite.ts": running(
      ["python3", "{here}/main.py", "--config={here}/my conf.json"],
      ["env", "PYTHONPATH={here}", "python3", "-m", "app"],
      ["sh", "-c", "julia {here}/line.jl $0"],
    ),
  };
  using scratch = prepared({ ...modules, "p/unused.py": "", "p/pkg/unused.py": "" });
  assert.deepEqual(
    pathsOf(await taken({ suites: [scratch.path("p/suite.ts")] })),
    Object.keys(modules).map((path) => `source/${path}`).sort(),
  );
});

Deno.test(
  "secrets, installed programs and files from elsewhere are not swept up",
  NEEDS_UNIX,
  async () => {
    using elsewhere = prepared({ "settings.txt": "" });
    using scratch = prepared({
      ".env": "",
      "solver.lic": "",
      "plain.txt": "-----BEGIN OPENSSH PRIVATE KEY-----",
      "env/pyvenv.cfg": "",
      "more/table.txt": "",
      "more/credentials.json": "",
      "more/__pycache__/m.pyc": "",
      "suite.ts": running(
        ["/bin/sh", "{here}", "{here}/.env", "{here}/solver.lic", "{here}/plain.txt"],
        ["{here}/env/bin/python", elsewhere.path("settings.txt")],
        ["./linked"],
      ),
    });
    Deno.chmodSync(scratch.write("env/bin/python", "#!/bin/sh"), 0o755);
    Deno.symlinkSync("/bin/sh", scratch.path("linked"));
    const suites = [scratch.path("suite.ts")], found = await taken({ suites });
    assert.deepEqual(pathsOf(found), ["source/suite.ts"]);
    assert.deepEqual(found.inputs.withheld, [
      "source/.env",
      "source/solver.lic",
      "source/plain.txt",
    ]);
    assert.deepEqual(found.inputs.programs, ["source/env/bin/python", "source/linked"]);
    assert.match(found.warnings.at(-1)!, /settings.txt is named by an absolute path/);
    assert.deepEqual(
      pathsOf(await taken({ suites }, { keep: [scratch.path("more"), scratch.path("plain.txt")] })),
      ["source/more/table.txt", "source/plain.txt", "source/suite.ts"],
    );
  },
);

Deno.test("data is kept with its optima and solutions, unless it is private or over the limit", async () => {
  const large = `${"* comment\n".repeat(100)}${PROBLEM}`;
  using scratch = prepared({
    "set/a.dat-s": PROBLEM,
    "set/a.sol": "1\n",
    "set/b.dat-s": `* mine\n${PROBLEM}`,
    "set/c.dat-s": large,
    "set/optima.csv": "name,optimum\na,1\n",
    "set/README.md": "",
  });
  const request = { data: [scratch.path("set")], task: "optimize" } as const;
  const found = await taken(request, { private: [scratch.path("set/b.dat-s")], mostBytes: 500 });
  assert.deepEqual(pathsOf(found), ["data/set/a.dat-s", "data/set/a.sol", "data/set/optima.csv"]);
  assert.deepEqual(
    found.inputs.files.flatMap(({ omitted, sha256 }) => omitted ? [[omitted, sha256]] : []),
    [["private", sha256(`* mine\n${PROBLEM}`)], ["large", sha256(large)]],
  );
  await assert.rejects(taken(request, { private: [scratch.path("sett")] }), /uses no such file/);
});

Deno.test(
  "a suite that climbs to the root still keeps nothing of the system's",
  NEEDS_UNIX,
  async () => {
    const command = ["/bin/sh", Deno.execPath(), "/etc/os-release"];
    using scratch = prepared({ "suite.ts": `"${"../".repeat(9)}";${running(command)}` });
    const found = await taken({ suites: [scratch.path("suite.ts")] });
    assert.deepEqual([found.inputs.files.map(({ path }) => path), found.warnings], [[
      "source/suite.ts",
    ], []]);
  },
);
