// Optimality as benchmarks of SDP solvers judge it: six errors within the tolerance.
import type { Candidate, Claim } from "../methods/method.ts";
import type { ConicForm } from "../problem/conic/conic_form.ts";
import type { Problem } from "../problem/problem.ts";
import {
  constantScale,
  type Dimacs,
  dimacsErrors,
  type DimacsPoint,
  leastDimacsError,
} from "../verify/dimacs.ts";
import { checkRay } from "../verify/ray.ts";
import { verify } from "../verify/verify.ts";
import { infeasibilityOf } from "../solve/dual_ray.ts";
import type { Goal } from "../solve/goal.ts";
import { IN_DOUBT, judge, UNPROVED } from "../solve/judge.ts";
import { isVerdict, STATUSES, type Verdict } from "../solve/outcome.ts";
import { absoluteStandard } from "../solve/standard.ts";

export const NO_RAY =
  "it reports an unbounded objective, with no ray and point that the verifier accepts";

/** A ray that leads inside has feasible points along it. These multiples of it are tried. */
export const ALONG_RAY = [1, 1e3, 1e6, 1e9];

const CLAIMS = STATUSES.filter((status) => status !== "wrong" && status !== "not-applicable");

interface Scored extends Pick<Verdict, "dual" | "dualMatrix"> {
  readonly x: Float64Array;
  readonly dimacs: Dimacs;
}

/** The goals of a run's tolerances are offered the same iterates. */
const known = new WeakMap<Candidate, Dimacs>();

export class DimacsGoal implements Goal {
  readonly task = "optimize";
  readonly standing = "open";
  /** The answer with a dual point whose worst error is least. */
  #best?: Scored;
  #latest?: Candidate;
  #reached?: Verdict;

  /** `behind` is the form of which the problem is the dual, if it stands for one. `unbilled` does work off the method's clock. */
  constructor(
    readonly problem: Problem,
    readonly tolerance: number,
    readonly behind?: ConicForm,
    readonly unbilled: (work: () => void) => void = (work) => work(),
  ) {}

  /** Those of the last iterate, if it came with a dual point. */
  get latestErrors(): Dimacs | undefined {
    return this.#latest && known.get(this.#latest);
  }

  offer(candidate: Candidate): void {
    if (!candidate?.x) throw new TypeError("an optimiser's iterate is an object: { x, dual }");
    if (!candidate.x.every(Number.isFinite)) {
      throw new RangeError("an iterate has an entry that is not a finite number");
    }
    if (candidate.dual ?? candidate.dualMatrix) {
      const score = (dimacs?: Dimacs): void =>
        void known.set(candidate, this.#score(candidate, dimacs).dimacs);
      // A method pays for a stopping test. The eigenvalues of an iterate that has failed it are only for the record.
      if (leastDimacsError(this.problem, candidate) <= this.tolerance) score();
      else this.unbilled(() => score(known.get(candidate)));
    }
    this.#latest = candidate;
    if (candidate.ray) this.#reached ??= this.#unbounded(candidate.ray, candidate.x);
  }

  check(): Verdict | undefined {
    return this.#reached;
  }

  conclude(claim: Claim): Verdict {
    const { status, x, ray, reason } = claim;
    if (!CLAIMS.includes(status)) {
      throw new TypeError(`a claim's status is one of ${CLAIMS.join(", ")}`);
    }
    const claimed = isVerdict(status) ? status : undefined;
    if (status === "infeasible") {
      const verdict = judge(this.problem, claim, absoluteStandard(this.problem, this.tolerance));
      if (verdict.status === "infeasible") return verdict;
    }
    const own = x && this.#score({ ...claim, x });
    const reached = this.#reached ?? (ray && this.#unbounded(ray, x));
    if (reached) return { ...reached, claimed };
    // A claim is about its own point, and is shown with that.
    const shown = (claimed && own) || this.#best || own ||
      (this.#latest && this.#score({ x: this.#latest.x }));
    const found = shown && { ...shown, verification: verify(this.problem, shown.x) };
    if (!claimed) return { status, reason, ...found };
    return {
      status: "iteration-limit",
      reason: this.#whyShort(claimed, shown?.dimacs),
      claimed,
      ray,
      ...found,
    };
  }

  #whyShort(claimed: Verdict["status"], dimacs?: Dimacs): string {
    if (claimed === "infeasible") return UNPROVED;
    if (claimed === "unbounded") return NO_RAY;
    if (dimacs?.worst === undefined) return `it reports ${claimed}, with no dual point`;
    return dimacs.worst <= this.tolerance
      ? IN_DOUBT
      : `it reports ${claimed}, short of the tolerance`;
  }

  #score(answer: DimacsPoint, dimacs: Dimacs = dimacsErrors(this.problem, answer)): Scored {
    const { problem, tolerance } = this;
    const { x, dual, dualMatrix } = answer, { worst } = dimacs;
    // The form's own point is the dual point here, and a method may reuse its arrays.
    const kept = this.behind && {
      dual: dual?.map((rows) => rows.map((row) => Float64Array.from(row))),
      dualMatrix: dualMatrix?.map((values) => Float64Array.from(values)),
    };
    const scored = { x: Float64Array.from(x), dimacs, ...kept };
    if (worst === undefined) return scored;
    if (!this.#best || worst < this.#best.dimacs.worst!) this.#best = scored;
    if (worst > tolerance) return scored;
    // The errors are computed in floating point, where a huge x can hide a violation. Bounds on
    // rounding are generous, so only one beyond the root of the tolerance speaks against the point.
    const verification = verify(problem, scored.x, {
      tolerance: Math.max(2 * tolerance, Math.sqrt(tolerance)) * constantScale(problem),
    });
    if (verification.feasible) this.#reached = { status: "optimal", ...scored, verification };
    return scored;
  }

  #unbounded(direction: ArrayLike<number>, point?: ArrayLike<number>): Verdict | undefined {
    const { problem, tolerance, behind } = this, ray = Float64Array.from(direction);
    const isRay = checkRay(problem, { high: ray });
    // A ray of the dual shows the form to be infeasible, whether or not the dual has a point.
    if (behind && (isRay || (ray.length === problem.variables && infeasibilityOf(behind, ray)))) {
      return { status: "unbounded", ray };
    }
    if (!isRay) return undefined;
    for (
      const tried of [
        ...point ? [point] : [],
        ...ALONG_RAY.map((t) => ray.map((entry) => t * entry)),
      ]
    ) {
      const verification = verify(problem, tried, { tolerance });
      if (verification.feasible) {
        return { status: "unbounded", x: Float64Array.from(tried), ray, verification };
      }
    }
  }
}
