// Dang and Lan, §5: the bundle-level method with one cut, whose phase ends when f has halved.
import { addScaled, combine, dot } from "../../linalg/arrays.ts";
import type { Formulation } from "../../oracles/evaluator.ts";
import type { Context, Method } from "../method.ts";
import { nonsmoothLevelTheorem, smoothLevelTheorem, type StepConstants } from "./theorems.ts";

/** α at step t ≥ 2 of a phase, given the one before. */
type StepPolicy = (t: number, previous: number) => number;

const harmonic: StepPolicy = (t) => 2 / (t + 1);

/** The root of α² = (1 − α)·Γ, where Γ is the square of the previous α. */
const recursive: StepPolicy = (_, previous) =>
  previous * (Math.sqrt(previous * previous + 4) - previous) / 2;

const LEMMA_9 = new Map<StepPolicy, StepConstants>([
  [harmonic, [2, 2, 2 / Math.sqrt(3)]],
  [recursive, [1, 4, 4 / Math.sqrt(3)]],
]);

function* iterate(
  context: Context,
  policy: StepPolicy,
  restarts: boolean,
): Generator<Float64Array, void, void> {
  const { start: upper, oracle, restart } = context;
  const centre = upper.slice(), lower = upper.slice(), trial = upper.slice(), cut = upper.slice();
  while (true) {
    let first = 0, best = 0;
    centre.set(upper);
    for (
      let t = 1, alpha = 1;
      !restarts || t === 1 || best > first / 2;
      alpha = policy(++t, alpha)
    ) {
      combine(lower, 1 - alpha, upper, alpha, centre); // (5.15)
      const atLower = oracle.evaluate(lower, cut), square = dot(cut, cut);
      if (atLower === 0) yield lower;
      if (square === 0) return;
      if (t === 1) first = best = atLower;

      let height = atLower; // (5.17), at the centre
      for (let i = 0; i < cut.length; i++) height += cut[i] * (centre[i] - lower[i]);
      if (height > 0) addScaled(centre, -height / square, cut); // (5.16)

      combine(trial, alpha, centre, 1 - alpha, upper);
      const atTrial = oracle.evaluate(trial);
      if (atTrial <= best) {
        best = atTrial;
        upper.set(trial);
      }
      yield upper;
    }
    restart();
  }
}

/** The method, and its twin whose first phase never ends. */
function level(formulation: Formulation, policy: StepPolicy): [restarted: Method, plain: Method] {
  const objective = formulation === "smooth" ? "smooth" : "non-smooth";
  const steps = policy === recursive ? "(5.21)" : "(5.20)";
  const name = `level-${formulation}${policy === recursive ? "-recursive" : ""}`;
  const theorem = formulation === "smooth" ? smoothLevelTheorem : nonsmoothLevelTheorem;
  return [{
    name,
    summary: `the bundle-level method on the ${objective} objective, with steps ${steps} (§5)`,
    origin: "paper",
    formulation,
    guarantee: (premises) => theorem(premises, LEMMA_9.get(policy)!),
    iterate: (context) => iterate(context, policy, true),
  }, {
    name: `${name}-plain`,
    summary: `${name}, never restarted`,
    origin: "baseline",
    formulation,
    iterate: (context) => iterate(context, policy, false),
  }];
}

const PAIRS = (["smooth", "nonsmooth"] as const).flatMap((formulation) =>
  [harmonic, recursive].map((policy) => level(formulation, policy))
);

export const LEVEL_METHODS: readonly Method[] = PAIRS.map(([restarted]) => restarted);
export const PLAIN_LEVEL_METHODS: readonly Method[] = PAIRS.map(([, plain]) => plain);
