import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { planned, rowsOf } from "../../testing/suite_file.ts";

const DESCENT =
  `{ name: "descent", grid: { share: [0.25, 0.5], rule: "fixed" }, needs: ["operatorNorm"],
  *iterate({ start: x, oracle, constants: { operatorNorm: norm }, parameters: { share } }) {
    for (const g = x.slice();; yield x) { oracle.evaluate(x, g); x.forEach((v, i) => x[i] = v - share * g[i] / norm / norm); }
  } }`;

let files = 0;
const file = (scratch: Scratch, code: string) =>
  scratch.write(`f${++files}.ts`, `export default ${code};`);
const onLmi = (scratch: Scratch, methods: string) =>
  file(scratch, `{ name: "s", instances: [{ family: "lmi" }], methods: [${methods}] }`);
const namesIn = async (request: Parameters<typeof planned>[0]) =>
  (await planned(request))[0].methods.map(({ name }) => name);

Deno.test("a grid makes a method of each combination, which gets its values", async () => {
  using scratch = new Scratch();
  const [slow, fast] = (await rowsOf({ suites: [onLmi(scratch, DESCENT)] })).map(({ result }) =>
    result
  );
  assert.deepEqual([slow.method, fast.method, slow.status], [
    "descent-share0.25",
    "descent-share0.5",
    "feasible",
  ]);
  assert.ok(slow.iterations! > 1.9 * fast.iterations!);
  const twins = onLmi(
    scratch,
    `{ name: "m-plain", grid: { a: [1, 2], b: ["x"] }, command: ["p", "{file}", "{a}{b}"] }`,
  );
  assert.deepEqual(await namesIn({ suites: [twins] }), ["m-a1-x-plain", "m-a2-x-plain"]);
});

Deno.test("a method of your own joins a built-in suite, in each of three ways", async () => {
  using scratch = new Scratch();
  const [own] = await planned({ suites: ["hoffman"] }), mine = file(scratch, DESCENT);
  const extension = file(scratch, `{ name: "more", extends: "hoffman", methods: [${DESCENT}] }`);
  for (
    const request of [{ suites: ["hoffman"], lenders: [mine] }, { suites: ["hoffman", mine] }, {
      suites: [extension],
    }]
  ) {
    const [{ cases, methods, settings }] = await planned(request);
    assert.deepEqual([cases.length, settings], [own.cases.length, own.settings]);
    assert.deepEqual(methods.map(({ name }) => name), [
      ...own.methods.map(({ name }) => name),
      "descent-share0.25",
      "descent-share0.5",
    ]);
  }
});

Deno.test("methods are picked by a pattern, or by their grid's name", async () => {
  using scratch = new Scratch();
  const request = { suites: ["hoffman"], lenders: [file(scratch, DESCENT)] };
  assert.deepEqual(await namesIn({ ...request, methods: ["level-s*h", "level-s*h-p*", "*0.?"] }), [
    "level-smooth",
    "level-smooth-plain",
    "descent-share0.5",
  ]);
  assert.equal((await namesIn({ ...request, methods: ["descent"] })).length, 2);
  assert.deepEqual(
    (await planned({ ...request, methods: ["?sdp", "dsdp"] }))[0].optional.map(({ name }) => name),
    ["csdp"],
  );
  await assert.rejects(
    planned({ ...request, methods: ["lvl*"] }),
    /unknown method "lvl\*"; choose from/,
  );
});

Deno.test("a slip in a method is refused before it runs, with the word that was meant", async () => {
  using scratch = new Scratch();
  const cases = [
    [
      `{ name: "m", formulaton: "nonsmooth", *iterate() {} }`,
      /method m: it has formulaton; did you mean formulation\?/,
    ],
    [`{ name: "m", garantee() {}, *iterate() {} }`, /did you mean guarantee\?/],
    [`{ name: "m", *itterate() {} }`, /did you mean iterate\?/],
    [
      `{ name: "m", needs: ["operatornorm"], *iterate() {} }`,
      /needs: unknown constant "operatornorm"/,
    ],
    [`{ name: "m", needs: "mu", *iterate() {} }`, /needs: expected a list of constants/],
    [`{ name: "m", declines: true, *iterate() {} }`, /declines: .*expected function/],
    [`{ name: "m", grid: { a: [] }, *iterate() {} }`, /grid.a: /],
    [`{ name: "m", comand: ["p"] }`, /did you mean command\?/],
    [`{ name: "m", command: ["p", "{file}", "{tolerence}"] }`, /did you mean \{tolerance\}\?/],
    [`{ name: "m", command: ["p", "{file}"], guarantee() {} }`, /needs its iterates/],
    [`{ name: "m", command: ["p", "{file}"], grid: { a: [1] } }`, /its command has no \{a\}/],
    [`{ name: "m", grid: { a: [1, 1] }, *iterate() {} }`, /"m-a1" is taken/],
    ["null", /method 1: expected a name/],
  ] as const;
  for (const [entry, message] of cases) {
    await assert.rejects(planned({ suites: [onLmi(scratch, entry)] }), {
      name: "InputError",
      message,
    });
  }
});

Deno.test("a suite's own method may be called clarabel", async () => {
  using scratch = new Scratch();
  const [{ methods }] = await planned({
    suites: [onLmi(scratch, `{ name: "clarabel", *iterate() {} }`)],
  });
  assert.deepEqual(methods.map(({ name, origin }) => [name, origin]), [["clarabel", "user"]]);
});

Deno.test("a key that a method reads itself is its own, and any other gets a warning", async () => {
  using scratch = new Scratch();
  const warnings: string[] = [];
  const entry =
    `{ name: "m", seeds: 2, grid: [[1]], author: "me", *iterate() { yield this.seeds + this.grid; } }`;
  const [{ methods }] = await planned(
    { suites: [onLmi(scratch, entry)] },
    (message) => warnings.push(message),
  );
  assert.equal(methods[0].name, "m");
  assert.match(warnings.join("|"), /^[^|]*method m: author means nothing to lmibench[^|]*$/);
});

Deno.test("a mistake in a run names its cause, and its file and line", async () => {
  using scratch = new Scratch();
  const suite = scratch.write(
    "faulty.ts",
    `export default { name: "s", instances: [{ family: "lmi" }], methods: [
    { name: "a", *iterate() { null.step; } },
    { name: "b", *iterate({ oracle }) { oracle.evaluate([1]); } },
    { name: "c", needs: ["operatorNorm"], *iterate({ constants }) { constants.operatornorm; } },
    { name: "d", needs: () => ["Mu"], *iterate() {} },
    { name: "e", grid: { step: 1 }, *iterate({ parameters: { stepp } }) {} },
    { name: "f", *iterate() { return { status: "infeasible", certficate: [] }; } },
    { name: "g", guarantee: ({ constants: { nu } }) => {}, *iterate({ start }) { yield start; } },
    { name: "h", guarantee: () => ({ bound: () => missing }), *iterate({ start }) { yield start; } },
  ] };`,
  );
  const rows = (await rowsOf({ suites: [suite] })).map(({ result }) => result);
  assert.ok(rows.every(({ status }) => status === "error"));
  [
    /'step'\) \(faulty.ts:2:\d+\)$/,
    /must have 10 entries \(faulty.ts:3:/,
    /unknown constant "operatornorm".*faulty.ts:4:/,
    /unknown constant "Mu"/,
    /unknown parameter "stepp"; choose from step \(faulty.ts:6:/,
    /its claim has certficate; did you mean certificate/,
    /unknown constant "nu".*faulty.ts:8:/,
    /missing is not defined \(faulty.ts:9:/,
  ].forEach((message, k) => assert.match(rows[k].note!, message));
  await assert.rejects(
    planned({ suites: [scratch.write("top.ts", "\nthrow new Error('early');")] }),
    /early \(top.ts:2:/,
  );
});
