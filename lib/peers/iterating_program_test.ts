import { join } from "node:path";
import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { NEEDS_NUMPY, ROOT, slow } from "../../testing/needs.ts";
import { rowsOf } from "../../testing/suite_file.ts";
import { equalities, inequalities, stack } from "../modelling/constraints.ts";
import { LineReader } from "./line_protocol.ts";

/** Minimise x subject to x ≥ 2, and x ≥ 2 with x ≤ 1. */
const AT_LEAST_TWO = "1\n1\n-1\n1\n0 1 1 1 2\n1 1 1 1 1\n",
  IMPOSSIBLE = "1\n1\n-2\n1\n0 1 1 1 2\n1 1 1 1 1\n0 1 2 2 -1\n1 1 2 2 -1\n";

/** The rows of programs that each print their lines, with | between them, and then run some code. */
async function printing(
  scripts: string[],
  { problem = AT_LEAST_TWO, ...request }: Parameters<typeof rowsOf>[0] & { problem?: string } = {},
) {
  using scratch = new Scratch();
  const methods = scripts.map((script, k) => {
    const [lines, code = ""] = script.split(" then ");
    const program = `console.log(${JSON.stringify(lines.replaceAll("|", "\n"))}); ${code}`;
    return {
      name: `m${k}`,
      protocol: "lines",
      command: [Deno.execPath(), "eval", program, "{file}", "{task}"],
    };
  });
  const suite = scratch.write("s.ts", `export default ${JSON.stringify(methods)};`);
  return await rowsOf({ suites: [suite], data: [scratch.write("p.dat-s", problem)], ...request });
}

const FOREVER = "setInterval(() => {}, 1000)";

Deno.test("a program's iterates, counts, restarts and clock make its rows, and it is ended at the first that will do", async () => {
  const [loose, tight] = await printing([
    `hello|@calls 2|@seconds 1e-4|@x 1|@restart|@calls 5|@x [1.95]|@calls 9|@seconds 3e-4|@x 2.5|@x 0 then ${FOREVER}`,
  ], { tolerances: [0.1, 1e-6] });
  assert.partialDeepStrictEqual(loose.result, {
    status: "feasible",
    iterations: 2,
    oracle_calls: 5,
  });
  assert.partialDeepStrictEqual(tight.result, {
    status: "feasible",
    iterations: 3,
    oracle_calls: 9,
    phases: 2,
  });
  assert.deepEqual(tight.trace.map(({ violation }) => violation), [2, 1, 0.05, 0]);
  assert.ok(
    tight.timing.own_clock && tight.timing.solve_seconds >= 3e-4 &&
      tight.timing.solve_seconds < tight.timing.process_seconds!,
  );
});

Deno.test("a program is believed in nothing that can be checked", async () => {
  const rows = await printing([
    "@x 1|@status feasible",
    "@status infeasible",
    "@seconds 1e9|@x 3",
    "@iterations 50|@x 3",
    "@iterations 9000|@x 3",
    "@x 1 2",
    "@x nan",
    "@calls 5|@calls 4",
    "@cals 5",
    "3",
    "@x 1 then throw new Error('no licence')",
  ]);
  const said = rows.map(({ result }) => `${result.status} ${result.iterations} ${result.note}`);
  [
    /^wrong 1/,
    /^iteration-limit 0 it reports infeasibility, with no certificate/,
    /^feasible 1/,
    /^feasible 50/,
    /^iteration-limit 5000/,
    /^error 0 line 1 of its output: @x has 2 numbers, not 1/,
    /@x has "nan" where a finite number belongs/,
    /line 2 .* @calls is the total so far/,
    /unknown word "@cals"/,
    /no line that begins with @x/,
    /^error 1 it ended with code 1/,
  ].forEach((pattern, k) => assert.match(said[k], pattern));
  assert.ok(rows[2].timing.solve_seconds < 1e8);
  const [silent] = await printing([`@x 1 then ${FOREVER}`], { timeLimit: 0.5 });
  assert.equal(silent.result.status, "time-limit");
});

Deno.test("a program's dual point proves an optimum, or infeasibility", async () => {
  const rows = await printing(["@dual 0.5|@x 3|@dual 1|@x 2", "@x 2|@status optimal"], {
    task: "optimize",
  });
  assert.partialDeepStrictEqual(rows[0].result, {
    status: "optimal",
    iterations: 2,
    dual_value: 2,
  });
  assert.match(rows[1].result.note!, /with no dual point/);
  const proofs = await printing(["@dual 1 1|@status infeasible", "@dual 1 0|@status infeasible"], {
    problem: IMPOSSIBLE,
  });
  assert.deepEqual(proofs.map(({ result }) => result.status), ["infeasible", "wrong"]);
});

Deno.test("a program with no @dual is told so, and its versions are kept", async () => {
  const [row] = await printing(["@version julia 1.11.2|@version MKL 2025 u1|@x 3|@x 2"], {
    task: "optimize",
  });
  assert.match(row.result.note!, /no dual point, .*: print a @dual line before @x/);
  assert.deepEqual(row.versions, { julia: "1.11.2", MKL: "2025 u1" });
});

Deno.test("numbers in base64 arrive bit for bit, and spoilt ones are refused", () => {
  const problem = inequalities([[1, 1]], [2]),
    read = (text: string) => new LineReader(problem, "json").read(`@x base64 ${text}`);
  const packed = (...values: number[]) =>
    new Uint8Array(Float64Array.from(values).buffer).toBase64();
  assert.deepEqual(read(packed(Math.PI, -5e-324))!.x, Float64Array.of(Math.PI, -5e-324));
  for (
    const [text, cause] of [
      [packed(1), /has 8 bytes, not the 16 of 2 doubles/],
      [packed(1, NaN), /has NaN where a finite number belongs/],
      [`b'${packed(1, 2)}'`, /where base64 belongs/],
      [packed(1, 2) + packed(3, 4), /where base64 belongs/],
    ] as const
  ) assert.throws(() => read(text), cause);
});

Deno.test(
  "what a program does off its clock does not use up its limit, but a hang or a stopped clock ends it",
  slow(),
  async () => {
    const loop = (seconds: string, x: string) =>
      `hello then for (let t = 1;; t++) { await new Promise((go) => setTimeout(go, 300)); console.log("@seconds " + ${seconds} + "\\n@x " + ${x}); }`;
    const [slowly, stopped, hung] = (await printing([
      loop("t / 1e4", "t / 2"),
      loop("0", "0"),
      `@seconds 0.01|@x 1 then ${FOREVER}`,
    ], { timeLimit: 0.2 }))
      .map(({ result }) => result);
    assert.partialDeepStrictEqual(slowly, { status: "feasible", iterations: 4 });
    assert.match(
      stopped.note!,
      /^it let its @seconds stand still for 5.4 s, and was ended by the guard against hangs$/,
    );
    assert.match(hung.note!, /^it printed no iterate for 5.4 s/);
  },
);

Deno.test("a program with a guarantee must print every iterate", async () => {
  using scratch = new Scratch();
  const suite = scratch.write(
    "s.ts",
    `export default { name: "m", protocol: "lines", guarantee: () => ({ bound: () => 9 }),
    command: [Deno.execPath(), "eval", "console.log('@iterations 5\\\\n@x 3')", "{file}"] };`,
  );
  const [{ result }] = await rowsOf({
    suites: [suite],
    data: [scratch.write("p.dat-s", AT_LEAST_TWO)],
  });
  assert.partialDeepStrictEqual(result, {
    status: "error",
    note: "a program with a guarantee must print every iterate",
  });
});

Deno.test("an equality has two multipliers in an SDPA file, and one elsewhere", () => {
  const problem = stack([equalities([[1]], [1]), inequalities([[1]], [2])]);
  for (const [format, line] of [["sdpa", "@dual 1 4 7"], ["json", "@dual -3 7"]] as const) {
    const reader = new LineReader(problem, format);
    reader.read(line);
    assert.deepEqual(reader.read("@x 1\r")!.dual!.map((own) => [...own]), [[-3], [7]]);
  }
});

Deno.test("the NumPy example finds points under the audit, and optima", NEEDS_NUMPY, async () => {
  using scratch = new Scratch();
  const example = join(ROOT, "examples", "own_program.ts");
  assert.ok(
    (await rowsOf({ suites: [example] })).every(({ result }) =>
      result.status === "feasible" && result.oracle_calls > 0
    ),
  );

  const suite = scratch.write(
    "s.ts",
    `
    const claiming = (name, factor) => ({ name, protocol: "lines",
      command: ["python3", ${
      JSON.stringify(join(ROOT, "lib/cli/starter/numpy_method.py"))
    }, "{file}", "{task}", "{operatorNorm}"],
      guarantee: ({ constants: { operatorNorm } }) => ({ bound: ({ t, distance }) => factor * (2 * operatorNorm * distance / (t + 1)) ** 2 }) });
    export default { name: "s", instances: [{ family: "slab" }], methods: [claiming("true", 1), claiming("false", 1e-3)] };`,
  );
  const [honest, boastful] = (await rowsOf({ suites: [suite] })).map(({ result }) => result);
  assert.ok(
    honest.bound_check === "holds" && honest.checks > 0 && honest.phases > 1,
    JSON.stringify(honest),
  );
  assert.equal(boastful.bound_check, "violated");

  const theta = scratch.write(
    "theta.ts",
    `export default { name: "t", task: "optimize", instances: [{ family: "theta", form: "objective" }] };`,
  );
  const [{ result }] = await rowsOf({ suites: [theta], lenders: [example], methods: ["numpy"] });
  assert.ok(
    result.status === "optimal" && Math.abs(result.objective_value! / result.optimum! - 1) < 1e-5,
    JSON.stringify(result),
  );
});
