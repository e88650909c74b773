import type { Problem } from "../problem/problem.ts";
import { constantScale } from "./dimacs.ts";
import { residual } from "./residual.ts";
import { verifyBlock } from "./verify.ts";

/** What x misses, summed over all rows. A matrix that is not met exactly counts its violation in each of its rows. */
export function totalViolation(problem: Problem, x: Float64Array): number {
  const least = Number.EPSILON * constantScale(problem);
  return problem.blocks.reduce((sum, block) => {
    if (block.kind === "matrix") {
      const { exact, violation } = verifyBlock(block, x);
      return exact ? sum : sum + block.size * Math.max(violation, least);
    }
    for (const { value, error } of residual(block, x)) {
      sum += Math.max((block.kind === "equalities" ? Math.abs(value) : value) + error, 0);
    }
    return sum;
  }, 0);
}
