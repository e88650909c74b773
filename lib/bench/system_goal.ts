import type { Claim } from "../methods/method.ts";
import type { PrimalDual } from "../problem/primal_dual.ts";
import type { DimacsGoal } from "../check/dimacs_goal.ts";
import type { Goal } from "../solve/goal.ts";
import { isVerdict, type Verdict } from "../solve/outcome.ts";
import type { Progress } from "../solve/progress.ts";

/** The errors cost several iterations, so they are worked out each time the violation has fallen to this share. */
const PROGRESS = 0.9;

/** An optimum, for a method that looks for a point of the primal-dual system of §2. */
export class SystemGoal implements Goal {
  readonly task = "feasibility";
  #due = Infinity;

  constructor(readonly system: PrimalDual, readonly optimality: DimacsGoal) {}

  check({ x, violation }: Progress): Verdict | undefined {
    if (violation >= this.#due) return undefined;
    this.#due = PROGRESS * violation;
    return this.#offer(x);
  }

  conclude({ status, reason, x }: Claim, closest: Float64Array | undefined): Verdict {
    const point = x ? Float64Array.from(x) : closest;
    if (point?.length === this.system.system.variables) this.#offer(point);
    return this.optimality.conclude(
      isVerdict(status)
        ? { status: "iteration-limit", reason: `it reports the primal-dual system ${status}` }
        : { status, reason },
    );
  }

  #offer(point: Float64Array): Verdict | undefined {
    const { system, optimality } = this;
    optimality.offer({
      x: point.slice(0, optimality.problem.variables),
      dualMatrix: system.dualIn(point),
    });
    return optimality.check();
  }
}
