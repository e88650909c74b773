import { checked, fileWith, savedAnswer, summary } from "../../testing/answers.ts";
import { assert } from "../../testing/assert.ts";
import { dataPath, NEEDS_DATA, ROOT, slow } from "../../testing/needs.ts";
import { lmiOf, minimizing, stabilityModel, systemOf } from "../../testing/problems.ts";
import { type Problem, readProblem, writeProblem } from "../mod.ts";

const OPTIMIZE = { optimize: true };
const fileOf = (problem: Problem) => ({ problem, warnings: [] });

// deno-lint-ignore no-explicit-any
function changed(text: string, change: (answer: any) => unknown): string {
  const answer = JSON.parse(text);
  change(answer);
  return JSON.stringify(answer);
}

Deno.test("each of our own verdicts holds, and is proved again from the saved numbers", () => {
  for (const status of ["optimal", "infeasible", "unbounded"] as const) {
    const file = fileWith(status);
    assert.equal(
      summary(checked(file, savedAnswer(file, OPTIMIZE))),
      `holds ${status}: exact ${status}`,
    );
  }
});

Deno.test(
  "our optimum holds even where its gap is only just within the tolerance",
  slow(NEEDS_DATA),
  () => {
    const file = readProblem(Deno.readTextFileSync(dataPath("sdplib", "hinf11.dat-s")));
    assert.match(summary(checked(file, savedAnswer(file, OPTIMIZE))), /^holds optimal/);
  },
);

Deno.test("an answer of ours with any one part spoilt does not hold, and the part is named", () => {
  const spoilt: [Parameters<typeof fileWith>[0], Parameters<typeof changed>[1], RegExp][] = [
    ["optimal", (a) => a.x[0] -= 1e-3, /x violates/],
    ["optimal", (a) => a.x[0] += 1e-3, /DIMACS/],
    ["optimal", (a) => a.x[0] -= 1e-7, /strictly feasible, which x is not/],
    ["optimal", (a) => a.objective -= 1e-4, /its objective is/],
    ["optimal", (a) => a.bound += 1e-4, /its bound is/],
    ["optimal", (a) => a.bound -= 1e-4, /its bound is/],
    ["optimal", (a) => a.dual[0][0][0] *= 1.01, /dual point does not hold/],
    ["optimal", (a) => a.evidence.multipliers.high[0][0][0] *= 1.01, /evidence/],
    ["optimal", (a) => a.dual = a.evidence = undefined, /no dual point.*--out/],
    ["optimal", (a) => a.status = "infeasible", /its own x is feasible/],
    ["optimal", (a) => a.status = "unbounded", /no ray/],
    ["optimal", (a) => a.status = "time-limit", /no verdict/],
    ["infeasible", (a) => a.status = "feasible", /no x/],
    ["infeasible", (a) => a.certificate[1][0][0] *= 2, /not the one that its evidence gives/],
    ["infeasible", (a) => a.evidence.multipliers.high[1][0][0] *= 2, /does not rule out/],
    ["infeasible", (a) => a.certificate = a.evidence = undefined, /no certificate/],
    ["unbounded", (a) => a.ray[0] = -a.ray[1], /along its ray/],
    ["unbounded", (a) => a.x[0] = -1, /x violates/],
    ["unbounded", (a) => a.status = "optimal", /no dual point/],
  ];
  for (const [status, change, fault] of spoilt) {
    const file = fileWith(status), text = changed(savedAnswer(file, OPTIMIZE), change);
    assert.match(checked(file, text).faults.join("\n"), fault, `${change}`);
  }
});

Deno.test("an answer for another problem does not hold, or does not fit", () => {
  const [optimal, infeasible] = [fileWith("optimal"), fileWith("infeasible")];
  assert.equal(summary(checked(optimal, savedAnswer(infeasible))), "fails infeasible: nothing");
  assert.match(summary(checked(infeasible, savedAnswer(optimal, OPTIMIZE))), /^fails optimal/);
  assert.throws(() => checked(fileWith("unbounded"), savedAnswer(infeasible)), /2 blocks, not 1/);
  assert.throws(() => checked(optimal, "1 2 3"), /x has 3 entries, not 2/);
});

Deno.test("a wrong objective is seen in any units", () => {
  const file = fileOf(minimizing(fileWith("optimal").problem, 1e-12, 4e-12));
  const text = savedAnswer(file, OPTIMIZE);
  assert.deepEqual(checked(file, text).faults, []);
  assert.match(checked(file, changed(text, (a) => a.objective *= 1.01)).faults[0], /objective/);
});

Deno.test("a far optimum's dual point is no certificate, and its x no ray", () => {
  // Minimise x with x ≥ 1e9, and −x with x ≤ 1e9. Each answer is 1% off.
  const above = fileOf(minimizing(systemOf([[-1]], [-1e9]), 1));
  const below = fileOf(minimizing(systemOf([[1]], [1e9]), -1));
  assert.match(summary(checked(above, "0.99e9\n2 1 1 1 1")), /^fails optimal: nothing/);
  assert.match(summary(checked(below, "1.01e9\n2 1 1 1 2")), /^fails optimal: nothing/);
  assert.ok(Math.abs(checked(above, "0.99e9\n2 1 1 1 1").exactBound! - 1e9) < 1e-3);
});

Deno.test("a proved optimum holds though its slack is too large for doubles to meet the DIMACS error", () => {
  // Minimise x₁ with x₁ ≥ 0 and x₂ ≥ 0.5.
  const file = fileOf(minimizing(systemOf([[-1, 0], [0, -1]], [0, -0.5]), 1, 0));
  const withSlack = (slack: string) => checked(file, `0 1e17\n1 1 2 2 ${slack}\n2 1 1 1 1`);
  assert.ok(withSlack("1e17").dimacs!.worst! > 0.1);
  assert.equal(summary(withSlack("1e17")), "holds optimal: exact optimal");
  assert.match(summary(withSlack("1.1e17")), /^fails/);
});

Deno.test("a ray without a point is not called unbounded", () => {
  // Minimise −x₁ with x₂ ≥ 1 and x₂ ≤ 0, which has a ray and no point.
  const file = fileOf(minimizing(systemOf([[0, -1], [0, 1], [-1, 0]], [-1, 0, 0]), -1, 0));
  assert.equal(summary(checked(file, "1 0\n2 1 1 1 0")), "holds infeasible-or-unbounded: nothing");
});

Deno.test("a point far out on a weakly infeasible problem proves nothing", () => {
  // [x 1; 1 0] ⪰ 0, with an objective that is 0 and a dual point to match.
  const file = fileOf(minimizing(lmiOf([[[-1, 0], [0, 0]]], [[0, 1], [1, 0]]), 0));
  const { verdict, isFarOut } = checked(file, '{"version":1,"status":"optimal","x":[1e7]}');
  assert.deepEqual([verdict, isFarOut], [undefined, true]);
  const falling = fileOf(minimizing(file.problem, -1));
  assert.notEqual(checked(falling, "1e7\n2 1 1 1 1").claim, "unbounded");
});

Deno.test("strict constraints are held strictly, from the flag or from the file", () => {
  const unstable = readProblem(writeProblem(stabilityModel([[0, 1], [2, -1]]), "json").text);
  const relaxed = fileOf(unstable.problem), strict = { strict: true };
  assert.equal(summary(checked(relaxed, "0 0 0")), "holds feasible: exact feasible");
  assert.match(checked(relaxed, "0 0 0", strict).faults[0], /strictly/);
  assert.match(checked(unstable, "0 0 0").faults[0], /strictly/);
  const saved = savedAnswer(unstable), older = changed(saved, (a) => a.marginEvidence = undefined);
  for (const text of [saved, older]) {
    assert.match(summary(checked(unstable, text)), /^holds infeasible: \w+ infeasible/);
    assert.ok(checked(relaxed, text, strict).isStrict);
    assert.match(checked(relaxed, text).faults[0], /--strict/);
  }
  const stable = readProblem(writeProblem(stabilityModel([[0, 1], [-2, -1]]), "json").text);
  assert.equal(summary(checked(stable, saved)), "fails infeasible: nothing");
});

Deno.test("a level is one more constraint, whether or not the answer knew of it", () => {
  const file = fileWith("optimal"), optimum = savedAnswer(file, OPTIMIZE);
  assert.equal(summary(checked(file, optimum, { level: 5 })), "holds optimal: exact optimal");
  assert.match(checked(file, optimum, { level: 3 }).faults[0], /violates/);
  const beyond = savedAnswer(file, { level: 3 });
  assert.equal(summary(checked(file, beyond, { level: 3 })), "holds infeasible: exact infeasible");
  assert.equal(summary(checked(file, beyond, { level: 5 })), "fails infeasible: nothing");
  assert.throws(() => checked(file, beyond), /--level/);
});

Deno.test("the answers that earlier releases saved hold, as far as they keep their evidence", () => {
  const read = (path: string) => Deno.readTextFileSync(`${ROOT}/testing/releases/${path}`);
  for (
    const [release, problem, answer, expected] of [
      ["0.1.0", "problem", "feasible", /^holds feasible: exact/],
      ["0.2.0", "problem1", "optimal", /^holds optimal: exact optimal/],
      ["0.2.0", "problem3", "strict", /^holds feasible: exact/],
      ["0.2.0", "empty", "presolved", /^holds infeasible: exact/],
      ["0.2.0", "unstable.dat-s", "infeasible", /^holds infeasible: numerical/],
      ["0.1.0", "hyperbola.dat-s", "optimal", /^fails optimal: exact feasible/],
    ] as const
  ) {
    const stored = (name: string) =>
      read(`${release}/testdata/${name.replace(/^\w+$/, "$&.json")}`);
    assert.match(summary(checked(readProblem(stored(problem)), stored(answer))), expected, answer);
  }
});

/** Minimises t + tr X with t ≥ ‖z‖, Σz = `sum` and X₂₁ = 1. Also t ≤ 10. */
function coneFile(length: number, sum: string) {
  const rows = Array.from({ length }, (_, i) => `0 ${i + 1} 1`).join("\n");
  return readProblem(
    `VER\n3\nOBJSENSE\nMIN\nPSDVAR\n1\n2\nVAR\n${length + 1} 1\nQ ${
      length + 1
    }\nCON\n3 2\nL= 2\nL+ 1\nOBJFCOORD\n2\n0 0 0 1\n0 1 1 1\nOBJACOORD\n1\n0 1\nFCOORD\n1\n1 0 1 0 0.5\nACOORD\n${
      length + 1
    }\n${rows}\n2 0 -1\nBCOORD\n3\n0 -${sum}\n1 -1\n2 10\n`,
  );
}

Deno.test("a conic file's x and y are judged in its own terms, whichever form was solved", () => {
  for (const length of [3, 20]) {
    const file = coneFile(length, "3"), beyond = coneFile(length, "300");
    assert.ok(file.isDual);
    for (const strict of [false, true]) {
      const text = savedAnswer(file, { ...OPTIMIZE, strict });
      assert.match(summary(checked(file, text, { strict })), /^holds optimal/);
      for (const part of ["x", "y"]) {
        const spoilt = changed(text, (a) => a[part][1] += 0.01);
        assert.match(summary(checked(file, spoilt, { strict })), /^fails optimal/, part);
      }
    }
    const refutation = savedAnswer(beyond);
    assert.match(summary(checked(beyond, refutation)), /^holds infeasible: exact infeasible/);
    assert.equal(summary(checked(file, refutation)), "fails infeasible: nothing");
  }
});

Deno.test("small DIMACS errors do not excuse an x that misses tiny data altogether", () => {
  const file = fileOf(minimizing(systemOf([[-1]], [-1e-9]), 1));
  assert.match(summary(checked(file, "1e-9\n2 1 1 1 1\n")), /^holds optimal/);
  assert.doesNotMatch(summary(checked(file, "0\n2 1 1 1 1\n")), /^holds/);
});
