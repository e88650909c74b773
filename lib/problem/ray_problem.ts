import { withLevel } from "./level_constraint.ts";
import { objectiveOf, senseSign } from "./objective.ts";
import { CONSTANT, type Problem } from "./problem.ts";

/** The problem whose feasible points are the rays: B becomes 0, and the objective must gain 1. */
export function rayProblem(problem: Problem): Problem {
  const objective = { ...objectiveOf(problem), constant: 0 };
  const blocks = problem.blocks.map(({ kind, size, term, row, column, value }) => {
    const kept = (_: number, p: number): boolean => term[p] !== CONSTANT;
    return {
      kind,
      size,
      term: term.filter(kept),
      row: row.filter(kept),
      column: column.filter(kept),
      value: value.filter(kept),
    };
  });
  return withLevel({ ...problem, blocks, objective }, -senseSign(objective));
}
