import { dot } from "../../../linalg/arrays.ts";
import type { Vector } from "../../../linalg/vector.ts";
import { largestMatrix } from "../../../oracles/layout.ts";
import type { ScaledProblem } from "../../scaling/scaled_problem.ts";
import type { NewtonStep } from "./newton_step.ts";

/**
 * In the data's own units. Where the optimum is not attained, x stays about as large as this, which
 * must be enough for six digits and still leave room for rounding error.
 */
const FIRST_SLACK = 1e4;

/** S and Y are large multiples of the identity, Y's as in SDPT3, and x is 0. */
export function startOnIdentity(
  step: NewtonStep,
  { data: { layout }, costs }: ScaledProblem,
): void {
  const { cones, rows, state: { s, y } } = step, { variable, value } = layout;
  const squares = new Float64Array(layout.variables), size = largestMatrix(layout);
  for (let q = 0; q < value.length; q++) squares[variable[q]] += value[q] * value[q];
  const sides = {
    primal: FIRST_SLACK,
    dual: squares.reduce(
      (most, square, i) =>
        Math.max(most, size * (1 + Math.abs(costs[i])) / (1 + Math.sqrt(square))),
      10,
    ),
  };
  for (const p of rows.inequalities) {
    s.set(p, sides.primal);
    y.set(p, sides.dual);
  }
  for (const cone of cones) {
    cone.start(sides);
    cone.factorSlack();
    cone.factorMultiplier(0);
    cone.accept(0);
  }
}

/** Mehrotra's start for a linear program: the least slacks and multipliers that fit, made positive. */
export function startLinear(step: NewtonStep, costs: Vector, x: Vector): void {
  const { operator, rows: { inequalities }, state: { s, y, ds, dy } } = step;
  const none = operator.vector(), aim = { target: 1, corrects: false, enough: 1e-6 };
  for (const p of inequalities) {
    s.set(p, 1);
    y.set(p, 1);
  }
  step.factor(() => 1e-8);
  step.find({ ...aim, primal: operator.constant, dual: x });
  x.setScaled(1, step.dx);
  const slacks = Float64Array.from(inequalities, (p) => ds.get(p));
  step.find({ ...aim, primal: none, dual: costs });
  y.setScaled(-1, dy);
  const multipliers = Float64Array.from(inequalities, (p) => y.get(p));

  const lifted = (side: Float64Array): Float64Array => {
    const lift = -1.5 * side.reduce((least, entry) => Math.min(least, entry), -1e-3);
    return side.map((entry) => entry + lift);
  };
  const sum = (side: Float64Array): number => side.reduce((total, entry) => total + entry, 0);
  const primal = lifted(slacks), dual = lifted(multipliers), product = dot(primal, dual);
  const primalLift = product / 2 / sum(dual), dualLift = product / 2 / sum(primal);
  inequalities.forEach((p, k) => {
    s.set(p, primal[k] + primalLift);
    y.set(p, dual[k] + dualLift);
  });
}
