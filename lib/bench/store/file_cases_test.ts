import { join } from "node:path";
import { assert } from "../../../testing/assert.ts";
import { Scratch } from "../../../testing/cli.ts";
import { dataPath, NEEDS_DATA } from "../../../testing/needs.ts";
import { planned, rowsOf } from "../../../testing/suite_file.ts";
import type { Case } from "../plan.ts";
import type { Suite } from "../suite.ts";

/** Minimise x with [x a; a x] ⪰ 0, so the optimum is a. */
const problem = (a: number) => `1\n1\n2\n1\n0 1 1 2 ${-a}\n1 1 1 1 1\n1 1 2 2 1\n`;

let count = 0;

/** A module is imported once, so each suite gets a file of its own. */
const suiteIn = (scratch: Scratch, suite: Partial<Suite>, folder = ""): string =>
  scratch.write(
    join(folder, `suite${count++}.ts`),
    `export default ${JSON.stringify({ name: "mine", methods: ["auto"], ...suite })};`,
  );

async function casesIn(scratch: Scratch, suite: Partial<Suite>, folder = ""): Promise<Case[]> {
  return [...(await planned({ suites: [suiteIn(scratch, suite, folder)] }))[0].cases];
}

Deno.test("files are paths, folders and patterns from the suite's folder, and each runs once", async () => {
  using scratch = new Scratch();
  for (const name of ["p/a2", "p/a10", "p/deep/b", "q [1]/c"]) {
    scratch.write(`s [*]/${name}.dat-s`, problem(1));
  }
  for (const name of ["a2.sol", "README", "make.py", ".hidden"]) {
    scratch.write(`s [*]/p/${name}`, "");
  }
  const names = async (...files: string[]) =>
    (await casesIn(scratch, { files }, "s [*]")).map(({ name }) => name).join();
  assert.equal(await names("p"), "a2,a10");
  assert.equal(await names("p/*"), "a2,a10");
  assert.equal(await names("p/a?.dat-s", "q [1]/*.dat-s"), "a2,c");
  assert.equal(await names("**"), "a2,a10,b,c");
  assert.equal(await names("p/deep/b.dat-s", "./p/**/*.dat-s", "p/deep/.."), "b,a2,a10");
  assert.equal(await names(scratch.path("s [*]/p/deep/*"), "../s [*]/q [1]"), "b,c");
});

Deno.test("files of one name are told apart by their folders, their endings, or both", async () => {
  using scratch = new Scratch();
  const files = ["p/x/a.dat-s", "p/y/a.dat-s", "p/y/a.dat", "p/y/b.dat-s", "p/slab-seed1.dat-s"];
  for (const file of files) scratch.write(file, problem(1));
  const cases = await casesIn(scratch, { files, instances: [{ family: "slab", seed: 1 }] });
  assert.deepEqual(
    cases.map(({ name }) => name),
    ["slab-seed1", "x/a", "y/a.dat-s", "y/a.dat", "b", "slab-seed1.dat-s"],
  );
  assert.deepEqual(cases.slice(1).map(({ path }) => path), files.map((file) => scratch.path(file)));
});

Deno.test("each folder's optima give a level or judge the optimum, in rows with the suite's name", async () => {
  using scratch = new Scratch();
  for (const [folder, a] of [["x", 2], ["y", 3]] as const) {
    scratch.write(`${folder}/a.dat-s`, problem(a));
    scratch.write(`${folder}/optima.csv`, `name,optimum\na,${a}\n`);
  }
  const files = ["*/a.dat-s"];
  assert.deepEqual(
    (await casesIn(scratch, { files, gap: 0.5 })).map(({ parameters }) => parameters),
    [2, 3].map((optimum) => ({ file: "a.dat-s", optimum, gap: 0.5 })),
  );
  scratch.write("y/optima.csv", "name,optimum\na,1\n");
  for (
    const [task, statuses] of [["feasibility", "feasible,infeasible"], [
      "optimize",
      "optimal,wrong",
    ]] as const
  ) {
    const rows = (await rowsOf({ suites: [suiteIn(scratch, { files, task })] })).map((row) =>
      row.result
    );
    assert.deepEqual([rows.map(({ status }) => status).join(), rows[0].suite], [statuses, "mine"]);
  }
});

Deno.test("a suite with files extends another, takes lent methods, and is not merged with its namesake", async () => {
  using scratch = new Scratch();
  scratch.write("mine/a.dat-s", problem(1));
  scratch.write("b.dat-s", problem(1));
  const suite = suiteIn(scratch, { extends: "optima", files: ["b.dat-s"] });
  const lender = suiteIn(scratch, { methods: ["polyak"], files: ["absent"] });
  const [[own], [base]] = [
    await planned({ suites: [suite], lenders: [lender] }),
    await planned({ suites: ["optima"] }),
  ];
  assert.deepEqual(own.cases.map(({ name }) => name), [...base.cases.map(({ name }) => name), "b"]);
  assert.ok(own.settings.task === "optimize" && own.methods.some(({ name }) => name === "polyak"));
  await assert.rejects(
    planned({ suites: [suiteIn(scratch, { files: ["b.dat-s"] })], data: [scratch.path("mine")] }),
    /two suites are called mine/,
  );
});

Deno.test("an entry that gives no problem file is refused, with its place", async () => {
  using scratch = new Scratch();
  scratch.write("a.dat-s", problem(1));
  scratch.write("p/a.sol", "1\n");
  for (
    const [word, message] of [
      ["b.dat-s", /files\[1\]: .*b.dat-s: cannot read it: No such/],
      ["p/*", /files\[1\]: .*p.\* matches no problem file/],
      ["absent/**/*", /matches no problem file/],
      ["p", /the folder holds no problem file/],
      ["p/a.sol", /is a solution/],
      ["sdplib", /the public collection is sdplib:\*/],
      ["sdplob:*", /unknown collection "sdplob"; choose from sdplib/],
      ["sdplib:trus?", /unknown sdplib problem "trus\?"; choose from arch0/],
      ["sdplib:truss?", /truss1.dat-s and 7 more of the public files are not fetched/],
    ] as const
  ) await assert.rejects(casesIn(scratch, { files: ["a.dat-s", word] }), message);
  await assert.rejects(casesIn(scratch, { files: "a.dat-s" as never }), /files: expected a list/);
  await assert.rejects(casesIn(scratch, { files: ["a.dat-s"], gap: 0.1 }), /needs an optima.csv/);
});

Deno.test("NAME.sol is the known solution when optimising, and one that does not fit is a warning", async () => {
  using scratch = new Scratch();
  const dual = "2 1 1 1 0.5\n2 1 1 2 -0.5\n2 1 2 2 0.5\n";
  const answers = {
    a: `2\n${dual}`,
    b: `2 2\n${dual}`,
    c: "x",
    d: `1\n${dual}`,
    e: `3\n${dual}`,
    f: "2\n",
  };
  for (const [name, text] of Object.entries(answers)) {
    scratch.write(`p/${name}.dat-s`, problem(2));
    scratch.write(`p/${name}.sol`, text);
  }
  const warnings: string[] = [], data = [scratch.path("p")];
  const [{ cases }] = await planned({ data, task: "optimize" }, (text) => warnings.push(text));
  assert.deepEqual(cases.map((item) => item.load().solution), [
    Float64Array.of(2),
    ...Array(5).fill(undefined),
  ]);
  assert.equal(cases[0].solutionPath, scratch.path("p/a.sol"));
  assert.match(warnings.join("\n"), /^.*b.sol: its x has 2 entries.*\n.*c.sol.*no distance/);
  assert.match(
    warnings.slice(2).join("\n"),
    /d.sol: .*not feasible.*\n.*e.sol: neither.*\n.*f.sol: neither/,
  );
  const [{ cases: [plain] }] = await planned({ data });
  assert.deepEqual([plain.solutionPath, plain.load().solution], [undefined, undefined]);
});

Deno.test("a public file is known by its bytes, under any name", NEEDS_DATA, async () => {
  using scratch = new Scratch();
  scratch.write("p/renamed.dat-s", Deno.readFileSync(dataPath("sdplib", "truss1.dat-s")));
  scratch.write("p/truss1.dat-s", problem(1));
  const [{ cases: [renamed, other] }] = await planned({ data: [scratch.path("p")] });
  assert.match(
    `${renamed.origin?.collection} ${renamed.origin?.url}`,
    /^sdplib https.*\/truss1.dat-s$/,
  );
  assert.equal(other.origin, undefined);

  scratch.write("data/sdplib/truss1.dat-s", problem(1));
  const [named] = await casesIn(scratch, { files: ["sdplib:truss1"] });
  assert.throws(named.load, /truss1.dat-s is not the published file/);
  assert.ok(Math.abs(Number(named.parameters.optimum) + 9) < 1e-5);
});
