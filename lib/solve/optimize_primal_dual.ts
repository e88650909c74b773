import { restoredMultipliers } from "../methods/factored/restore_dual.ts";
import type { Method } from "../methods/method.ts";
import { prepare } from "../oracles/prepared.ts";
import { primalDual } from "../problem/primal_dual.ts";
import { decide } from "./decide.ts";
import { drive, type RunOptions } from "./driver.ts";
import type { Goal } from "./goal.ts";
import { judge } from "./judge.ts";
import { OptimalityGoal } from "./optimality_goal.ts";
import { costsOf, isVerdict, type Outcome } from "./outcome.ts";
import type { Steps } from "./progress.ts";
import { whyRefused } from "./refusal.ts";
import { absoluteStandard, type Question, relativeStandard } from "./standard.ts";

/** An optimum by any method: it solves the system of §2, beyond the tolerance where the bound needs that. */
export function* optimizePrimalDual(
  question: Question,
  method: Method,
  options: RunOptions,
): Steps<Outcome> {
  const refusal = whyRefused(method, question.problem, true);
  if (refusal) return refusal;
  const { problem, strict, tolerance } = question, { system, split } = primalDual(problem);
  // The system's solutions lie on the boundary, so a strict answer needs a point inside to lean on.
  const first = strict.size > 0 ? yield* decide(question, method, options) : undefined;
  if (first && first.status !== "feasible") return first;
  const inside = first && { x: first.x!, verification: first.verification! };
  const optimality = new OptimalityGoal(
    problem,
    relativeStandard(question, problem),
    inside,
    false,
  );
  const offer = (point: Float64Array): void => {
    const { x, Y } = split(point);
    // A first-order method would take long over the digits that a bound's radius needs.
    optimality.offer({ x, dual: restoredMultipliers(problem, Y) });
  };
  let due = tolerance;
  const goal: Goal = {
    task: "feasibility",
    check({ x, violation }) {
      if (violation > due) return undefined;
      due = violation / 2;
      offer(x);
      return optimality.incumbent.isOptimal ? { status: "feasible" } : undefined;
    },
    conclude: (claim, closest) =>
      judge(system, claim, absoluteStandard(system, tolerance), closest),
  };
  const outcome = yield* drive(method, prepare(system), { ...options, after: first, goal });
  if (outcome.x && !optimality.incumbent.isOptimal) offer(outcome.x);
  const status = isVerdict(outcome.status) ? "iteration-limit" : outcome.status;
  return {
    ...costsOf(outcome),
    stalled: outcome.stalled,
    lacks: outcome.lacks,
    ...optimality.verdict({ status, reason: whyShort(outcome) }),
  };
}

function whyShort({ status, reason, verification }: Outcome): string | undefined {
  if (status === "infeasible") {
    return "the primal-dual system is infeasible, so there is no optimum with a dual to match";
  }
  const left = verification?.violation.toExponential(1);
  return reason ?? (left && `the primal-dual system's violation reached ${left}`);
}
