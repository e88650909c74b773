import { powerOfTwo, roughLog2 } from "../../problem/binary.ts";
import { objectiveSize } from "../../problem/natural_scales.ts";
import { objectiveOf, senseSign } from "../../problem/objective.ts";
import type { Problem } from "../../problem/problem.ts";
import type { Equilibrated } from "./equilibrate.ts";

/** A problem in the units in which the path is followed. */
export interface ScaledProblem {
  readonly problem: Problem;
  readonly data: Equilibrated;
  /** To minimise. The largest is about 1. */
  readonly costs: Float64Array;
  /** A unit of them is this much of the problem's own objective. */
  readonly costScale: number;
  /** A multiplier of the scaled problem is this much of the problem's own, apart from its row's scale. */
  readonly dualScale: number;
}

/** With `exact`, the dual's scale is a power of 4, so that even its root rounds nothing. */
export function scaledProblem(
  problem: Problem,
  data: Equilibrated,
  costs: Float64Array,
  exact = false,
): ScaledProblem {
  const scaled = costs.map((cost, i) => cost * data.variableScale[i]);
  let costScale = scaled.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0) || 1;
  if (exact) {
    const half = Math.round(roughLog2(costScale * data.constantScale) / 2);
    costScale = powerOfTwo(2 * half) / data.constantScale;
  }
  const dualScale = costScale * data.constantScale;
  return { problem, data, costs: scaled.map((cost) => cost / costScale), costScale, dualScale };
}

/** An objective this near to 0, in the data's own units, has no digits to wait for. */
const NEAR_ZERO = 1e-4;

/** What a gap is measured against where the scaled costs come to `value`, in the same units. */
export function objectiveScale({ problem, costScale }: ScaledProblem, value: number): number {
  const objective = objectiveOf(problem);
  const own = senseSign(objective) * costScale * value + objective.constant;
  return Math.max(Math.abs(own), NEAR_ZERO * objectiveSize(problem)) / costScale;
}
