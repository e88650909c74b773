import { BlockBuilder } from "./block_builder.ts";
import { costsToMinimize, objectiveOf, senseSign } from "./objective.ts";
import type { Objective, Problem } from "./problem.ts";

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
