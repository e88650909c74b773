import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { assert, assertNear, assertRefused } from "../../testing/assert.ts";
import { matFile, type MatInput } from "../../testing/mat_file.ts";
import { forRandom, pick } from "../../testing/property.ts";
import { InputError } from "../problem/input_error.ts";
import { solve } from "../api/solve.ts";
import { readProblem } from "./read_problem.ts";

const cones = (fields: Record<string, number[]>) =>
  new Map<string, MatInput>(Object.entries(fields).map(([name, sizes]) => [name, [sizes]]));

/** The least eigenvalue of [2 1; 1 2], which is 1, beside a scalar that is held to 0.5. c has only one triangle. */
const SMALL = {
  A: [[0, 1, 0, 0, 1], [1, 0, 0, 0, 0]],
  b: [[1], [0.5]],
  c: [[2, 2, 2, 0, 2]],
  K: cones({ l: [1], q: [0], s: [2, 0] }),
};

function assertOptimum(variables: Record<string, MatInput>, objective: number, x: number[]) {
  const found = solve(readProblem(matFile(variables)), { optimize: true });
  assert.equal(found.status, "optimal", found.reason);
  assertNear(found.objective!, objective, 1e-5);
  assert.equal(found.x!.length, x.length);
  x.forEach((entry, i) => assertNear(found.x![i], entry, 2e-3, `x${i + 1}`));
  return found;
}

Deno.test("a file answers in SeDuMi's x and y, however it was saved", () => {
  const { y, bound, objective } = assertOptimum(SMALL, 2, [0.5, 0.5, -0.5, -0.5, 0.5]),
    { problem, isDual } = readProblem(matFile(SMALL));
  assert.ok(isDual && bound! <= objective! && bound! <= 2);
  [1, 2].forEach((entry, i) => assertNear(y![i], entry, 1e-5));
  const { A, ...rest } = SMALL, At = A[0].map((_, j) => A.map((row) => row[j]));
  forRandom(24, (random) => {
    const [isBig, isSparse, isCompressed, isZipped] = [0, 1, 2, 3].map(() =>
      pick(random, [false, true])
    );
    const bytes = matFile({
      spare: [],
      ...rest,
      [pick(random, ["A", "At"])]: pick(random, [A, At]),
    }, { isBig, isSparse, isCompressed });
    assert.deepEqual(readProblem(isZipped ? gzipSync(bytes) : bytes).problem, problem);
  });
});

Deno.test("complex data means what it does in SeDuMi", () => {
  const K = cones({ s: [2], scomplex: [1] }), c = { re: [[2, 0, 0, 2]], im: [[0, 1, -1, 0]] };
  assertOptimum({ A: [[1, 0, 0, 1]], b: [[1]], c, K }, 1, [0.5, 0, 0, 0.5, 0, -0.5, 0.5, 0]);
  // i·x₂ = 3 + 4i and x₁ ≥ |x₂|, as A and as its conjugate transpose.
  const rest = {
    b: { re: [[3]], im: [[4]] },
    c: [[1, 0]],
    K: cones({ q: [2], xcomplex: [2], ycomplex: [1] }),
  };
  assertOptimum({ ...rest, A: { re: [[0, 0]], im: [[0, 1]] } }, 5, [5, 4, 0, -3]);
  assertOptimum({ ...rest, At: { re: [[0], [0]], im: [[0], [-1]] } }, 5, [5, 4, 0, -3]);
});

Deno.test("what cannot be read is refused by name, before anything is allocated", () => {
  const hdf5 = Buffer.from(`${"MATLAB 7.3 MAT-file".padEnd(124)}\0\x02IM`);
  const cases = [
    [hdf5, /^f: a MAT-file of version 7.3 .* save\('problem.mat', 'A', 'b', 'c', 'K', '-v7'\)/],
    [matFile({ ...SMALL, K: cones({ l: [2], e: [1] }) }), /exponential cones \(K.e\)/],
    [
      matFile({ ...SMALL, K: cones({ s: [1e6] }) }),
      /K: its 500000500000 variables.* over the limit/,
    ],
    [matFile({ ...SMALL, K: cones({ l: [4] }) }), /A is 2×5, but K describes 4 variables/],
    [matFile({ ...SMALL, K: cones({ l: [2.5] }) }), /K.l must hold whole numbers/],
    [
      matFile({ ...SMALL, K: cones({ l: [5], xcomplex: [2] }) }),
      /K.xcomplex has 2, an entry that its cone needs to be real/,
    ],
    [matFile({ ...SMALL, K: [[1]] }), /K is not a single structure/],
    [matFile({ ...SMALL, b: [[1, 2, 3]] }), /b is 1×3, but must be a vector of 2/],
    [matFile({ ...SMALL, c: [[1, 2, NaN, 4, 5]] }), /c has NaN at \(1, 3\)/],
    [matFile({ blk: [[1]], At: [[1]] }), /it has no b, .* SDPT3/],
    [matFile(SMALL).subarray(0, 300), /cut short/],
    [Buffer.from("# Created by Octave 8\n# name: A"), /save -v7/],
  ] as const;
  for (const [bytes, message] of cases) assertRefused(() => readProblem(bytes, "f"), message);
});

Deno.test("mutated or truncated bytes are read or refused in one line, and nothing else", () => {
  let refused = 0;
  forRandom(1500, (random) => {
    const [isSparse, isBig] = [0, 1].map(() => pick(random, [false, true]));
    const bytes = matFile(SMALL, {
      isSparse,
      isBig,
      isCompressed: pick(random, [false, false, false, true]),
    });
    const somewhere = () => Math.floor(random.between(120, bytes.length));
    for (let edits = pick(random, [1, 1, 3]); edits > 0; edits--) {
      bytes[somewhere()] = pick(random, [0, 1, 5, 9, 14, 127, 255]);
    }
    try {
      const { problem } = readProblem(
        bytes.subarray(0, pick(random, [Infinity, Infinity, somewhere()])),
        "f",
      );
      assert.ok(problem.blocks.every(({ value }) => value.every(Number.isFinite)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      assert.match(error.message, /^f: [^\n]+$/);
      refused++;
    }
  });
  assert.ok(refused > 700);
});
