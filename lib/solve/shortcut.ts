// An optimum from a cold start, with no presolve and no search for a feasible point first.
import { BUDGETS, FEWEST_STEPS, preciseStepCost } from "../methods/interior_point/budget.ts";
import type { Method } from "../methods/method.ts";
import type { Prepared } from "../oracles/prepared.ts";
import { isLinearSystem } from "../problem/problem.ts";
import { isWithinRelative, violationAllowedAt } from "../verify/relative_violation.ts";
import { DATA_ROUNDING } from "../verify/thresholds.ts";
import { drive, type RunOptions } from "./driver.ts";
import { OptimalityGoal } from "./optimality_goal.ts";
import { costsOf, type Outcome } from "./outcome.ts";
import { observed, type Steps } from "./progress.ts";
import { type Checked, type Question, relativeStandard, type Standard } from "./standard.ts";

/**
 * Beside a sure point, these are the operations that an exact proof of the bound is worth, and else
 * double-double. A linear program attains its optimum, so less can hide beyond the radius.
 */
const WORTH = {
  linear: { proof: 2e5, precision: 5e5 },
  curved: { proof: 1e8, precision: 5e7 },
};

const FAR_OUT =
  "its point is within the tolerance only, and too far out for that to show that any point is feasible";

/** An optimum lies too near the boundary to survive rounding in the data. An iterate with this gap may. */
const EARLY_GAP = 1e-3;

/** The point, if it is feasible and inside the cones however the data had been rounded. */
function robustlyInside(standard: Standard, x?: Float64Array): Checked | undefined {
  const point = x && standard.check(x), { feasible, interior } = point?.verification ?? {};
  return feasible && interior && standard.isRobust(point!) ? point : undefined;
}

export interface Shortcut {
  readonly outcome: Outcome;
  /** Whether its verdict stands, since more digits would add nothing or cost too much. */
  readonly isFinal: boolean;
  /** If not: a point that settles feasibility beyond doubt. */
  readonly inside?: Checked;
}

export function* shortcut(
  question: Question,
  method: Method,
  { prepared, ...options }: RunOptions & { prepared: Prepared },
): Steps<Shortcut> {
  const { problem } = question,
    standard = relativeStandard(question, problem);
  const isLinear = isLinearSystem(problem), worth = isLinear ? WORTH.linear : WORTH.curved;
  const { handsOnDoubts = false } = method;
  const goal = new OptimalityGoal(problem, standard, undefined, handsOnDoubts, worth.proof);
  let early: Float64Array | undefined;
  const outcome = yield* observed(
    drive(method, prepared, { ...options, goal }),
    ({ x, gap = 0 }) => {
      if (gap > EARLY_GAP) early = x.slice();
    },
  );
  let checked: { point?: Checked } | undefined;
  const earlyInside = (): Checked | undefined =>
    (checked ??= { point: robustlyInside(standard, early) }).point;
  const handedOn = (outcome: Outcome): Shortcut => {
    const inside = handsOnDoubts ? earlyInside() : undefined;
    return { outcome, isFinal: false, inside: inside?.verification.strict ? inside : undefined };
  };
  if (outcome.status !== "optimal") return handedOn(outcome);

  const point = goal.incumbent.point!, { x, violation, verification: { interior } } = point;
  // A weakly infeasible problem has points that meet any tolerance, far out.
  if (!isLinear && violation > violationAllowedAt(problem, x)) {
    return handedOn({
      ...costsOf(outcome),
      status: "iteration-limit",
      stalled: true,
      reason: FAR_OUT,
    });
  }
  const cost = FEWEST_STEPS * preciseStepCost(prepared.layout().value), { standing } = goal;
  if (cost > BUDGETS.doubtful) return { outcome, isFinal: true };
  const isSure = (violation <= DATA_ROUNDING || isWithinRelative(problem, x, DATA_ROUNDING)) &&
    (!interior || standard.isRobust(point) || earlyInside() !== undefined);
  // Where it is cheap, the thorough way also firms the bound, and shows why no point is strict.
  const isFinal = isSure &&
    (cost > worth.precision ? standing !== "open" : standing === "firm" && interior);
  return isFinal ? { outcome, isFinal } : handedOn(outcome);
}
