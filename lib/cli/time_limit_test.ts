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

Deno.test(
  "the limit covers loading an instance, and what a method is not billed for",
  slow(),
  async () => {
    using scratch = new Scratch();
    scratch.write(
      "s.ts",
      `
    const endless = { name: "endless", parameters: {}, generate() { while (true); } };
    const audited = { name: "audited", guarantee: () => ({ bound() { for (const end = Date.now() + 50; Date.now() < end;); } }),
      *iterate({ start }) { while (true) yield start; } };
    export default { name: "s", instances: [{ family: endless }, { family: "lmi" }], methods: [audited], timeLimit: 1.5 };`,
    );
    const { code, stderr } = await scratch.run("bench", "s.ts");
    assert.deepEqual([code, stderr], [
      2,
      "error: endless: cannot load it: that takes longer than the limit of 1.5 s\n",
    ]);
    const [{ status, iterations }] = scratch.rows("reports/latest/results.csv");
    assert.ok(status === "time-limit" && +iterations <= 31, iterations);
  },
);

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
