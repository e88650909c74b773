import { CONSTANT } from "./block_builder.ts";
import { CLEARANCE } from "./certificate.ts";
import { provedBelow } from "./enclosure.ts";
import { objectiveOf, senseSign, withLevel } from "./level.ts";
import type { Block, Problem } from "./problem.ts";
import { residual } from "./verify.ts";

/** The share of its own terms by which a row may grow along the ray. */
const ACCURACY = 1e-12;

function recedes(block: Block, ray: Float64Array): boolean {
  const { kind, size, term, row, column, value } = block, allowed = new Float64Array(size);
  value.forEach((entry, p) => {
    if (term[p] === CONSTANT || row[p] !== column[p]) return;
    allowed[row[p]] += ACCURACY * Math.abs(entry * ray[term[p] - 1]);
  });
  const entries = residual(block, ray, 0);
  if (kind !== "matrix") {
    return entries.every(({ row, value }) =>
      (kind === "equalities" ? Math.abs(value) : value) <= allowed[row]
    );
  }
  const lowered = entries.map((entry) =>
    entry.row === entry.column
      ? { ...entry, value: entry.value - size * allowed[entry.row] }
      : entry
  );
  return provedBelow(size, lowered, 1e-280);
}

/** Whether the objective improves without end along `ray`, while no constraint gets worse. */
export function provesUnbounded(problem: Problem, ray: Float64Array): boolean {
  if (ray.length !== problem.variables || !ray.every(Number.isFinite)) return false;
  const objective = objectiveOf(problem);
  const terms = objective.coefficients.map((cost, i) => -senseSign(objective) * cost * ray[i]);
  const gain = terms.reduce((sum, term) => sum + term, 0);
  const size = terms.reduce((sum, term) => sum + Math.abs(term), 0);
  return gain > CLEARANCE * ACCURACY * size &&
    problem.blocks.every((block) => recedes(block, ray));
}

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
