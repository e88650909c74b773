// Theorems about the way to an optimum, on a run whose errors are known in closed form.
import { assert } from "../../testing/assert.ts";
import { resultsOf } from "../../testing/measured.ts";
import type { UserMethod } from "../bench/suite.ts";
import type { Family } from "../instances/family.ts";
import { ERRORS } from "../methods/guarantee.ts";
import { inequalities } from "../modelling/constraints.ts";
import { warningsOf } from "../report/warnings.ts";

/** The least x with x ≥ 2, whose multiplier is 1. */
function atLeastTwo(solution?: number[]): Family {
  const objective = { sense: "minimize", coefficients: Float64Array.of(1), constant: 0 } as const;
  const problem = { ...inequalities([[-1]], [-2]), objective };
  return { name: "two", parameters: {}, generate: () => ({ problem, optimum: 2, solution }) };
}

/** x rises to 2 and y falls to 1, both by a factor of 0.8 a step. */
function audited(
  guarantee: UserMethod["guarantee"],
  {
    hasDual = (_t: number) => true as boolean,
    family = atLeastTwo([2]),
    task = "optimize" as "optimize" | "feasibility",
  } = {},
) {
  const method: UserMethod = {
    name: "mine",
    guarantee,
    *iterate({ start }) {
      yield start.fill(2);
    },
    *optimize() {
      for (let t = 1;; t++) {
        yield {
          x: Float64Array.of(2 - 2 * 0.8 ** t),
          dualMatrix: hasDual(t) ? [Float64Array.of(1 + 0.8 ** t)] : undefined,
        };
      }
    },
  };
  return resultsOf({ task, instances: [{ family }], methods: [method], maxIterations: 200 })[0];
}

Deno.test("a true rate holds for each error, and a false one is caught, with the fitted rate beside it", () => {
  for (const of of ERRORS) {
    const [sound, bold] = [0.81, 0.7].map((rate) =>
      audited(() => ({ of, bound: ({ t }) => 2 * rate ** t }))
    );
    assert.partialDeepStrictEqual(sound, {
      status: "optimal",
      bound_check: "holds",
      bound_of: of,
      claimed_rate: 0.81,
      fitted_rate: 0.8,
    });
    assert.partialDeepStrictEqual(bold, {
      bound_check: "violated",
      claimed_rate: 0.7,
      fitted_rate: 0.8,
    });
    assert.match(bold.note!, new RegExp(`: ${of} = .* exceeds`));
  }
});

Deno.test("f₀ is the error at x = 0 and Y = 0, and the distance is to the solution", () => {
  for (
    const [of, f0] of [["primal_error", 2 / 3], ["dual_error", 1 / 2], ["gap", 0], [
      "distance",
      2,
    ]] as const
  ) {
    const seen: object[] = [];
    audited(({ task }) => ({ of, bound: (step) => void seen.push({ task, ...step }) }));
    assert.partialDeepStrictEqual(seen[2], { task: "optimize", t: 3, f0, distance: 2 });
  }
});

Deno.test("steps with no dual point are passed over, unless the bound is on the best value", () => {
  const hasDual = (t: number) => t % 5 === 0;
  const [some, best] = [false, true].map((best) =>
    audited(() => ({ of: "gap", best, bound: ({ t }) => 2 * 0.81 ** t }), { hasDual })
  );
  assert.ok(some.bound_check === "holds" && some.checks <= some.iterations! / 5);
  assert.deepEqual([best.bound_check, best.violations], ["no-theorem", 0]);
});

Deno.test("the start, whose gap is 0, is not the best iterate", () => {
  const [sound, bold] = [2, 1e-9].map((factor) =>
    audited(() => ({ of: "gap", best: true, bound: ({ t }) => factor / t }))
  );
  assert.deepEqual([sound.bound_check, bold.bound_check], ["holds", "violated"]);
  assert.match(audited(() => ({ of: "gap", bound: ({ t, f0 }) => f0 / t })).note!, /f0 is 0/);
});

Deno.test("a bound below rounding error is not held against a method", () => {
  const row = resultsOf({
    task: "optimize",
    instances: [{ family: atLeastTwo([2]) }],
    methods: [{
      name: "exact",
      guarantee: () => ({ of: "distance", bound: ({ t }) => 1e-9 ** t }),
      *optimize() {
        while (true) yield { x: Float64Array.of(2 + 1e-15) };
      },
    }],
    maxIterations: 5,
  })[0];
  assert.equal(row.violations, 0);
});

Deno.test("a guarantee that checked nothing is a warning that says why", () => {
  const onGap: UserMethod["guarantee"] = () => ({ of: "gap", bound: ({ t }) => 0.9 ** t });
  for (
    const [row, why] of [
      [
        audited(() => ({ bound: ({ t, f0 }) => f0 * 1e-3 ** t })),
        /about a feasible point; to optimise, its `of` must be/,
      ],
      [audited(onGap, { task: "feasibility" }), /about gap, and the task is a feasible point/],
      [audited(() => ({ of: "gap", bound: () => undefined })), /as if it lacked a `return`/],
      [audited(() => undefined), /returned no theorem/],
      [audited(onGap, { hasDual: () => false }), /needs a dual point/],
      [
        audited(() => ({ of: "distance", bound: () => 1 }), { family: atLeastTwo() }),
        /needs a solution/,
      ],
      [audited(() => ({ of: "gap", bound: () => 1e9 })), /before any check could fail/],
    ] as const
  ) {
    assert.equal(row.bound_check, "no-theorem");
    assert.match(warningsOf([row])[0].text, /^The guarantee of mine checked nothing: /);
    assert.match(warningsOf([row])[0].text, why);
  }
  assert.deepEqual(warningsOf([audited(onGap)]), []);
});

Deno.test("a point that is no solution is refused as one", () => {
  for (
    const [solution, cause] of [
      [[1], /is not feasible/],
      [[3], /has the value 3, but the optimum is 2/],
      [[2, 2], /has 2 entries/],
      [[NaN], /is not feasible/],
    ] as const
  ) {
    assert.throws(() => audited(undefined, { family: atLeastTwo([...solution]) }), cause);
  }
});
