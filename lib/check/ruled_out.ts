// What an answer's certificate shows: by the standards of `solve`, and else within a tolerance.
import { type Multipliers, single } from "../problem/multipliers.ts";
import { variableSizes } from "../problem/natural_scales.ts";
import { onFace } from "../problem/on_face.ts";
import { CONSTANT, type Problem } from "../problem/problem.ts";
import { withMargins } from "../problem/with_margins.ts";
import { checkCertificate, perMargin, type Strength } from "../verify/certificate.ts";
import { type Evidence, verifyInfeasible } from "../verify/evidence.ts";
import { constantAtMost, missesOf, pairing } from "../verify/pairing.ts";
import { checkReductions } from "../verify/reductions.ts";
import { strongestCertificate } from "../verify/sharpen.ts";
import { type Presolved, unreduced } from "../solve/presolve.ts";
import type { Question } from "../solve/standard.ts";

/** A certificate that holds within the tolerance. */
export interface RuledOut {
  /** Absent if it is too coarse for a verdict. */
  readonly strength?: Strength;
  /** Whether it is only against the points that meet the strict constraints strictly. */
  readonly isAgainstStrict?: boolean;
}

/** The presolve that evidence tells of, if its steps hold. */
export function replayed(problem: Problem, { reductions }: Evidence): Presolved | undefined {
  const checked = checkReductions(problem, reductions);
  return checked && {
    ...unreduced(problem),
    reductions,
    infeasible: checked.infeasible,
    face: onFace(problem, checked.zeroRows),
  };
}

/** Whether Y rules out the points up to 1/tolerance times the size that the data suggest. */
function reachesFar(problem: Problem, high: Multipliers, tolerance: number): boolean {
  const paired = pairing(problem, { high }), sizes = variableSizes(problem);
  return paired !== undefined &&
    missesOf(paired).reduce((sum, miss, i) => sum + miss * sizes[i], 0) <
      -tolerance * constantAtMost(paired);
}

export function ruledOut(
  problem: Problem,
  evidence: Evidence,
  tolerance: number,
): RuledOut | undefined {
  const asGiven = verifyInfeasible(problem, evidence);
  if (asGiven?.proof === "exact") return { strength: asGiven };
  const face = replayed(problem, evidence)?.face.problem;
  if (!face || !evidence.multipliers) return undefined;
  const { high, low } = evidence.multipliers;
  const { certificate, proves, error, margin } = low
    ? { certificate: high, ...checkCertificate(face, high, low) }
    : strongestCertificate(face, high);
  const strength = certificate === high
    ? asGiven
    : verifyInfeasible(problem, { ...evidence, multipliers: { high: certificate } });
  if (strength && (strength.proof === "exact" || proves === "infeasible")) return { strength };
  return error <= tolerance * margin && reachesFar(face, certificate, tolerance) ? {} : undefined;
}

export const plainEvidence = (high: Multipliers): Evidence => ({
  reductions: [],
  multipliers: { high },
});

/** Multipliers of a problem as those of `shifted`, its form with margins. The one of τ ≥ 1 cancels τ's terms. */
export function withMarginRow(problem: Problem, shifted: Problem, Y: Multipliers): Multipliers {
  if (shifted.blocks.length === Y.length) return Y;
  const constant = pairing(problem, { high: Y }, true)?.sums[CONSTANT].value ?? 0;
  return [...Y, [single(Math.max(-constant, 0))]];
}

/** What evidence, or else a certificate, shows of the points that meet the strict constraints strictly. */
export function strictRuledOut(
  { problem, strict, tolerance }: Question,
  given: Evidence | Multipliers,
): RuledOut | undefined {
  const margins = withMargins(problem, strict), shifted = margins.problem;
  const evidence = "reductions" in given
    ? given
    : plainEvidence(withMarginRow(problem, shifted, given));
  const found = ruledOut(shifted, evidence, tolerance), strength = found?.strength;
  return found && {
    isAgainstStrict: true,
    strength: strength && perMargin(strength, margins),
  };
}
