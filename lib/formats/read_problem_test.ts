import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { assert, assertRefused } from "../../testing/assert.ts";
import { randomProblem } from "../../testing/problems.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { generate } from "../instances/generate.ts";
import type { Random } from "../instances/random.ts";
import { InputError } from "../problem/input_error.ts";
import type { Block, Problem } from "../problem/problem.ts";
import { verify } from "../verify/verify.ts";
import { readProblem } from "./read_problem.ts";
import { unpack } from "./unpack.ts";
import { type Format, writeProblem } from "./write_problem.ts";

/** A problem that the format holds without change, with numbers of every size. */
function problemFor(format: Format, random: Random): Problem {
  const { variables, blocks } = randomProblem(random);
  const wild = (value: number) => value * pick(random, [1, 1, 1e-300, 1e17, 1 / 3]);
  const rows = blocks.filter(({ kind }) => kind !== "matrix");
  const merged = (["equalities", "inequalities"] as const).flatMap((kind, i) =>
    rows[i] ? { ...rows[i], kind } : []
  );
  const kept: Block[] = format === "mps"
    ? merged
    : format === "cbf"
    ? [...merged, ...blocks.filter(({ kind }) => kind === "matrix")]
    : blocks.map((block) =>
      format === "sdpa" && block.kind === "equalities" ? { ...block, kind: "matrix" } : block
    );
  const plain = format === "sdpa",
    coefficients = new Float64Array(variables).map(() => wild(random.normal()));
  return {
    variables,
    blocks: kept.map((block) => ({ ...block, value: block.value.map(wild) })),
    objective: {
      sense: plain ? "minimize" : pick(random, ["minimize", "maximize"]),
      coefficients,
      constant: plain ? 0 : random.normal(),
    },
  };
}

for (const format of ["sdpa", "mps", "cbf", "json"] as const) {
  Deno.test(`${format}: writing and then reading gives the same doubles`, () => {
    forRandom(150, (random) => {
      const problem = problemFor(format, random),
        { text, warnings } = writeProblem(problem, format);
      assert.deepEqual([readProblem(text).problem, warnings], [problem, []]);
    });
  });

  Deno.test(`${format}: mutated or truncated text is read or refused with a line, and nothing else`, () => {
    const pieces = [
      "",
      " ",
      "\n",
      "-",
      "0",
      "99999999999",
      "1e999",
      "*",
      "{",
      "]",
      ",",
      '"',
      "x",
      "RHS",
      "\nENDATA\n",
      "null",
      "$",
    ];
    let refused = 0;
    forRandom(700, (random) => {
      let { text } = writeProblem(problemFor(format, random), format);
      for (let edits = pick(random, [1, 1, 2, 5]); edits > 0; edits--) {
        const at = Math.floor(random.between(0, pick(random, [40, text.length])));
        text = text.slice(0, at) + pick(random, pieces) +
          text.slice(at + pick(random, [0, 1, 7, 1e9]));
      }
      try {
        const { problem } = readProblem(text, "f");
        assert.ok(problem.blocks.every(({ value }) => value.every(Number.isFinite)));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        assert.match(error.message, /^f:\d+: [^\n]+$/);
        refused++;
      }
    });
    assert.ok(refused > 300);
  });
}

Deno.test("JSON keeps an instance's constant and certificate", () => {
  for (const family of ["lmi", "slater", "linear"]) {
    const instance = generate(family),
      { warnings: _, ...read } = readProblem(writeProblem(instance, "json").text);
    assert.deepEqual(read, instance);
  }
});

Deno.test("a JSON file of version 1 is read, and its errors have a line and a path", () => {
  const text = `{ "format": "lmibench-problem", "version": 1, "variables": 1,
    "blocks": [{ "kind": "matrix", "size": 2, "entries": [
      [0, 0, 0, 1],
      [1, 1, 0, 2]] }] }`;
  assert.equal(verify(readProblem(text).problem, [0]).violation, 0);
  for (
    const [from, to, message] of [
      ['"version": 1', '"version": 4', /^f:1: version: 4 is from a newer lmibench/],
      [
        "[1, 1, 0, 2]",
        "[1, 2, 0, 2]",
        /^f:4: blocks\[0\].entries\[1\]: row and column must be from 0 to 1/,
      ],
      ["[1, 1, 0, 2]", "[0, 0, 0, 2]", /^f:4: .* repeats or mirrors entry 0/],
      [
        '"size": 2',
        '"size": 20000000',
        /^f:2: blocks\[0\].size: .*10000000/,
      ],
      ['"matrix"', '"cone"', /^f:2: blocks\[0\].kind: .*"matrix"\|"inequalities"/],
      ["1],", "1]", /^f:4: broken JSON: comma expected/],
      ["[0, 0, 0, 1]", "[".repeat(100_000), /^f:3: the JSON is nested over/],
    ] as const
  ) assertRefused(() => readProblem(text.replace(from, to), "f"), message);
});

Deno.test("SDPA gets equalities as pairs of inequalities, and says so", () => {
  const { problem } = generate("linear", { equalities: 3 }),
    { text, warnings } = writeProblem(problem, "sdpa");
  assert.match(warnings.join(), /two inequalities/);
  forRandom(20, (random) => {
    const x = random.matrix(1, 30).mul(100).getRow(0);
    assert.equal(verify(readProblem(text).problem, x).violation, verify(problem, x).violation);
  });
  assertRefused(() => writeProblem(generate("lmi"), "mps"), /linear systems only/);
});

Deno.test("gzip is unpacked, in one member or several, within the limit", () => {
  const { text } = writeProblem(generate("lmi"), "sdpa"), packed = gzipSync(text);
  const members = Buffer.concat([gzipSync(text.slice(0, 99)), gzipSync(text.slice(99))]);
  for (const bytes of [packed, members]) assert.deepEqual(readProblem(bytes), readProblem(text));
  const flipped = Buffer.from(packed);
  flipped[500] ^= 1;
  for (
    const bytes of [
      flipped,
      packed.subarray(0, 900),
      packed.subarray(0, -2),
      members.subarray(0, -900),
    ]
  ) {
    assertRefused(() => readProblem(bytes, "f"), /^f: the gzip data is damaged or cut short/);
  }
  assertRefused(
    () => unpack(gzipSync(new Uint8Array(5e6)), "f", 1e6),
    /more than the limit of 1000000 bytes/,
  );
  assertRefused(() => readProblem(Buffer.from("BZh91AY"), "f"), /packed with bzip2/);
});

Deno.test("a file of no known format is called that", () => {
  assertRefused(
    () => readProblem("* note\n<html>", "f"),
    /^f:2: "<html>" starts none of the formats/,
  );
  assertRefused(() => readProblem("\n", "f"), /^f:1: the file is empty/);
});
