// A solver cannot aim at "≺ 0", and P = 0 meets "⪯ 0". But 𝒜x ≺ B has a solution exactly when
// 𝒜x − τB ⪯ −I has one with τ ≥ 1, so that is solved, and an `infeasible` then means what it says.
import { BlockBuilder } from "../problem/block_builder.ts";
import { withLevel } from "../problem/level_constraint.ts";
import { type Block, CONSTANT, type Problem } from "../problem/problem.ts";
import type { Solution } from "../solve/solution.ts";
import { solve, type SolveOptions } from "../solve/solve.ts";
import { objectiveValue } from "../verify/objective_value.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { verify } from "../verify/verify.ts";

function withMargins({ variables, blocks }: Problem, strict: ReadonlySet<Block>): Problem {
  const tau = variables + 1, least = new BlockBuilder("inequalities", 1);
  least.add(tau, 0, 0, -1);
  least.add(CONSTANT, 0, 0, -1);
  const shifted = blocks.map((block) => {
    const { kind, size, term, row, column, value } = block, builder = new BlockBuilder(kind, size);
    value.forEach((entry, p) =>
      builder.add(term[p] || tau, row[p], column[p], term[p] ? entry : -entry)
    );
    if (strict.has(block)) { for (let i = 0; i < size; i++) builder.add(CONSTANT, i, i, -1); }
    return builder.build();
  });
  return { variables: tau, blocks: [...shifted, least.build()] };
}

/** The solution at x, if x is feasible and meets the strict blocks strictly. */
function at(
  problem: Problem,
  strict: ReadonlySet<Block>,
  x: Float64Array,
  options: SolveOptions,
): Partial<Solution> | undefined {
  const { violation, feasible, interior, strict: all } = verify(problem, x, options);
  if (feasible && (interior || verify({ ...problem, blocks: [...strict] }, x).strict)) {
    return { x, violation, interior, strict: all };
  }
}

function findStrict(problem: Problem, strict: ReadonlySet<Block>, options: SolveOptions): Solution {
  const found = solve(withMargins(problem, strict), {
    ...options,
    level: undefined,
    optimize: false,
  });
  const none = {
    ...found,
    x: undefined,
    violation: undefined,
    strict: false,
    interior: false,
    certificate: undefined,
  };
  if (found.status !== "feasible") return none;
  const point = at(
    problem,
    strict,
    found.x!.slice(0, -1).map((entry) => entry / found.x!.at(-1)!),
    options,
  );
  return {
    ...none,
    ...point ?? { status: "error", reason: "rounding error hides whether the point is strict" },
  };
}

/** Like `solve`, but every point that it returns meets the `strict` blocks strictly. */
export function solveStrictly(
  given: Problem,
  strict: ReadonlySet<Block>,
  options: SolveOptions,
): Solution {
  if (strict.size === 0) return solve(given, options);
  const problem = options.level === undefined ? given : withLevel(given, options.level);
  const inside = findStrict(problem, strict, options);
  if (!options.optimize || !inside.x) return inside;

  const { iterations, oracleCalls, seconds, ...best } = solve(given, options);
  const totals = {
    iterations: iterations + inside.iterations,
    oracleCalls: oracleCalls + inside.oracleCalls,
    seconds: seconds + inside.seconds,
  };
  // The optimum of the closure is approached from inside, by the least move that makes it strict.
  const from = best.x ?? inside.x, { tolerance = DEFAULT_TOLERANCE } = options;
  for (let share = 0;; share = Math.min(10 * share || 1e-14, 1)) {
    const x = share === 1
      ? inside.x
      : from.map((entry, i) => entry + share * (inside.x![i] - entry));
    const point = at(problem, strict, x, options);
    if (!point) continue;
    const objective = objectiveValue(problem.objective!, x);
    const gap = best.gap === undefined
      ? undefined
      : best.gap + Math.abs(objective - best.objective!) / Math.max(1, Math.abs(objective));
    const lost = best.status === "infeasible" || (best.status === "optimal" && gap! > tolerance);
    return {
      ...best,
      ...point,
      ...totals,
      objective,
      gap,
      status: lost ? "iteration-limit" : best.status,
    };
  }
}
