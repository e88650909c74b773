// The fixtures hold objective values and iteration counts from an independent NumPy implementation.
import linear from "./testdata/linear.json" with { type: "json" };
import lmi from "./testdata/lmi.json" with { type: "json" };
import { assert, assertNear } from "../../testing/assert.ts";
import { lmiOf, methodOf, systemOf } from "../../testing/problems.ts";
import { runMethod } from "../../testing/run_method.ts";
import { prepare } from "../oracles/prepared.ts";

const references = [
  { on: "an LMI", problem: lmiOf(lmi.A, lmi.B), given: { mu: lmi.mu }, runs: lmi.runs },
  {
    on: "a linear system",
    problem: systemOf(linear.A, linear.b, linear.equalities),
    given: { hoffman: linear.hoffman },
    runs: linear.runs,
  },
];

for (const { on, problem, given, runs } of references) {
  for (const [name, expected] of Object.entries(runs)) {
    Deno.test(`${name} reproduces the reference on ${on}`, () => {
      const values: number[] = [];
      const outcome = runMethod(methodOf(name), prepare(problem), {
        ...given,
        observe: ({ objective }) => void values.push(objective),
      });
      assert.equal(outcome.status, "feasible");
      for (const [k, value] of Object.entries(expected.objective)) {
        assertNear(values[Number(k)], value, 1e-7 * value, `f at iteration ${k}`);
      }
      // A change of 1e-14 in the data moves these two counts by up to 13%.
      const chaotic = "hoffman" in given && name.startsWith("level");
      assertNear(outcome.iterations, expected.iterations, chaotic ? 0.13 * expected.iterations : 0);
    });
  }
}

Deno.test("the constants match the reference", () => {
  const [matrix, rows] = references.map(({ problem }) => prepare(problem));
  assertNear(matrix.operatorNorm().value, lmi.operatorNorm, 1e-12);
  assertNear(matrix.subgradientBound().value, lmi.M, 1e-12);
  assertNear(rows.operatorNorm().value, linear.operatorNorm, 1e-12);
});
