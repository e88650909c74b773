// An optimum by a method that optimises: feasibility first, then the objective, then a ray.
import type { Method } from "../methods/method.ts";
import { prepare } from "../oracles/prepared.ts";
import { zeroMultipliers } from "../problem/multipliers.ts";
import { objectiveOf } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import { rayProblem } from "../problem/ray_problem.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { drive, type RunOptions } from "./driver.ts";
import { FeasibilityGoal } from "./feasibility_goal.ts";
import { Incumbent } from "./incumbent.ts";
import { OptimalityGoal } from "./optimality_goal.ts";
import type { Outcome } from "./outcome.ts";
import type { Steps } from "./progress.ts";

/** Moves the answer a little towards a strictly feasible point, if that makes it strict and keeps it optimal. */
function nudgeInside(incumbent: Incumbent, inside: Float64Array): void {
  const { point, isOptimal } = incumbent;
  if (!point || point.verification.interior) return;
  for (let share = 1e-12; share < 1e-3; share *= 10) {
    const nudged = incumbent.check(point.x.map((entry, i) => entry + share * (inside[i] - entry)));
    if (!nudged?.verification.interior) continue;
    incumbent.point = nudged;
    if (isOptimal && !incumbent.isOptimal) incumbent.point = point;
    return;
  }
}

/** The path misses a ray that lies in a null space of the data, so that is looked for outright. */
function seekRay(incumbent: Incumbent, method: Method, options: RunOptions): Steps<Outcome> {
  const rays = rayProblem(incumbent.problem);
  const goal = new FeasibilityGoal(rays, incumbent.tolerance).until(({ x }) => {
    incumbent.offerRay(x.slice());
    return incumbent.ray !== undefined;
  });
  return drive(method, prepare(rays), { ...options, goal });
}

export function* optimize(problem: Problem, method: Method, options: RunOptions): Steps<Outcome> {
  const incumbent = new Incumbent(problem, options.tolerance ?? DEFAULT_TOLERANCE);
  const prepared = prepare(problem), first = yield* drive(method, prepared, options);
  if (first.status !== "feasible") return first;
  if (objectiveOf(problem).coefficients.every((cost) => cost === 0)) {
    incumbent.offer(first.x!, zeroMultipliers(problem));
    return { ...first, ...incumbent.verdict() };
  }
  incumbent.offer(first.x!);
  const goal = new OptimalityGoal(incumbent);
  const second = yield* drive(method, prepared, { ...options, after: first, goal });
  const last = incumbent.bound || incumbent.ray || second.status === "time-limit"
    ? second
    : yield* seekRay(incumbent, method, { ...options, after: second });
  if (first.verification!.interior && !incumbent.ray) nudgeInside(incumbent, first.x!);
  return { ...last, ...incumbent.verdict(second), certificate: first.certificate };
}
