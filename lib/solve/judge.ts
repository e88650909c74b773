import type { Claim } from "../methods/method.ts";
import type { Problem } from "../problem/problem.ts";
import { strongestCertificate } from "../verify/sharpen.ts";
import { NEAR_MISS } from "../verify/thresholds.ts";
import { type Verification, verify } from "../verify/verify.ts";
import type { Verdict } from "./outcome.ts";

export interface Checked {
  x: Float64Array;
  verification: Verification;
}

/** The note on an `infeasible` without proof. A method is then wrong; a peer is only unsolved. */
export const UNPROVED = "it reports infeasibility, with no certificate that the verifier accepts";

const CLAIMS = ["feasible", "infeasible", "iteration-limit", "time-limit", "error"];

export function rejected(x: Float64Array, verification: Verification): Verdict {
  return { status: "wrong", reason: "the verifier rejects the point", x, verification };
}

/** What a claim is worth. `fallback` gives the best point that the driver saw. */
export function judge(
  problem: Problem,
  claim: Claim,
  { tolerance, fallback }: { tolerance: number; fallback(): Checked | undefined },
): Verdict {
  const { status, reason } = claim, x = claim.x && Float64Array.from(claim.x);
  if (!CLAIMS.includes(status)) {
    throw new TypeError(`a claim's status is one of ${CLAIMS.join(", ")}`);
  }
  const evidence = claim.certificate && strongestCertificate(problem, claim.certificate);
  if (status === "infeasible") {
    if (evidence?.proves === "infeasible") {
      return { status, reason, certificate: evidence.certificate };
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
  const point = x ? { x, verification: verify(problem, x, { tolerance }) } : fallback();
  const certificate = evidence?.proves && !point?.verification.interior
    ? evidence.certificate
    : undefined;
  if (point?.verification.feasible) {
    const cutShort = status === "time-limit" || status === "error"
      ? reason ?? "cut short by the clock"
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
    reason: "rounding error leaves the point's feasibility in doubt",
    ...point,
  };
}
