// Presolve's evidence uses as few rows as it can, and an exact dual point may need more. Without
// presolve, the interior-point method gives weight to every row that any dual point uses.
import { interiorPoint } from "../methods/interior_point/interior_point.ts";
import type { Problem } from "../problem/problem.ts";
import { solve } from "../api/solve.ts";
import type { Evidence } from "../verify/evidence.ts";
import { sweptDuals } from "../verify/sweep.ts";

const MOST_VARIABLES = 1500, MOST_ITERATIONS = 300;

/** Approximate dual points of the problem as given, for a bound if it has an objective. Nothing is claimed of them. */
export function* freshEvidence(problem: Problem): Generator<Evidence> {
  if (problem.variables > MOST_VARIABLES) return;
  const { evidence } = solve(problem, {
    method: { ...interiorPoint, raisesPrecision: false },
    optimize: problem.objective !== undefined,
    proof: true,
    kernels: "portable",
    maxIterations: MOST_ITERATIONS,
  });
  if (!evidence?.multipliers) return;
  for (const multipliers of sweptDuals(problem, evidence.multipliers)) {
    yield { reductions: [], multipliers };
  }
}
