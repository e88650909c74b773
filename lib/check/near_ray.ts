import { objectiveSize, rowSizes } from "../problem/natural_scales.ts";
import { costsToMinimize, objectiveOf } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import { isWithin, ownTerms, residual } from "../verify/residual.ts";
import { sweptRays } from "../verify/sweep.ts";

/**
 * Whether the objective improves along a direction, while no row grows by more than the share
 * `tolerance` of that. A far optimum could pass for a ray beside the data's sizes, and a point that
 * has drifted beside its own terms, so both are asked.
 */
export function isNearRay(problem: Problem, direction: Float64Array, tolerance: number): boolean {
  const costs = costsToMinimize(objectiveOf(problem)), sizes = rowSizes(problem);
  return [...sweptRays(problem, { high: direction })].some(({ high: ray }) => {
    const gain = -costs.reduce((sum, cost, i) => sum + cost * ray[i], 0);
    const terms = costs.reduce((sum, cost, i) => sum + Math.abs(cost * ray[i]), 0);
    return gain > 0 && problem.blocks.every((block, k) => {
      const allowed = ownTerms(block, ray).map((own, i) =>
        tolerance * gain * Math.min(own / terms, sizes[k][i] / objectiveSize(problem))
      );
      return isWithin(block, residual(block, ray, 0), allowed);
    });
  });
}
