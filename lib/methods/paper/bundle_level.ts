// Dang and Lan, §5: the bundle-level method with one cut, whose phase ends when f has halved.
import { addScaled, combine, dot } from "../../linalg/arrays.ts";
import type { Formulation } from "../../oracles/evaluator.ts";
import type { Context, Method } from "../method.ts";

/** α at step t ≥ 2 of a phase, given the one before. */
type StepPolicy = (t: number, previous: number) => number;

const harmonic: StepPolicy = (t) => 2 / (t + 1);

/** The root of α² = (1 − α)·Γ, where Γ is the square of the previous α. */
const recursive: StepPolicy = (_, previous) =>
  previous * (Math.sqrt(previous * previous + 4) - previous) / 2;

function* iterate(context: Context, policy: StepPolicy): Generator<Float64Array, void, void> {
  const { start: upper, oracle, restart } = context;
  const centre = upper.slice(), lower = upper.slice(), trial = upper.slice(), cut = upper.slice();
  while (true) {
    let first = 0, best = 0;
    centre.set(upper);
    for (let t = 1, alpha = 1; t === 1 || best > first / 2; alpha = policy(++t, alpha)) {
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

function level(formulation: Formulation, policy: StepPolicy): Method {
  const objective = formulation === "smooth" ? "smooth" : "non-smooth";
  const steps = policy === recursive ? "(5.21)" : "(5.20)";
  return {
    name: `level-${formulation}${policy === recursive ? "-recursive" : ""}`,
    summary: `the bundle-level method on the ${objective} objective, with steps ${steps} (§5)`,
    origin: "paper",
    formulation,
    iterate: (context) => iterate(context, policy),
  };
}

export const levelSmooth: Method = level("smooth", harmonic);
export const levelSmoothRecursive: Method = level("smooth", recursive);
export const levelNonsmooth: Method = level("nonsmooth", harmonic);
export const levelNonsmoothRecursive: Method = level("nonsmooth", recursive);
