// The figures by which docs/methods.md says where each bound's slack lies.
import { assert, assertNear } from "../../testing/assert.ts";
import { resultsOf } from "../../testing/measured.ts";
import { methodOf } from "../../testing/problems.ts";
import { runMethod } from "../../testing/run_method.ts";
import { slab } from "../instances/slab.ts";
import { distance } from "../linalg/arrays.ts";
import type { Method } from "../methods/method.ts";
import { prepare } from "../oracles/prepared.ts";

Deno.test("where the error bound is tight, Nesterov's method reaches max J₁² of FISTA's rate", () => {
  const peak = 0.5818652 ** 2,
    [lmi, linear] = [
      { family: "slab", size: 2, mu: 2000, start: "hard" },
      { family: "linear", shape: "two-sided", size: 2, variables: 2, equalities: 2, hoffman: 2000 },
    ].map((sweep) => resultsOf({ instances: [sweep], methods: ["nesterov"], tolerance: 0.1 })[0]);
  assertNear(lmi.step_bound_used!, peak / 2, 2e-3);
  assertNear(linear.step_bound_used!, peak, 2e-3);
});

Deno.test("the steps (5.21) meet (5.19) with half of the stated C₃", () => {
  let largest = 0;
  for (let t = 1, alpha = 1, gamma = 1, sum = 0; t < 20_000; t++, gamma *= 1 - alpha) {
    sum += (alpha / gamma) ** 2;
    largest = Math.max(largest, gamma * Math.sqrt(sum * t));
    alpha = (Math.sqrt(gamma * gamma + 4 * gamma) - gamma) / 2;
  }
  assert.ok(largest < 2 / Math.sqrt(3) && largest > 0.999 * 2 / Math.sqrt(3));
});

/** For each phase of a level method: the squares of its prox-centre's steps, over Lemma 11's d². */
function sharesOfLemma11(name: string): number[] {
  const given = { size: 2, mu: 50, width: 1e-12, start: "random", seed: 1 };
  const instance = slab.generate(given), inner = methodOf(name), shares: number[] = [];
  const watched: Method = {
    ...inner,
    iterate(context) {
      const upper = context.start;
      let centre = upper.slice(), reach = slab.distance!(upper, instance, given)!, t = 0, sum = 0;
      return inner.iterate({
        ...context,
        restart() {
          shares.push(sum / reach ** 2);
          [centre, reach, t, sum] = [upper.slice(), slab.distance!(upper, instance, given)!, 0, 0];
        },
        oracle: {
          ...context.oracle,
          evaluate(x, gradient) {
            // The call with no gradient is at α·centre + (1 − α)·upper.
            if (!gradient) {
              const alpha = 2 / (++t + 1),
                next = x.map((entry, i) => (entry - (1 - alpha) * upper[i]) / alpha);
              sum += distance(next, centre) ** 2;
              centre = next;
            }
            return context.oracle.evaluate(x, gradient);
          },
        },
      });
    },
  };
  runMethod(watched, prepare(instance.problem));
  return shares;
}

Deno.test("a smooth phase uses a third of what Lemma 11 allows it, and a non-smooth one nearly all", () => {
  const [smooth, nonsmooth] = ["level-smooth", "level-nonsmooth"].map((name) =>
    Math.max(...sharesOfLemma11(name))
  );
  assertNear(smooth, 0.31, 0.01);
  assertNear(nonsmooth, 0.94, 0.01);
});
