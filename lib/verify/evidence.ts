import type { DualPoint } from "../problem/multipliers.ts";
import { onFace } from "../problem/on_face.ts";
import type { Problem } from "../problem/problem.ts";
import { type Strength, strengthOf } from "./certificate.ts";
import { checkReductions, type Reduction } from "./reductions.ts";

/** All that a verdict of `infeasible`, or a bound, rests on. */
export interface Evidence {
  /** Exact steps that turn rows into equalities, in order. The last may leave no point at all. */
  readonly reductions: readonly Reduction[];
  /** The multipliers of what those steps leave: the problem's blocks, then one of the new equalities. */
  readonly multipliers?: DualPoint;
}

/** What evidence proves about the problem's original data. Undefined if it rules out no point. */
export function verifyInfeasible(
  problem: Problem,
  { reductions, multipliers }: Evidence,
): Strength | undefined {
  const checked = checkReductions(problem, reductions);
  if (checked?.infeasible) return { proof: "exact" };
  return checked && multipliers &&
    strengthOf(onFace(problem, checked.zeroRows).problem, multipliers);
}
