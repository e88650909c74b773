import type { Candidate, Claim } from "../methods/method.ts";
import type { Goal } from "./goal.ts";
import type { Incumbent } from "./incumbent.ts";
import { judge } from "./judge.ts";
import { isVerdict, type Verdict } from "./outcome.ts";
import type { Progress } from "./progress.ts";

/** The last steps are cheap and gain digits fast, so a run goes on to this share of the tolerance. */
const POLISH = 1e-3;

/** A point with a dual bound to match, or with a ray. The incumbent verifies and keeps them. */
export class OptimalityGoal implements Goal {
  readonly task = "optimize";
  #gapBefore = Infinity;

  constructor(readonly incumbent: Incumbent) {}

  offer({ x, dual, ray }: Candidate): void {
    const { incumbent } = this;
    this.#gapBefore = incumbent.gap;
    incumbent.offer(x.slice(), dual);
    if (ray && !incumbent.bound) incumbent.offerRay(ray);
  }

  check({ iteration }: Progress): Verdict | undefined {
    const { point, ray, gap, tolerance, isOptimal } = this.incumbent;
    const polished = gap <= POLISH * tolerance || (isOptimal && gap > this.#gapBefore / 2);
    if (iteration > 0 && point && (ray || polished)) return this.incumbent.verdict();
  }

  conclude(claim: Claim): Verdict {
    const { problem, tolerance } = this.incumbent, { status, reason, x, dual, ray } = claim;
    if (status === "infeasible") {
      return judge(problem, claim, {
        tolerance,
        fallback: () => undefined,
      });
    }
    if (x) this.offer({ x: Float64Array.from(x), dual, ray });
    if (status === "time-limit" || status === "error") {
      return this.incumbent.verdict({ status, reason });
    }
    const unproved = isVerdict(status)
      ? `it reports ${status}, without proof of an optimum`
      : reason;
    return this.incumbent.verdict({ status: "iteration-limit", reason: unproved });
  }
}
