import type { Model } from "../modelling/model.ts";
import { commonIntegers } from "../problem/binary.ts";
import type { BlockValues } from "../problem/block_values.ts";
import { InputError } from "../problem/input_error.ts";
import { objectiveSize } from "../problem/natural_scales.ts";
import type { Posed } from "../problem/posed.ts";
import { largestBlock, type Problem } from "../problem/problem.ts";
import { withMargins } from "../problem/with_margins.ts";
import { dualValues, inFormOrder } from "../check/conic_terms.ts";
import { isVerdict } from "../solve/outcome.ts";
import type { Solvable } from "../solve/route.ts";
import type { Solution } from "../solve/solution.ts";
import type { Evidence } from "../verify/evidence.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { askedProblem, type ProofOptions } from "./asked_problem.ts";
import {
  boundFrom,
  bracketOf,
  faultOf,
  faultOfPoints,
  objectiveAt,
  signOf,
} from "./check_proof.ts";
import { dualsFrom, dualsNear } from "./exact_duals.ts";
import { freshEvidence } from "./fresh_evidence.ts";
import { holdTo, NoProof } from "./limits.ts";
import { proofText } from "./proof_text.ts";
import { rationalProblem } from "./rational_problem.ts";
import {
  dualLength,
  type ProvedStatus,
  type RationalDual,
  type RationalProof,
} from "./rational_proof.ts";
import { compare, fromIntegers, minus, type Rational, roundedUp } from "./rationals.ts";

export type { ProofOptions };

/** A proof file, or why there is none. */
export type WrittenProof =
  | { readonly text: string; readonly reason?: undefined }
  | { readonly text?: undefined; readonly reason: string };

/** A solution in the terms of the problem that was asked. `dualValues` is a conic file's dual point. */
type OwnSolution = Solution & { readonly dualValues?: BlockValues };

const MISMATCH = "are the problem and the options those that it was solved with?";

const ONLY_BY_REDUCTIONS = {
  infeasible:
    "presolve proved it in several steps, and no single certificate Y was found; a weakly infeasible problem has none",
  optimal:
    "the bound rests on presolve's steps, and no single dual point Y was found that gives it; there may be none, since no point is strictly feasible",
};

function rationalOf(value: number): Rational {
  const { numerators: [numerator], denominator } = fromIntegers(commonIntegers([value]));
  return { numerator, denominator };
}

function inOwnTerms({ conic }: Solvable, solution: Solution): OwnSolution {
  const { status, x, ray, y } = solution;
  return !conic ? solution : {
    ...solution,
    x: x && inFormOrder(conic, "x", x),
    ray: ray && inFormOrder(conic, "ray", ray),
    dualValues: y && dualValues(conic.form, y, status === "infeasible" ? 0 : 1),
  };
}

/** A search for exact dual points from each thing that may be near one, the cheapest first. */
function* searches(
  problem: Problem,
  evidence: Evidence | undefined,
  values?: BlockValues,
): Generator<Iterable<RationalDual>> {
  yield dualsFrom(problem, evidence ?? { reductions: [] });
  if (values) yield dualsNear(problem, values);
  for (const fresh of freshEvidence(problem)) yield dualsFrom(problem, fresh);
}

/** A certificate against the problem with margins is one against the strict problem, without its last block. */
function* infeasibilityProofs(
  { problem: { variables, blocks }, strict = [] }: Posed,
  base: RationalProof,
  { evidence, marginEvidence, dualValues }: OwnSolution,
): Generator<RationalProof> {
  const all = strict.length > 0 && !evidence
    ? searches(withMargins({ variables, blocks }, new Set(strict)).problem, marginEvidence)
    : searches({ variables, blocks }, evidence, dualValues);
  for (const search of all) {
    for (const { numerators, denominator } of search) {
      yield { ...base, dual: { numerators: numerators.slice(0, blocks.length), denominator } };
    }
  }
}

/** A bound that is short of the solution's own will do if nothing better comes, and it is within the tolerance. */
function* optimalityProofs(
  { problem }: Posed,
  base: RationalProof,
  answer: OwnSolution,
): Generator<RationalProof> {
  const objective = objectiveAt(base.problem, base.x!), sign = Number(signOf(base.problem));
  const value = Math.abs(answer.objective!), width = Math.abs(answer.objective! - answer.bound!);
  const size = value > 2 * width ? value : objectiveSize(problem);
  const widest = rationalOf(Math.max(2 * width, DEFAULT_TOLERANCE * size));
  for (const search of searches(problem, answer.evidence, answer.dualValues)) {
    const looser: RationalProof[] = [];
    for (const dual of search) {
      const bound = boundFrom(base.problem, dual), proof = { ...base, dual, objective, bound };
      const [lower, upper] = bracketOf(proof), gap = roundedUp(minus(upper, lower), 2);
      if (sign * compare(bound, rationalOf(answer.bound!)) >= 0) yield { ...proof, gap };
      else if (compare(gap, widest) <= 0) looser.push({ ...proof, gap });
    }
    yield* looser.sort((a, b) => compare(a.gap!, b.gap!));
  }
}

function proofOf(posed: Posed, answer: OwnSolution): RationalProof {
  const status = answer.status as ProvedStatus, { variables, blocks } = posed.problem;
  holdTo("rows", largestBlock(posed.problem), "rows in a matrix block");
  const entries = blocks.reduce((sum, block) => sum + block.term.length + dualLength(block), 0);
  holdTo("entries", entries, "entries");
  const [x, ray] = (["x", "ray"] as const).map((name) => {
    if (name === "x" ? status === "infeasible" : status !== "unbounded") return undefined;
    if (answer[name]?.length !== variables || !answer[name].every(Number.isFinite)) {
      throw new InputError(`the solution's ${name} is not ${variables} numbers; ${MISMATCH}`);
    }
    return fromIntegers(commonIntegers(answer[name]));
  });
  const base = { status, problem: rationalProblem(posed), x, ray }, fault = faultOfPoints(base);
  if (fault) throw new NoProof(`in exact arithmetic, ${fault}; ${MISMATCH}`);
  if (status === "feasible" || status === "unbounded") return base;
  const proofs = status === "optimal" ? optimalityProofs : infeasibilityProofs;
  for (const proof of proofs(posed, base, answer)) if (!faultOf(proof)) return proof;
  const { evidence = answer.marginEvidence } = answer;
  throw new NoProof(
    evidence?.reductions.length
      ? ONLY_BY_REDUCTIONS[status]
      : `no dual point was found that meets its equations exactly; ${MISMATCH}`,
  );
}

/**
 * An exact verdict as a proof file in rational numbers, which has been checked, or why there is none.
 * `given` and `options` must be what the solution was found for.
 */
export function writeProof(
  given: Problem | Solvable | Model,
  solution: Solution,
  options: ProofOptions = {},
): WrittenProof {
  const { status, proof } = Object(solution) as Solution;
  if (typeof status !== "string") throw new InputError("expected a solution, as `solve` gives it");
  if (!isVerdict(status)) return { reason: `there is no verdict: the status is ${status}` };
  if (proof !== "exact") {
    return { reason: `the verdict is numerical, and only an exact one has a proof` };
  }
  try {
    const posed = askedProblem(given, options);
    return { text: proofText(proofOf(posed, inOwnTerms(given as Solvable, solution))) };
  } catch (error) {
    if (error instanceof NoProof) return { reason: error.message };
    throw error;
  }
}
