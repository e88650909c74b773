// A proof file as an answer: it must be valid, and of exactly the problem that is given.
import { ratio } from "../problem/binary.ts";
import type { Problem } from "../problem/problem.ts";
import { askedProblem } from "../proof/asked_problem.ts";
import { faultOf } from "../proof/check_proof.ts";
import { firstDifference } from "../proof/rational_problem.ts";
import { inDoubles, type RationalProof } from "../proof/rational_proof.ts";
import { minus, type Rational } from "../proof/rationals.ts";
import { readProof } from "../proof/read_proof.ts";
import type { AnswerCheck, CheckOptions } from "../check/check_answer.ts";
import { sizeOfValue } from "../check/faults.ts";
import { scored } from "../check/findings.ts";
import type { Verdict } from "../solve/outcome.ts";
import type { Solvable } from "../solve/route.ts";

const valueOf = ({ numerator, denominator }: Rational): number => ratio(numerator, denominator);

/** What a valid proof shows. An optimum needs its bound within the tolerance. */
function verdictOf(proof: RationalProof, problem: Problem, tolerance: number): Verdict {
  const { status, x, objective, bound } = proof;
  if (!x) return { status, proof: "exact" };
  const blocks = proof.problem.blocks.map((block) => ({ ...block, strict: true }));
  const strict = !faultOf({ status: "feasible", problem: { ...proof.problem, blocks }, x });
  const verification = {
    violation: 0,
    feasible: true,
    refuted: false,
    exact: true,
    interior: strict,
    strict,
  };
  if (status !== "optimal") return { status, proof: "exact", verification };
  const value = valueOf(objective!);
  const gap = Math.abs(valueOf(minus(objective!, bound!))) / sizeOfValue(problem, value, tolerance);
  return {
    status: gap <= tolerance ? status : "feasible",
    proof: "exact",
    verification,
    objective: value,
    bound: valueOf(bound!),
    gap,
  };
}

export function checkProofFile(
  text: string,
  name: string,
  { file, tolerance, ...options }: CheckOptions & { file: Solvable; tolerance: number },
): AnswerCheck {
  const proof = readProof(text, name), claim = proof.status;
  const posed = askedProblem(file, options), invalid = faultOf(proof);
  const difference = firstDifference(proof.problem, posed);
  const faults = [
    difference &&
    `it is of another problem: ${difference}; if it was solved with --strict or --level, give the same`,
    invalid && `the proof is not valid: ${invalid}`,
  ].filter((fault) => typeof fault === "string");
  if (faults.length > 0) return { claim, faults, isStrict: false };
  const verdict = verdictOf(proof, posed.problem, tolerance), { x, dual } = inDoubles(proof);
  if (verdict.status !== claim) {
    faults.push(`its relative gap of ${verdict.gap!.toExponential(1)} is over the tolerance`);
  }
  return {
    claim,
    faults,
    dimacs: scored(posed.problem, { format: "lmibench", x, dualMatrix: dual }, tolerance),
    violation: verdict.verification?.violation,
    verdict,
    isStrict: Boolean(posed.strict?.length),
  };
}
