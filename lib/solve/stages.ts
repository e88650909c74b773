// Escalation: a list of stages, each of which runs if what the earlier ones found makes it worth while.
import { objectiveOf, senseSign } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import { missesByLastBits } from "../verify/data_rounding.ts";
import { DEFAULT_MAX_ITERATIONS, type RunOptions } from "./driver.ts";
import { costsOf, isVerdict, type Outcome, unrun } from "./outcome.ts";
import type { Steps } from "./progress.ts";
import type { Checked } from "./standard.ts";

/** The best that the stages have found so far, and what it leaves to the next. */
export interface Findings extends Outcome {
  /** Whether more work would add nothing to it, or cost too much. */
  readonly isFinal?: boolean;
  /** Whether its optimum is beyond doubt: as it is, or once some point is known to lie inside. */
  readonly sound?: "as it is" | "given an interior";
  /** A point that settles feasibility. */
  readonly inside?: Checked;
  /** Whether a dual point was nearly feasible, which speaks against a ray. Undefined until that was looked for in all digits. */
  readonly sawDual?: boolean;
}

export interface Stage {
  isDue(best: Findings): boolean;
  run(best: Findings, options: RunOptions): Steps<Findings>;
}

/** Whether a run that ended so leaves room for another. */
export function leavesRoom(
  { status, iterations }: Outcome,
  { maxIterations = DEFAULT_MAX_ITERATIONS }: RunOptions,
): boolean {
  return status !== "time-limit" && iterations < maxIterations;
}

/** A later verdict stands. Without one, a sure point and a firm bound are kept until they are bettered. */
function merged(problem: Problem, earlier: Findings, later: Findings): Findings {
  const { status, x, verification, objective, bound, dual, evidence, radius, radii } = earlier;
  const isSure = objective !== undefined &&
    (verification!.exact || later.inside?.verification.interior || missesByLastBits(problem, x!));
  if (isVerdict(later.status) || later.objective === undefined || !isSure) return later;
  const isBelow = (value: number, other: number): boolean =>
    senseSign(objectiveOf(problem)) * (value - other) < 0;
  if (status === "optimal") {
    const { inside, sawDual, defiesPresolve, certificate } = later;
    const stands = { ...earlier, ...costsOf(later), inside, sawDual, defiesPresolve, certificate };
    return isBelow(later.objective, bound!) ? later : stands;
  }
  // A point and a bound of different stages are put together only if they agree.
  const hasPoint = isBelow(objective, later.objective) && !isBelow(objective, later.bound ?? NaN);
  const hasBound = bound !== undefined && !isBelow(bound, later.bound ?? NaN) &&
    !isBelow(later.objective, bound);
  const best = {
    ...later,
    ...hasPoint && { x, verification, objective },
    ...hasBound && { bound, dual, evidence, radius, radii },
  };
  if (best.bound === undefined || (best.bound === later.bound && best.x === later.x)) return best;
  const size = Math.max(Math.abs(best.objective!), Math.abs(best.bound));
  return { ...best, gap: Math.abs(best.objective! - best.bound) / size || 0 };
}

export function* inStages(
  problem: Problem,
  stages: readonly Stage[],
  options: RunOptions,
): Steps<Outcome> {
  let best: Findings = unrun("iteration-limit"), after: Outcome | undefined;
  for (const stage of stages) {
    if (after && !leavesRoom(best, options)) break;
    if (!stage.isDue(best)) continue;
    after = best = merged(problem, best, yield* stage.run(best, { ...options, after }));
  }
  return best;
}
