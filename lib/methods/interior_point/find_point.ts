// Feasibility. If any point is feasible, τ stays away from 0 and x/τ converges into the relative
// interior. If none is, τ vanishes, and y tends to a certificate wherever there is one.
import { largestMatrix } from "../../oracles/layout.ts";
import type { DualPoint } from "../../problem/multipliers.ts";
import { tidied } from "../../problem/tidy_point.ts";
import { isWithinRelative } from "../../verify/relative_violation.ts";
import {
  CERTIFICATE_ACCURACY,
  DATA_ROUNDING,
  FIRM,
  FIRM_IN_DOUBLES,
  ROUNDING_MADE,
} from "../../verify/thresholds.ts";
import { verify } from "../../verify/verify.ts";
import type { Claim, Context } from "../method.ts";
import { CentralPath, isModerate } from "./central_path.ts";
import { CertificateSearch } from "./certificate_search.ts";
import type { Embedding } from "./embedding.ts";
import { inconsistentEqualities } from "./inconsistent_equalities.ts";

/** Before the residuals have fallen this far, no multiplier is accurate enough to be worth checking. */
const CHECK_FROM = 1e-5, POLISH_FROM = 1e-9;
/** τ has settled if it fell by less than this factor while the residuals fell by `SETTLING`. */
const SETTLED = 0.3, SETTLING = 1e-4;

/** Where rounding in the data is this many times the slack, the rest of the path can change nothing. */
const BEYOND_DOUBT = 1e3;
export const TOO_LARGE =
  "the point found misses the tolerance once it is rounded to doubles; use smaller units or a looser tolerance";
const BY_ROUNDING = "whatever lies beyond that turns on the last bit of the data";

/** Tells whether τ has stopped falling. */
class TauWatch {
  readonly #seen: { remaining: number; tau: number }[] = [];
  settled = false;

  observe({ remaining, system: { tau } }: Embedding): void {
    const earlier = this.#seen.findLast((seen) => remaining <= SETTLING * seen.remaining);
    this.settled = earlier !== undefined && tau >= SETTLED * earlier.tau;
    this.#seen.push({ remaining, tau });
  }
}

/** The point or a tidier one, if it is as feasible as rounded data can tell. */
function firmPoint(
  { problem, tolerance }: Context,
  x: Float64Array,
): { x: Float64Array; interior: boolean } | undefined {
  const near = tidied(problem, x).filter((point) => isWithinRelative(problem, point, DATA_ROUNDING))
    .map((x) => ({ x, ...verify(problem, x, { tolerance }) }));
  const best = (["strict", "exact", "interior", "feasible"] as const).map((quality) =>
    near.findLast((point) => point.feasible && point[quality])
  );
  return best.find(Boolean);
}

function withCertificate(claim: Claim, found?: { Y: DualPoint }): Claim {
  return { ...claim, certificate: found?.Y.high, certificateLow: found?.Y.low };
}

export function* findPoint(context: Context): Generator<Float64Array, Claim, void> {
  const { problem } = context, path = new CentralPath(context, new Float64Array(problem.variables));
  const { layout } = path.scaled.data,
    search = new CertificateSearch(path.scaled),
    tau = new TauWatch();
  const infeasible = (reason?: string): Claim =>
    withCertificate({ status: "infeasible", reason }, search.infeasible);
  // Only a matrix inequality is worth more digits to learn whether its interior is thin or empty.
  const mayBeThin = largestMatrix(layout) > 0;
  const mayPolish = context.precision !== "double";
  /** A point on the boundary, and one inside that is not yet known to be more than an effect of rounding. */
  let point: Float64Array | undefined, inside: Float64Array | undefined, withinRounding = false;

  const clash = inconsistentEqualities(layout);
  if (clash) search.offerRows(clash);
  if (search.provesInfeasible(0)) return infeasible();
  do {
    while (path.advance()) {
      const { embedding, system } = path, x = system.point().high;
      if (!isModerate(x)) break;
      yield x;
      tau.observe(embedding);
      if (embedding.remaining > CHECK_FROM) continue;
      const Y = system.dual(), share = path.roundingShare(x, Y);
      search.offer(
        Y,
        path.precision === "double" ? () => system.cones.multiplierRows() : undefined,
      );
      if (
        mayPolish && embedding.remaining <= POLISH_FROM &&
        search.polish(Y.high, embedding.remaining)
      ) {
        context.raisePrecision?.();
      }
      if (search.provesInfeasible(FIRM)) return infeasible();
      withinRounding = share >= ROUNDING_MADE;
      const found = tau.settled || path.precision !== "double" ? firmPoint(context, x) : undefined;
      if (found?.interior) inside = found.x;
      else if (tau.settled) point = found?.x ?? point;
      if (inside && tau.settled && !withinRounding) return { status: "feasible", x: inside };
      const final = withinRounding && (share >= BEYOND_DOUBT || (inside && tau.settled));
      if (final && !point && search.infeasible && path.precision !== "double") {
        return infeasible(BY_ROUNDING);
      }
      if (point && search.provesNoInterior(mayBeThin && !final ? FIRM : CERTIFICATE_ACCURACY)) {
        return withCertificate({ status: "feasible", x: point }, search.noInterior);
      }
    }
  } while (!inside && !(point && !mayBeThin) && path.goOn(point ? "doubtful" : "open"));

  // Double-double that ran to its end has had every chance to confirm what doubles suggested.
  const lastWord = path.precision === "double" || path.overBudget;
  if (lastWord && !search.provesNoInterior(CERTIFICATE_ACCURACY)) search.refine();
  if (!point && withinRounding && search.infeasible && !lastWord) return infeasible(BY_ROUNDING);
  if (inside && !(point && withinRounding)) return { status: "feasible", x: inside };
  if (!point && search.provesInfeasible(lastWord ? FIRM_IN_DOUBLES : FIRM)) return infeasible();
  const flat = search.provesNoInterior(
    lastWord || withinRounding ? CERTIFICATE_ACCURACY : FIRM_IN_DOUBLES,
  );
  const claim: Claim = point ? { status: "feasible", x: point } : {
    status: "iteration-limit",
    reason: tau.settled && !lastWord ? TOO_LARGE : path.ending,
    distrustsTolerance: !tau.settled,
  };
  return withCertificate(claim, flat ? search.noInterior : undefined);
}
