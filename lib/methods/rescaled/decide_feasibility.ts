import { type CheckedCertificate, strongestCertificate } from "../../verify/sharpen.ts";
import { verify } from "../../verify/verify.ts";
import { inconsistentEqualities } from "../interior_point/inconsistent_equalities.ts";
import { refined } from "../interior_point/refine_certificate.ts";
import type { Claim, Context } from "../method.ts";
import { type Equilibrated, originalMultipliers, type PieceRows } from "../scaling/equilibrate.ts";
import { followPath } from "./follow_path.ts";

/** Before the residuals have fallen this far, no multiplier is accurate enough to be worth checking. */
const CHECK_FROM = 1e-6;
/** A certificate whose equations hold to FINE needs no improving, and one beyond ROUGH cannot be improved. */
const FINE = 1e-13, ROUGH = 1e-4;

const flaw = ({ error, margin }: CheckedCertificate): number => Math.max(error, -margin);

function claimOf(evidence: CheckedCertificate | undefined): Claim | undefined {
  if (!evidence?.proves) return undefined;
  return {
    status: evidence.proves === "infeasible" ? "infeasible" : "iteration-limit",
    certificate: evidence.certificate,
  };
}

/** Newton steps reach what descent cannot: the boundary of a set with no interior, and certificates. */
export function* decideFeasibility(
  context: Context,
  data: Equilibrated,
): Generator<Float64Array, Claim | void, void> {
  const { problem, tolerance } = context;
  let proof: CheckedCertificate | undefined,
    nearest: { evidence: CheckedCertificate; rows: PieceRows } | undefined;
  const weigh = (rows: PieceRows): CheckedCertificate => {
    const evidence = strongestCertificate(problem, originalMultipliers(problem, data, rows, 1));
    if (evidence.proves === "infeasible" || (evidence.proves && proof?.proves !== "infeasible")) {
      proof = evidence;
    }
    return evidence;
  };

  const clash = inconsistentEqualities(data.layout);
  if (clash && weigh(clash).proves === "infeasible") return claimOf(proof);
  for (
    const { x, remaining, pieceRows } of followPath(
      context,
      data,
      new Float64Array(problem.variables),
    )
  ) {
    yield x;
    if (remaining > CHECK_FROM) continue;
    const rows = pieceRows(), evidence = weigh(rows);
    if (flaw(evidence) < (nearest ? flaw(nearest.evidence) : ROUGH)) nearest = { evidence, rows };
    // A coarse certificate may only mean that the feasible set is thin, so the search goes on.
    if (!evidence.proves || flaw(evidence) > FINE) continue;
    if (evidence.proves === "infeasible" || verify(problem, x, { tolerance }).feasible) break;
  }
  if (proof || !nearest) return claimOf(proof);
  for (
    const rows of refined(
      data.layout,
      nearest.rows,
      nearest.evidence.margin < 10 * nearest.evidence.error,
    )
  ) {
    if (weigh(rows).proves) break;
  }
  return claimOf(proof);
}
