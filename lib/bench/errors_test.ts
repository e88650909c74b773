import { assert, assertNear } from "../../testing/assert.ts";
import { planned, rowsOf } from "../../testing/suite_file.ts";
import { Scratch } from "../../testing/cli.ts";
import { toEnd } from "../solve/progress.ts";
import { loadCase } from "./loaded_case.ts";
import { measure } from "./measure.ts";

const METHODS = ["admm", "pdhg", "level-smooth", "interior-point", "rescaled", "low-rank"];

function suiteIn(scratch: Scratch, instances: object[], methods: string): string[] {
  return [
    scratch.write(
      "s.ts",
      `export default { name: "s", task: "optimize", tolerance: 1e-4, maxIterations: 3000,
    instances: ${JSON.stringify(instances)}, methods: ${methods} };`,
    ),
  ];
}

const THETA = { family: "theta", form: "objective", size: 7 };

Deno.test("each kind of method has its errors along the run, and they end at the row's", async () => {
  using scratch = new Scratch();
  for (
    const { result, trace } of await rowsOf({
      suites: suiteIn(scratch, [THETA], JSON.stringify(METHODS)),
    })
  ) {
    const last = trace.at(-1)!, { method } = result;
    assert.equal(result.status, "optimal", method);
    assert.ok(
      trace.filter((point) => point.dimacs_error !== undefined).length >= 0.7 * trace.length,
      method,
    );
    assertNear(last.objective_value!, result.objective_value!, 1e-9);
    const expected = [
      result.dimacs_error!,
      Math.max(result.dimacs_1!, result.dimacs_2!),
      Math.abs(result.dimacs_5!),
    ];
    [last.dimacs_error!, last.dual_error!, last.gap!].forEach((error, k) =>
      assert.ok(
        Math.abs(error - expected[k]) <= 1e-3 * expected[k] + 1e-9,
        `${method}: ${error}, ${expected[k]}`,
      )
    );
    assert.ok(last.distance! < 0.05 * trace[0].distance! || method === "rescaled", method);
  }
});

Deno.test("measuring every iterate changes none", async () => {
  using scratch = new Scratch();
  const instances = [THETA, {
    family: "control",
    form: "objective",
    plant: "motor4",
    problem: "h2",
  }];
  const [{ suite, settings, cases, methods }] = await planned({
    suites: suiteIn(scratch, instances, JSON.stringify(METHODS)),
    maxIterations: 300,
  });
  for (const item of cases) {
    for (const method of methods) {
      const [blind, watched] = [false, true].map((watches) =>
        measure({ suite, settings, method, loaded: loadCase(item, "optimize") }, {
          runner: (_, start) => toEnd(start(), (progress) => watches && progress.errors?.()),
        })[0].result
      );
      assert.deepEqual(watched, blind);
    }
  }
});

Deno.test("a run that is cut off has all of its errors at its last step, and points all along a linear axis", async () => {
  using scratch = new Scratch();
  const [{ trace }] = await rowsOf({
    suites: suiteIn(scratch, [{ ...THETA, size: 15 }], '["pdhg"]'),
    tolerances: [1e-300],
    maxIterations: 1001,
  });
  assert.ok(trace.at(-1)!.iteration === 1001 && trace.every(({ gap }) => gap !== undefined));
  assert.ok(
    trace.length < 60 &&
      trace.every(({ iteration }, i) => i === 0 || iteration - trace[i - 1].iteration < 70),
  );
});

Deno.test("an optimiser's mistakes are named, and one that gives no dual point is told so", async () => {
  using scratch = new Scratch();
  const suites = suiteIn(
    scratch,
    [THETA],
    `[
    { name: "a", *optimize({ start: x }) { while (true) yield { x }; } },
    { name: "b", *optimize({ start: x }) { yield { x, dual: [[1, 2, 3, 4, 5, 6, 7]] }; } },
    { name: "c", *optimize({ start: x }) { yield { x: x.fill(NaN) }; } },
    { name: "d", optimize: ({ start: x }) => [{ x }] }]`,
  );
  const rows = await rowsOf({ suites, maxIterations: 5 });
  [
    /no dual point, .* yield \{ x, dual \}/,
    /dual\[0\] must be a list of rows/,
    /not a finite number/,
    /optimize must be a generator/,
  ]
    .forEach((note, k) => assert.match(rows[k].result.note!, note));
  const [{ result }] = await rowsOf({ suites, task: "feasibility", methods: ["a"] });
  assert.partialDeepStrictEqual(result, {
    status: "not-applicable",
    note: "it has no iterate, with which to look for a feasible point",
  });
});
