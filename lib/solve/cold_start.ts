// An optimum with no presolve, and no search for a feasible point first.
import { affordsDoubleDouble, budgetFor } from "../methods/interior_point/cost.ts";
import type { Method } from "../methods/method.ts";
import { withCones } from "../oracles/arrows.ts";
import { once, type Prepared } from "../oracles/prepared.ts";
import { isLinearSystem } from "../problem/problem.ts";
import { isWithinRelative, violationAllowedAt } from "../verify/relative_violation.ts";
import { DATA_ROUNDING } from "../verify/thresholds.ts";
import { drive, type RunOptions } from "./driver.ts";
import { OptimalityGoal } from "./optimality_goal.ts";
import { costsOf } from "./outcome.ts";
import { observed, type Steps } from "./progress.ts";
import type { Findings, Stage } from "./stages.ts";
import { type Checked, type Question, relativeStandard } from "./standard.ts";

/**
 * The operations that an exact proof of the bound is worth, and the share of the budget for firming it.
 * A linear program attains its optimum, so less can hide beyond the radius of its bound.
 */
const WORTH = { linear: { proof: 2e5, firming: 0.01 }, curved: { proof: 1e8, firming: 1 } };

/** The share of the full budget that it is worth to tell a tiny optimum from 0. */
const MAY_BE_ZERO = 0.15;

const FAR_OUT =
  "its point is within the tolerance only, and too far out for that to show that any point is feasible";

/** An optimum lies too near the boundary to survive rounding in the data. The last iterates above these gaps may. */
const EARLY_GAPS = [1e-3, 0.3];

function* run(
  question: Question,
  method: Method,
  prepared: Prepared,
  options: RunOptions,
): Steps<Findings> {
  const { problem } = question, standard = relativeStandard(question, problem);
  const isLinear = isLinearSystem(problem), worth = isLinear ? WORTH.linear : WORTH.curved;
  const { raisesPrecision = false } = method;
  const goal = new OptimalityGoal(problem, standard, undefined, raisesPrecision, worth.proof);
  const early: Float64Array[] = [];
  const outcome = yield* observed(
    drive(method, prepared, { ...options, goal }),
    ({ x, gap = 0 }) => EARLY_GAPS.forEach((least, k) => gap > least && (early[k] = x.slice())),
  );
  /** One of those iterates that is inside the cones however the data had been rounded. */
  const earlyInside = once((): Checked | undefined => {
    for (const x of early.filter(Boolean)) {
      const point = standard.check(x), { feasible, interior } = point.verification;
      if (feasible && interior && standard.isRobust(point)) return point;
    }
  });
  const open = (found: Findings): Findings => {
    const inside = raisesPrecision ? earlyInside().value : undefined;
    return inside?.verification.strict ? { ...found, inside } : found;
  };
  if (outcome.status === "not-applicable") return { ...outcome, isFinal: true };
  if (outcome.status !== "optimal") return open(outcome);

  const point = goal.incumbent.point!, { x, violation, verification: { interior } } = point;
  // A weakly infeasible problem has points that meet any tolerance, far out.
  if (!isLinear && violation > violationAllowedAt(problem, x) && !earlyInside().value) {
    return open({ ...costsOf(outcome), status: "iteration-limit", stalled: true, reason: FAR_OUT });
  }
  const layout = withCones(prepared.layout().value), { standing } = goal;
  const affords = (isNeeded: boolean, share = 1): boolean =>
    affordsDoubleDouble(layout, share * budgetFor(layout, isNeeded));
  if (!affords(true)) return { ...outcome, isFinal: true };
  const isSure = (violation <= DATA_ROUNDING || isWithinRelative(problem, x, DATA_ROUNDING)) &&
    (!interior || standard.isRobust(point));
  if (standing === "open" && affords(true, MAY_BE_ZERO)) return open(outcome);
  if (!isSure && !earlyInside().value) return { ...outcome, sound: "given an interior" };
  // Firming makes the bound exact, and shows why no point is strict.
  const firms = (standing !== "firm" || !interior) &&
    (options.proof || affords(false, worth.firming));
  return firms ? open({ ...outcome, sound: "as it is" }) : { ...outcome, isFinal: true };
}

export function coldStart(question: Question, method: Method, prepared: Prepared): Stage {
  return {
    isDue: ({ isFinal }) => !isFinal,
    run: (_, options) => run(question, method, prepared, options),
  };
}
