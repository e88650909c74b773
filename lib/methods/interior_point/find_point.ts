// Feasibility. The path ends in the relative interior of the feasible set, or in a certificate
// wherever there is one.
import type { DualPoint } from "../../problem/multipliers.ts";
import type { Problem } from "../../problem/problem.ts";
import {
  CERTIFICATE_ACCURACY,
  FIRM,
  FIRM_IN_DOUBLES,
  ROUNDING_MADE,
} from "../../verify/thresholds.ts";
import type { Claim, Context } from "../method.ts";
import { originalMultipliers } from "../scaling/equilibrate.ts";
import { CertificateSearch } from "./certificates/certificate_search.ts";
import { inconsistentEqualities } from "./certificates/inconsistent_equalities.ts";
import { Path } from "./path.ts";
import { PointSearch } from "./point_search.ts";
import { FEASIBILITY } from "./settings.ts";

export const TOO_LARGE =
  "the point found misses the tolerance once it is rounded to doubles; use smaller units or a looser tolerance";
const BY_ROUNDING = "whatever lies beyond that turns on the last bit of the data";
const RUNS_OFF =
  "the iterates run off to infinity, as for a problem on the very edge of feasibility; bounds on the variables would settle it";

/** The problem that is asked about, and how it sees the iterates of a path on a form of it. */
export interface Asked {
  readonly problem: Problem;
  pointOf(x: Float64Array): Float64Array;
  dualOf(Y: DualPoint): DualPoint;
}

class BothSearches {
  readonly path: Path;
  readonly points: PointSearch;
  readonly #certificates: CertificateSearch;
  /** Whether, at the last iterate, rounding in the data could explain the slack. */
  #withinRounding = false;

  constructor(readonly context: Context, readonly asked: Asked) {
    const { tolerance } = context, { problem } = asked;
    this.path = new Path(context, new Float64Array(context.problem.variables));
    this.points = new PointSearch(
      problem,
      tolerance,
      !this.path.iteration.system.cones.isLinear,
    );
    this.#certificates = new CertificateSearch(problem);
  }

  /** Equalities that contradict each other would make the Newton system singular. */
  checkEqualities(): Claim | undefined {
    const { problem, data } = this.path.scaled, clash = inconsistentEqualities(data.layout);
    if (clash) {
      this.#certificates.offer(
        this.asked.dualOf({ high: originalMultipliers(problem, data, clash, 1) }),
      );
    }
    return this.#certificates.provesInfeasible(0) ? this.#infeasible() : undefined;
  }

  /** The claim that this iterate settles, if any. */
  examine(own: Float64Array): Claim | undefined {
    const { path, points, context } = this, certificates = this.#certificates;
    const { left, iteration: { system } } = path, precise = path.precision !== "double";
    points.observe(path);
    if (left > FEASIBILITY.checkFrom) return undefined;
    const dual = system.dual(), share = path.roundingShare(own, dual);
    const x = this.asked.pointOf(own), Y = this.asked.dualOf(dual);
    certificates.observeRank(Y.high, left);
    certificates.offer(Y);
    if (
      context.precision !== "double" && left <= FEASIBILITY.polishFrom &&
      certificates.polish(Y.high, left, path.budget(points.settled ? "doubtful" : "open"))
    ) {
      context.raisePrecision?.();
    }
    if (certificates.provesInfeasible(FIRM)) return this.#infeasible();

    const withinRounding = this.#withinRounding = share >= ROUNDING_MADE &&
      certificates.hasClearRank;
    if (!withinRounding && left >= FEASIBILITY.soundUntil[path.precision]) points.checkRunaway(x);
    if (points.settled || precise) points.offer(x);
    const { inside, boundary, settled, curved } = points;
    if (inside && settled && !withinRounding) return { status: "feasible", x: inside };
    const final = withinRounding &&
      (share >= FEASIBILITY.beyondDoubt || (inside !== undefined && settled));
    if (final && precise && !boundary && certificates.infeasible) {
      return this.#infeasible(BY_ROUNDING);
    }
    // Only a matrix inequality is worth more digits to learn whether its interior is thin or empty.
    if (
      boundary && ((settled && points.boundaryIsSure) || final) &&
      certificates.provesNoInterior(curved && !final ? FIRM : CERTIFICATE_ACCURACY)
    ) {
      return withCertificate({ status: "feasible", x: boundary }, certificates.noInterior);
    }
  }

  /** Goes on in more precision, if that is needed and can be had. */
  goOn(): boolean {
    const { inside, boundary, curved } = this.points;
    return !inside && !(boundary && !curved) && this.path.goOn(boundary ? "doubtful" : "open");
  }

  /** The claim at the end of the path. */
  conclude(): Claim {
    const { path, points: { inside, boundary, near, settled } } = this,
      certificates = this.#certificates;
    const withinRounding = this.#withinRounding;
    // Double-double that ran to its end has had every chance to confirm what doubles suggested.
    const lastWord = path.precision === "double" || path.overBudget;
    if (lastWord && !certificates.provesNoInterior(CERTIFICATE_ACCURACY)) certificates.refine();
    if (!boundary && withinRounding && certificates.infeasible && !lastWord) {
      return this.#infeasible(BY_ROUNDING);
    }
    if (inside && !(boundary && withinRounding)) return { status: "feasible", x: inside };
    if (!boundary && certificates.provesInfeasible(lastWord ? FIRM_IN_DOUBLES : FIRM)) {
      return this.#infeasible();
    }
    const flat = certificates.provesNoInterior(
      lastWord || withinRounding ? CERTIFICATE_ACCURACY : FIRM_IN_DOUBLES,
    );
    const reason = lastWord ? path.ending : near ? TOO_LARGE : flat ? RUNS_OFF : path.ending;
    const claim: Claim = boundary
      ? { status: "feasible", x: boundary }
      : { status: "iteration-limit", reason, x: near, distrustsTolerance: !(near && settled) };
    return withCertificate(claim, flat ? certificates.noInterior : undefined);
  }

  #infeasible(reason?: string): Claim {
    return withCertificate({ status: "infeasible", reason }, this.#certificates.infeasible);
  }
}

function withCertificate(claim: Claim, found?: { Y: DualPoint }): Claim {
  return { ...claim, certificate: found?.Y.high, certificateLow: found?.Y.low };
}

export function* findPoint(
  context: Context,
  asked: Asked = { problem: context.problem, pointOf: (x) => x, dualOf: (Y) => Y },
): Generator<Float64Array, Claim, void> {
  const search = new BothSearches(context, asked),
    { path } = search,
    clash = search.checkEqualities();
  if (clash) return clash;
  do {
    while (path.advance("embedding")) {
      const x = path.iteration.system.point().high;
      yield asked.pointOf(x);
      const claim = search.examine(x);
      if (claim) return claim;
    }
  } while (search.goOn());
  return search.conclude();
}
