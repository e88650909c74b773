import { InputError } from "./input_error.ts";
import type { Objective, Problem } from "./problem.ts";

export function objectiveOf(problem: Problem): Objective {
  if (!problem.objective) throw new InputError("the problem has no objective");
  return problem.objective;
}

/** 1 where less is better, −1 where more is. */
export function senseSign(objective: Objective): number {
  return objective.sense === "minimize" ? 1 : -1;
}

/** The coefficients, negated where more is better. */
export function costsToMinimize(objective: Objective): Float64Array {
  return objective.coefficients.map((cost) => senseSign(objective) * cost);
}
