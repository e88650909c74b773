import type { Claim } from "../methods/method.ts";
import type { Problem } from "../problem/problem.ts";
import { checkCertificate } from "../verify/certificate.ts";
import { strongestCertificate } from "../verify/sharpen.ts";
import { NEAR_MISS } from "../verify/thresholds.ts";
import type { Verification } from "../verify/verify.ts";
import { CUT_SHORT, type Verdict } from "./outcome.ts";
import type { Checked, Standard } from "./standard.ts";

/** The note on an `infeasible` without proof. A method is then wrong; a peer is only unsolved. */
export const UNPROVED = "it reports infeasibility, with no certificate that the verifier accepts";

export const IN_DOUBT = "rounding error leaves the point's feasibility in doubt";

const CLAIMS = ["feasible", "infeasible", "iteration-limit", "time-limit", "error"];

export function rejected(x: Float64Array, verification: Verification): Verdict {
  return { status: "wrong", reason: "the verifier rejects the point", x, verification };
}

/** What a claim is worth. `fallback` is the best point that the driver saw, checked already or not. */
export function judge(
  problem: Problem,
  claim: Claim,
  standard: Standard,
  fallback?: Checked | Float64Array,
): Verdict {
  const { status, reason } = claim, x = claim.x && Float64Array.from(claim.x);
  if (!CLAIMS.includes(status)) {
    throw new TypeError(`a claim's status is one of ${CLAIMS.join(", ")}`);
  }
  const { certificate: high, certificateLow: low } = claim;
  const evidence = high &&
    (low
      ? { certificate: high, ...checkCertificate(problem, high, low) }
      : strongestCertificate(problem, high));
  if (status === "infeasible") {
    if (evidence?.proves === "infeasible") {
      return { status, reason, certificate: evidence.certificate, certificateLow: low };
    }
    return evidence && evidence.error <= NEAR_MISS && evidence.margin > evidence.error
      ? {
        status: "error",
        reason: "it reports infeasibility, with a certificate too inexact to accept",
      }
      : {
        status: "wrong",
        reason: UNPROVED,
      };
  }
  const offered = x ?? fallback;
  const point = offered instanceof Float64Array ? standard.check(offered) : offered;
  const certificate = evidence?.proves && !point?.verification.interior
    ? evidence.certificate
    : undefined;
  if (point?.verification.feasible && (point.verification.exact || !claim.distrustsTolerance)) {
    const cutShort = status === "time-limit" || status === "error"
      ? reason ?? CUT_SHORT
      : undefined;
    return {
      status: "feasible",
      reason: status === "feasible" ? reason : cutShort,
      ...point,
      certificate,
    };
  }
  if (status !== "feasible") return { status, reason, ...point, certificate };
  if (point?.verification.refuted) return rejected(point.x, point.verification);
  return {
    status: "error",
    reason: IN_DOUBT,
    ...point,
  };
}
