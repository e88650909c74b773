// A user's own theorem, through the same hook as the paper's.
import { assert, assertNear } from "../../testing/assert.ts";
import { resultsOf } from "../../testing/measured.ts";
import { methodOf } from "../../testing/problems.ts";
import type { Sweep, UserMethod } from "../bench/suite.ts";
import type { Guarantee, Step } from "../methods/guarantee.ts";

function audited(
  like: string,
  guarantee: UserMethod["guarantee"],
  sweep: Sweep = { family: "slab" },
) {
  const mine = { ...methodOf(like), name: "mine", guarantee };
  return resultsOf({ instances: [sweep], methods: [mine], maxIterations: 3000 })[0];
}

Deno.test("linear, 1/t, 1/t² and 1/√t rates hold with their constants, and fail with a fiftieth", () => {
  const rates: [string, (factor: number) => UserMethod["guarantee"]][] = [
    ["gradient-descent", (factor) => ({ constants: { mu, operatorNorm } }) => ({
      bound: ({ t, f0 }) => f0 * (1 - 1 / (factor * (2 * mu * operatorNorm) ** 2)) ** t,
    })],
    ["gradient-descent", (factor) => ({ constants: { operatorNorm } }) => ({
      bound: ({ t, distance }) => factor * (operatorNorm * distance) ** 2 / t,
    })],
    ["nesterov-adaptive", (factor) => ({ constants: { operatorNorm } }) => ({
      bound: ({ t, distance }) => factor * (2 * operatorNorm * distance / (t + 1)) ** 2,
    })],
    ["polyak", (factor) => ({ constants: { subgradientBound } }) => ({
      of: "best",
      bound: ({ t, distance }) => factor * subgradientBound * distance / Math.sqrt(t),
    })],
  ];
  for (const [like, guarantee] of rates) {
    const [sound, bold] = [1, 1 / 50].map((factor) => audited(like, guarantee(factor)));
    assert.deepEqual([sound.bound_check, bold.bound_check], ["holds", "violated"], like);
    assert.ok(sound.checks > 0 && sound.step_bound_used! < 1);
    assert.match(bold.note!, /^iteration \d+ \(step \d+ of phase \d+\): f = /);
  }
});

Deno.test("t, f₀ and the distance are the phase's, or the run's", () => {
  const stepsOver = (over: Guarantee["over"]) => {
    const seen: Step[] = [];
    audited(
      "nesterov",
      () => ({ over, period: 29, bound: (step) => void seen.push({ ...step }) }),
      { family: "slab", start: "hard" },
    );
    return seen;
  };
  const [phase, run] = [stepsOver("phase"), stepsOver("run")];
  assert.deepEqual([phase[28].t, phase[29].t, run[29].t, run[29].period], [29, 1, 30, 29]);
  assert.ok(phase[29].f0 < phase[0].f0 / 2 && run[29].f0 === run[0].f0);
  for (const { f0, distance } of [phase[0], phase[29], run[29]]) {
    assertNear(distance, 5 * Math.sqrt(f0), 1e-9);
  }
});

Deno.test("a rate that begins anew at each restart is marked so", () => {
  const marks = (["phase", "run"] as const).map((over) =>
    audited("nesterov", () => ({ over, bound: ({ t, f0 }) => 50 * f0 * 0.9 ** t }), {
      family: "slab",
      start: "hard",
    })
  ).map((row) => [row.claimed_rate, row.bound_by_phase]);
  assert.deepEqual(marks, [[0.9, true], [0.9, undefined]]);
});

Deno.test("a bound on the best f forgives an iterate that rises, and counts once for one value", () => {
  const verdicts = (["best", "f"] as const).map((of) =>
    resultsOf({
      instances: [{ family: "slab" }],
      methods: [{
        name: "there-and-back",
        guarantee: () => ({ of, bound: ({ f0 }) => 0.999 * f0 }),
        *iterate({ start, oracle }) {
          const gradient = start.slice();
          oracle.evaluate(start, gradient);
          yield gradient.map((entry) => -entry / 4);
          yield start;
        },
      }],
    })[0]
  ).map((row) => [row.bound_check, row.checks]);
  assert.deepEqual(verdicts, [["holds", 1], ["violated", 2]]);
});

Deno.test("a bound that is never below f₀, or that needs what is not known, is not said to hold", () => {
  const needsDistance: UserMethod["guarantee"] = () => ({
    bound: ({ distance }) => distance * distance,
  });
  const needsMu: UserMethod["guarantee"] = ({ constants: { mu } }) => ({
    bound: ({ f0 }) => mu * f0,
  });
  for (
    const [row, note] of [
      [
        audited("polyak", () => ({ of: "best", bound: ({ f0 }) => f0 })),
        /before any check could fail/,
      ],
      [audited("polyak", needsDistance, { family: "slater" }), /needs a distance/],
      [audited("polyak", needsMu, { family: "lyapunov" }), /needs mu, which is not known/],
    ] as const
  ) {
    assert.deepEqual([row.bound_check, row.checks], ["no-theorem", 0]);
    assert.match(row.note!, note);
  }
});

Deno.test("a theorem that uses a local μ is not held against a method that leaves its ball", () => {
  const [row] = resultsOf({
    instances: [{ family: "slater" }],
    methods: [{
      name: "wanderer",
      guarantee: ({ constants: { mu } }) => ({ bound: ({ f0 }) => f0 / mu }),
      *iterate({ start }) {
        yield start.fill(100);
      },
    }],
  });
  assert.deepEqual([row.bound_check, row.violations], ["no-theorem", 0]);
});

Deno.test("a mistake in a guarantee is an error that names it", () => {
  const bound = () => 1;
  for (
    const [guarantee, note] of [
      [() => ({ bound, peroid: 3 }), /unknown field "peroid"; choose from theorem, bound/],
      [() => ({ bound, of: "least" }), /of must be one of f, best, primal_error, .*, not least/],
      [() => ({ bound, shrink: 2 }), /shrink must be a number between 0 and 1/],
      [() => ({ theorem: "empty" }), /bound must be a function/],
      [() => 3, /expected an object with a bound/],
      [() => ({ bound: ({ k }: { k: number }) => 1 / k }), /its bound at t = 1 is NaN/],
      [() => ({ bound: () => JSON.parse("{") }), /JSON/],
    ] as const
  ) {
    const row = audited("polyak", guarantee as never);
    assert.equal(row.status, "error");
    assert.match(row.note!, note);
  }
});
