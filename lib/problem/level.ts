import { BlockBuilder } from "./block_builder.ts";
import { CarefulSum } from "./careful_sum.ts";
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

export function objectiveValue(
  { coefficients, constant }: Objective,
  x: ArrayLike<number>,
): number {
  const sum = new CarefulSum();
  sum.add(constant, 1);
  coefficients.forEach((cost, i) => sum.add(cost, x[i]));
  return sum.value;
}

/** The problem with one more inequality: that its objective is no worse than `level`. */
export function withLevel(problem: Problem, level: number): Problem {
  const objective = objectiveOf(problem), sign = senseSign(objective);
  const row = new BlockBuilder("inequalities", 0);
  row.addRow(costsToMinimize(objective), sign * (level - objective.constant));
  return { ...problem, blocks: [...problem.blocks, row.build()] };
}

/** The optimum, made worse by `gap` times its size. */
export function levelNear(objective: Objective, optimum: number, gap: number): number {
  return optimum + senseSign(objective) * gap * Math.abs(optimum);
}
