import { assert, assertRefused } from "../../testing/assert.ts";
import { denseTerm } from "../../testing/problems.ts";
import { readSdpa } from "./read_sdpa.ts";

const HEAD = "2\n2\n2 -1\n3 4\n";
const CLEAN = `${HEAD}0 1 1 2 -1\n0 2 1 1 0.5\n1 1 1 1 1\n1 2 1 1 1\n2 1 2 2 250\n`;
const read = (text: string) => readSdpa(text, "f");

Deno.test("F₀ and the Fᵢ change sign, and a diagonal block becomes inequalities", () => {
  const { variables, blocks: [matrix, rows], objective } = read(CLEAN).problem;
  assert.deepEqual([variables, matrix.kind, rows.kind], [2, "matrix", "inequalities"]);
  assert.deepEqual(denseTerm(matrix, 0).to2DArray(), [[0, 1], [1, 0]]);
  assert.deepEqual(denseTerm(matrix, 2).to2DArray(), [[0, 0], [0, -250]]);
  assert.deepEqual([...rows.value, ...objective!.coefficients], [-0.5, -1, 3, 4]);
});

Deno.test("other writers' spellings give the same problem", () => {
  const entries = CLEAN.slice(HEAD.length);
  for (
    const text of [
      `"a title\n* a remark\n2 =mdim\n2 blocks\n{2, -1}= sizes\n{+3.0e0,\n4}\n${entries}`,
      CLEAN.replaceAll(" ", "\t").replaceAll("\n", "  \n\n").trimEnd(),
      CLEAN.replace("250", "2.5D+02 * a remark").replace("0 1 1 2", "0 1 2 1"),
      CLEAN.replace("250", "2.5+002") + "2 1 1 1 0.0\n",
      HEAD + entries.replace(/^.+$/gm, (line) => `{${line.replaceAll(" ", ",")}}`),
      `${HEAD}{ {{0,-1},{-1,0}} {0.5} }\n{ {{1,0},\n{0,0}} {1} }\n{ {{0,0},{0,250}} {0} }\n`,
      `${HEAD}0 -1\n-1 0\n0.5\n1 0\n0 0\n1\n0 0\n0 250\n0\n`,
    ]
  ) assert.deepEqual(read(text), read(CLEAN), text);
});

Deno.test("a sparse file with as many numbers as a dense one is still sparse", () => {
  assert.deepEqual([...read("1\n1\n-5\n1\n0 1 2 2 7\n1 1 2 2 1\n").problem.blocks[0].value], [
    -7,
    -1,
  ]);
});

Deno.test("what is broken is refused with its line and cause", () => {
  for (
    const [text, message] of [
      ["", /^f:1: the file ends before the number of variables/],
      ["hello\n", /^f:1: the number of variables must be a finite number, not "hello"/],
      ["1\n1\n20000000\n", /^f:3: 20000000 rows in all are over the limit of 10000000/],
      ["1\n1\n-2000000000\n", /^f:3: .* rows in all are over the limit/],
      ["99999999999\n", /^f:1: .* from 1 to 10000000/],
      ["1\n1\n0\n", /^f:3: .* other than 0/],
      ["2\n1\n2\n1\n0 1 1 1 1\n", /^f:5: the objective should be 2 numbers/],
      [`${HEAD}1 1 0 1 1\n`, /^f:5: the row .* SDPA counts from 1/],
      [`${HEAD}3 1 1 1 1\n`, /^f:5: the matrix number must be a whole number from 0 to 2, not 3/],
      [`${HEAD}-1 1 1 1 1\n`, /^f:5: .* indicator/],
      [`${HEAD}1 1 1 1\n`, /^f:5: an entry is five numbers/],
      [`${HEAD}1 1 1 1 1,5\n`, /^f:5: .* write decimals with a point/],
      [`${HEAD}1 1 1 1 *******\n`, /^f:5: .* overflowed its field/],
      [`${HEAD}1 1 1 1 NaN\n`, /^f:5: the value must be a finite number/],
      [`${HEAD}1 1 1 1 1e999\n`, /^f:5: the value must be a finite number/],
      [`${HEAD}1 1 1 2 1\n\n1 1 2 1 1\n`, /^f:7: .* already stands on line 5/],
      ["1\n1\n-2\n1\n1 1 1 2 1\n", /^f:5: block 1 is diagonal/],
      ["1\n1\n2\n1\n{{0,1},\n{2,0}}\n{{1,0},{0,1}}\n", /^f:6: block 1 of F0 is not symmetric/],
      ["1\n1\n2\n1\n{{0,1},{1,0}}\n{{1,0},{0\n", /^f:6: .* have 8 numbers, but the file has 7/],
    ] as const
  ) assertRefused(() => read(text), message);
});

Deno.test("dropped integrality is said", () => {
  assert.deepEqual(read(`${CLEAN}*INTEGER\n*1\n`).warnings, [
    "f:10: integrality is dropped: this is the relaxation",
  ]);
});
