import { objectiveOf, senseSign } from "../problem/objective.ts";
import { type Block, CONSTANT, type Problem } from "../problem/problem.ts";
import { provedBelow } from "./enclosure.ts";
import { CLEARANCE, RAY_ACCURACY, UNDERFLOW } from "./thresholds.ts";
import { residual } from "./verify.ts";

function recedes(block: Block, ray: Float64Array): boolean {
  const { kind, size, term, row, column, value } = block, allowed = new Float64Array(size);
  value.forEach((entry, p) => {
    if (term[p] === CONSTANT || row[p] !== column[p]) return;
    allowed[row[p]] += RAY_ACCURACY * Math.abs(entry * ray[term[p] - 1]);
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
  return provedBelow(size, lowered, UNDERFLOW);
}

/** Whether the objective improves without end along `ray`, while no constraint gets worse. */
export function provesUnbounded(problem: Problem, ray: Float64Array): boolean {
  if (ray.length !== problem.variables || !ray.every(Number.isFinite)) return false;
  const objective = objectiveOf(problem);
  const terms = objective.coefficients.map((cost, i) => -senseSign(objective) * cost * ray[i]);
  const gain = terms.reduce((sum, term) => sum + term, 0);
  const size = terms.reduce((sum, term) => sum + Math.abs(term), 0);
  return gain > CLEARANCE * RAY_ACCURACY * size &&
    problem.blocks.every((block) => recedes(block, ray));
}
