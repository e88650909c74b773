// The paper's central claim: restarts make convergence linear.
import { assert } from "../../testing/assert.ts";
import { resultsOf } from "../../testing/measured.ts";
import { methodOf } from "../../testing/problems.ts";
import { addScaled } from "../linalg/arrays.ts";
import type { Method } from "../methods/method.ts";
import { Fista } from "../methods/paper/fista.ts";
import { METHODS } from "../methods/registry.ts";

const instances = [{ family: "slab", mu: 20, width: 1e-12, seed: [1, 2] }];
const PAPER = METHODS.filter(({ origin }) => origin === "paper");

for (const { name } of PAPER) {
  Deno.test(`on a thin slab, every digit costs ${name} about the same, and its twin falls far behind`, () => {
    const rows = resultsOf({ instances, methods: [name], tolerance: [1e-3, 1e-6, 1e-9] });
    for (const [loose, middle, tight] of Map.groupBy(rows, (row) => row.instance).values()) {
      assert.deepEqual([tight.status, tight.bound_check], ["feasible", "holds"]);
      assert.ok(tight.phases >= 7);
      const growth = (tight.iterations! - middle.iterations!) /
        (middle.iterations! - loose.iterations!);
      assert.ok(growth > 1 / 1.5 && growth < 1.5, `${growth}`);
      const [twin] = resultsOf({
        instances: [{ ...instances[0], seed: tight.seed }],
        methods: [`${name}-plain`],
        tolerance: 1e-9,
        maxIterations: 5 * tight.iterations!,
      });
      assert.deepEqual([twin.status, twin.phases], ["iteration-limit", 1]);
    }
  });

  Deno.test(`${name} is caught if it never restarts`, () => {
    const broken = { ...methodOf(`${name}-plain`), guarantee: methodOf(name).guarantee };
    const [row] = resultsOf({
      instances: [{ family: "slab" }],
      maxIterations: 20_000,
      tolerance: 1e-9,
    }, [broken]);
    assert.equal(row.bound_check, "violated");
  });
}

/** `nesterov`, with another thing done at the end of each period. */
function restarting(act: (fista: Fista, restart: () => void) => void, periods = 1): Method {
  return {
    ...methodOf("nesterov"),
    *iterate(context) {
      const { mu, operatorNorm } = context.constants, fista = new Fista(context);
      for (let t = 1;; t++) {
        fista.step();
        yield fista.x;
        if (t % Math.ceil(periods * 4 * mu * operatorNorm) === 0) act(fista, context.restart);
      }
    },
  };
}

const stepThatNeverShrinks: Method = {
  ...methodOf("subgradient"),
  *iterate({ start: x, oracle, constants: { mu, subgradientBound: M }, restart }) {
    const K = Math.ceil(4 * M * M * mu * mu), g = x.slice();
    const stepSize = mu * oracle.evaluate(x, g) / (M * Math.sqrt(K));
    for (let t = 1;; t++) {
      addScaled(x, -stepSize, g);
      oracle.evaluate(x, g);
      yield x;
      if (t % K === 0) restart();
    }
  },
};

Deno.test("a restart that is broken on purpose is caught on an LMI, and a sound one is not", () => {
  const noteOf = (method: Method) =>
    resultsOf({ instances: [{ family: "slab", mu: 20 }], maxIterations: 8000 }, [method])[0].note ??
      "";
  assert.equal(noteOf(restarting((fista) => fista.restart())), "");
  for (
    const [method, expected] of [
      [restarting((_, mark) => mark()), /phase \d+\): f = .* exceeds the step's bound/],
      [restarting((fista) => (fista.x.fill(0), fista.restart())), /phase 2\): f = /],
      [restarting((fista) => fista.restart(), 0.1), /what a phase may end with/],
      [
        restarting((fista) => fista.restart(), 2),
        /step 58 of phase 1\): the phase outlasts its period of 57/,
      ],
      [stepThatNeverShrinks, /of phase [2-9]\): f = /],
    ] as const
  ) assert.match(noteOf(method), expected);
});
