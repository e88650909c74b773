// What a limit does is checked by how a run ends, and not by a clock: without it, each of these takes minutes.
import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { slow } from "../../testing/needs.ts";
import { readProblem, solve } from "../mod.ts";

const times = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i + 1));
const sdpa = (variables: number, blocks: number[], entries: string[]) =>
  [variables, blocks.length, blocks.join(" "), "1 ".repeat(variables), ...entries].join("\n");
const chain = (block: number, size: number) =>
  times(size - 1, (i) => `1 ${block} ${i} ${i + 1} 1\n0 ${block} ${i} ${i} ${i % 3 - 2}`);

Deno.test("the limit ends a run within one long step, in solve and in bench", slow(), async () => {
  using scratch = new Scratch();
  scratch.write("p.dat-s", sdpa(1, [6000], chain(1, 6000).concat("0 1 6000 6000 5")));
  const { code, stdout } = await scratch.run(
    "solve",
    "p.dat-s",
    "--method",
    "admm",
    "--time-limit",
    "2",
    "--json",
  );
  assert.equal(code, 1);
  assert.partialDeepStrictEqual(JSON.parse(stdout), { status: "time-limit", iterations: 0 });
  await scratch.run("bench", "--data", "p.dat-s", "--methods", "admm", "--time-limit", "2");
  const [{ status, iterations }] = scratch.rows("reports/latest/results.csv");
  assert.deepEqual([status, +iterations], ["time-limit", 0]);
});

Deno.test("the limit covers loading an instance", slow(), async () => {
  using scratch = new Scratch();
  scratch.write(
    "s.ts",
    `
    const endless = { name: "endless", parameters: {}, generate() { while (true); } };
    export default { name: "s", instances: [{ family: endless }, { family: "lmi" }], methods: ["polyak"], timeLimit: 1.5 };`,
  );
  const { code, stderr } = await scratch.run("bench", "s.ts");
  assert.deepEqual([code, stderr], [
    2,
    "error: endless: cannot load it: that takes longer than the limit of 1.5 s\n",
  ]);
});

Deno.test(
  "a method gets its whole limit in billed time, and the guard says when it has stepped in",
  slow(),
  async () => {
    using scratch = new Scratch();
    scratch.write(
      "s.ts",
      `
    const wait = (ms) => { for (const end = performance.now() + ms; performance.now() < end;); };
    const audited = (name, own) => ({ name, guarantee: () => ({ bound: () => wait(40) }),
      *iterate({ start }) { while (true) { wait(own); yield start; } } });
    export default { name: "s", instances: [{ family: "lmi" }], methods: [audited("busy", 1), audited("idle", 0)], timeLimit: 0.04 };`,
    );
    await scratch.run("bench", "s.ts", "--jobs", "2");
    const [busy, idle] = scratch.rows("reports/latest/results.csv");
    assert.deepEqual([busy.status, idle.status], ["time-limit", "time-limit"]);
    assert.ok(
      +scratch.rows("reports/latest/timings.csv")[0].solve_seconds >= 0.04 &&
        !busy.note.includes("guard"),
    );
    assert.match(
      idle.note,
      /nearly all of its time was not billed, and it was ended by the guard against hangs/,
    );
  },
);

Deno.test("a row whose worker is killed keeps its trace, and any violation", slow(), async () => {
  using scratch = new Scratch();
  scratch.write(
    "s.ts",
    `
    const until = (name, end) => ({ name, guarantee: () => ({ of: "distance", bound: ({ t, f0 }) => t === 7 ? f0 / 1e3 : 9 * f0 }),
      *optimize({ start: x }) { for (let t = 0; t < 10; t++) yield { x: x.fill(t / 10) }; end(); } });
    export default { name: "s", task: "optimize", instances: [{ family: "theta", form: "objective" }], timeLimit: 0.5,
      methods: [until("dies", () => Deno.kill(Deno.pid, "SIGKILL")), until("hangs", () => { while (true); })] };`,
  );
  const { code, stdout } = await scratch.run("bench", "s.ts");
  assert.equal(code, 1);
  assert.match(stdout, /Warning: The guard against hangs ended 1 run of hangs/);
  const rows = scratch.rows("reports/latest/results.csv"),
    traces = scratch.rows("reports/latest/traces.csv");
  assert.deepEqual(rows.map((row) => [row.status, row.bound_check]), [["error", "violated"], [
    "time-limit",
    "violated",
  ]]);
  for (const { method } of rows) {
    const own = traces.filter((point) => point.method === method);
    assert.deepEqual(own.map((point) => +point.iteration), [...Array(11).keys()]);
    assert.equal(+own[10].objective_value, 0.9);
  }
});

Deno.test("what cannot fit is refused before any step, with its size", () => {
  const long = sdpa(1, [-1e7], ["0 1 1 1 1", "1 1 1 1 1"]),
    chains = sdpa(1, [5000, 5000, 5000], [1, 2, 3].flatMap((block) => chain(block, 5000)));
  const wide = sdpa(
    60_000,
    [2],
    times(60_000, (i) => `${i} 1 ${1 + i % 2} ${1 + i % 2} 1`).concat("1 1 1 2 1"),
  );
  for (
    const [text, methods, optimize, message] of [
      [
        long,
        ["auto", "rescaled"],
        false,
        /^its 10000000 rows in one block would need 16.0 GB, and the limit is 3.8 GB/,
      ],
      [long, ["auto", "admm", "low-rank", "polyak"], true, /rows in .* would need \d+\.\d GB/],
      [chains, ["admm", "pdhg"], false, /^its blocks would need 7.2 GB/],
      [wide, ["rescaled", "interior-point"], false, /^Newton steps would need 28.8 GB/],
    ] as const
  ) {
    const { problem } = readProblem(text);
    for (const method of methods) {
      const { status, reason, iterations } = solve(problem, { method, optimize });
      assert.deepEqual([status, iterations], ["not-applicable", 0], method);
      assert.match(reason!, message);
    }
  }
  assert.partialDeepStrictEqual(solve(readProblem(wide).problem), {
    status: "feasible",
    stages: ["low-rank"],
  });
});

Deno.test("bench says why nothing ran on a file", async () => {
  using scratch = new Scratch();
  scratch.write("long.dat-s", sdpa(1, [-10_000_000], ["0 1 1 1 1", "1 1 1 1 1"]));
  const { stdout } = await scratch.run("bench", "--data", "long.dat-s", "--methods", "auto");
  assert.match(stdout, /Nothing ran on long; for auto, its 10000000 rows .* 16.0 GB/);
});
