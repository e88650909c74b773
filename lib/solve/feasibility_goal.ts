import type { Claim } from "../methods/method.ts";
import type { Problem } from "../problem/problem.ts";
import { verify } from "../verify/verify.ts";
import type { Goal } from "./goal.ts";
import { type Checked, judge, rejected } from "./judge.ts";
import type { Verdict } from "./outcome.ts";
import type { Progress } from "./progress.ts";

/** A point within the tolerance, or with `seeksInterior` one that is strictly inside. */
export class FeasibilityGoal implements Goal {
  readonly task = "feasibility";
  /** The last point that the verifier found feasible. */
  #accepted?: Checked;

  constructor(
    readonly problem: Problem,
    readonly tolerance: number,
    readonly seeksInterior = false,
  ) {}

  /** Ends the run at a point within the tolerance, unless rounding leaves that in doubt. */
  check(progress: Progress): Verdict | undefined {
    if (progress.violation > this.tolerance) return undefined;
    const point = this.#checked(progress.x.slice()), { x, verification } = point;
    if (verification.feasible) {
      this.#accepted = point;
      if (verification.interior || !this.seeksInterior) return { status: "feasible", ...point };
    }
    return verification.refuted && !this.seeksInterior ? rejected(x, verification) : undefined;
  }

  conclude(claim: Claim, closest: Float64Array | undefined): Verdict {
    const fallback = () => this.#accepted ?? (closest && this.#checked(closest));
    return judge(this.problem, claim, { tolerance: this.tolerance, fallback });
  }

  /** The same goal, but `reached` decides when to stop, in place of the tolerance. */
  until(reached: (progress: Progress) => boolean): Goal {
    return {
      task: this.task,
      check: (progress) => reached(progress) ? { status: "feasible" } : undefined,
      conclude: (claim, closest) => this.conclude(claim, closest),
    };
  }

  #checked(x: Float64Array): Checked {
    return { x, verification: verify(this.problem, x, { tolerance: this.tolerance }) };
  }
}
