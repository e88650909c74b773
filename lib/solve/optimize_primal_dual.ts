import type { Method } from "../methods/method.ts";
import { prepare } from "../oracles/prepared.ts";
import { primalDual } from "../problem/primal_dual.ts";
import type { Problem } from "../problem/problem.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { drive, type RunOptions } from "./driver.ts";
import { FeasibilityGoal } from "./feasibility_goal.ts";
import { Incumbent } from "./incumbent.ts";
import { isVerdict, type Outcome } from "./outcome.ts";
import type { Steps } from "./progress.ts";

/** An optimum by any method: it solves the system of §2, beyond the tolerance where the bound needs that. */
export function* optimizePrimalDual(
  problem: Problem,
  method: Method,
  options: RunOptions,
): Steps<Outcome> {
  const incumbent = new Incumbent(problem, options.tolerance ?? DEFAULT_TOLERANCE);
  const { system, split } = primalDual(problem);
  const offer = (point: Float64Array): void => {
    const { x, Y } = split(point);
    incumbent.offer(x, Y);
  };
  let due = incumbent.tolerance;
  const goal = new FeasibilityGoal(system, due).until(({ x, violation }) => {
    if (violation > due) return false;
    due = violation / 2;
    offer(x);
    return incumbent.isOptimal;
  });
  const outcome = yield* drive(method, prepare(system), { ...options, goal });
  if (outcome.x && !incumbent.isOptimal) offer(outcome.x);
  const status = isVerdict(outcome.status) ? "iteration-limit" : outcome.status;
  return {
    ...outcome,
    ...incumbent.verdict({ status, reason: whyShort(outcome) }),
    certificate: undefined,
  };
}

function whyShort({ status, reason, verification }: Outcome): string | undefined {
  if (status === "infeasible") {
    return "the primal-dual system is infeasible, so there is no optimum with a dual to match";
  }
  const left = verification?.violation.toExponential(1);
  return reason ?? (left && `the primal-dual system's violation reached ${left}`);
}
