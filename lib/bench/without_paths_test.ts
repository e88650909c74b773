import { assert } from "../../testing/assert.ts";
import { runOf } from "../../testing/runs.ts";
import { pathRemover, withoutPaths } from "./without_paths.ts";

Deno.test("of an absolute path in a message, only the file's name is left", () => {
  const cases = [
    ["cannot open /home/ann/paper/plant.json", "cannot open plant.json"],
    ["No such file: '/srv/v1.2 (old), mine/a b.npy'", "No such file: 'a b.npy'"],
    ["at /tmp/my own work/m.py:3:7, and 1/2 of it", "at m.py:3:7, and 1/2 of it"],
    ["the command /srv/my v1.2 work/s.sh", "the command s.sh"],
    ["/opt/a/x.py and /opt/b/y.py differ", "x.py and y.py differ"],
    ["deno run file:///home/a%20b/lib/main.ts bench", "deno run main.ts bench"],
    ["bench --data /mnt/sets/mine --out runs/main", "bench --data mine --out runs/main"],
    ["--out=/var/tmp/run PATH=/a/bin:/b/c/bin", "--out=run PATH=bin:bin"],
    [String.raw`in C:\Users\Ann Lee\work\m.py`, "in m.py"],
    ["no config in /home/ann", "no config in ~"],
  ];
  for (const [text, expected] of cases) assert.equal(pathRemover()(text), expected);
});

Deno.test("formulas, addresses and relative paths are no absolute paths", () => {
  for (
    const text of [
      "2Ld²/(t+1)²/4",
      "a / b / c",
      String.raw`$1 /L\sqrt{k}$`,
      "see https://example.org/a/b.html",
      "../problems/data/truss1.dat-s",
      "{here}/bin/solver",
      "'my dir/a/suite.ts'",
    ]
  ) assert.equal(pathRemover(["/home/ann"])(text), text);
});

Deno.test("a known folder goes whatever its name, and wherever it stands", () => {
  const remove = pathRemover(["/", "/srv/v1.2 (Ann's)"]);
  assert.equal(remove("x/srv/v1.2 (Ann's)/sub/m.py failed"), "xm.py failed");
  assert.equal(remove("nothing in /srv/v1.2 (Ann's)"), "nothing in .");
  assert.equal(remove("file:///srv/v1.2%20(Ann's)/m.ts"), "m.ts");
});

Deno.test("methods that are named after paths stay apart, in every table", () => {
  const run = withoutPaths(
    runOf([{ method: "m-/srv/a/c.json" }, { method: "m-/srv/b/c.json" }]),
    ["/srv/a", "/srv/b"],
  );
  for (const rows of [run.results, run.timings, run.traces]) {
    assert.deepEqual([...new Set(rows.map(({ method }) => method))], ["m-c.json", "m-c.json-2"]);
  }
  assert.deepEqual(run.manifest.methods.map(({ name }) => name), ["m-c.json", "m-c.json-2"]);
});

Deno.test("a folder that an old command names is known in the notes too", () => {
  const run = runOf([{ note: "no /srv/A. Lee, notes/sub/m.py" }]);
  const command = "lmibench bench '/srv/A. Lee, notes/s.ts'";
  const { manifest, results } = withoutPaths({ ...run, manifest: { ...run.manifest, command } });
  assert.deepEqual([manifest.command, results[0].note], ["lmibench bench 's.ts'", "no m.py"]);
});
