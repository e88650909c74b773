// Feasibility, as `solve` answers it: with presolve, strict blocks, and the strength of the verdict.
import { TOO_LARGE } from "../methods/interior_point/find_point.ts";
import type { Method } from "../methods/method.ts";
import { prepare } from "../oracles/prepared.ts";
import { variableSizes } from "../problem/natural_scales.ts";
import { type Problem, rangeOf } from "../problem/problem.ts";
import { withMargins } from "../problem/with_margins.ts";
import { perMargin } from "../verify/certificate.ts";
import { mayBeRounded, turnsOnLastBits } from "../verify/data_rounding.ts";
import { verifyInfeasible } from "../verify/evidence.ts";
import type { WeightedEntry } from "../verify/reductions.ts";
import { ORDINARY } from "../verify/thresholds.ts";
import { drive, type RunOptions } from "./driver.ts";
import { FeasibilityGoal, LAST_BITS } from "./feasibility_goal.ts";
import { IN_DOUBT } from "./judge.ts";
import { costsOf, type Outcome } from "./outcome.ts";
import { noInteriorCertificate, plainCertificate } from "./postsolve.ts";
import { afterPresolve, presolve, type Presolved, unreduced } from "./presolve.ts";
import type { Steps } from "./progress.ts";
import { whyRefused } from "./refusal.ts";
import { leavesRoom } from "./stages.ts";
import { type Question, relativeStandard } from "./standard.ts";

const TOO_NEAR =
  "its certificate of infeasibility does not rule out points of ordinary size; bounds on the variables would settle it";

function infeasibleOutcome(problem: Problem, presolved: Presolved, outcome: Outcome): Outcome {
  const { certificate: high, certificateLow: low } = outcome;
  const evidence = { reductions: presolved.reductions, multipliers: high && { high, low } };
  const strength = verifyInfeasible(problem, evidence);
  if (!strength) {
    return {
      ...outcome,
      status: "iteration-limit",
      stalled: true,
      reason: TOO_NEAR,
      certificate: undefined,
    };
  }
  return {
    ...outcome,
    ...strength,
    evidence,
    certificate: plainCertificate(problem, presolved, high),
  };
}

/** Presolve's sums are exact, so they can turn on the data's last bits, and then no point has been looked for. */
function mayBeMarginal(
  problem: Problem,
  { reductions }: Presolved,
  { certificate }: Outcome,
): boolean {
  const isRounded = ({ block, row, column }: WeightedEntry): boolean => {
    const own = problem.blocks[block], [from, to] = rangeOf(own, row, column);
    return own.term.subarray(from, to).some((_, p) => mayBeRounded(own, from + p));
  };
  const ordinary = variableSizes(problem).map((size) => ORDINARY * size);
  return reductions.some((sum) =>
    (sum.length > 1 || problem.blocks[sum[0].block].gross) && sum.some(isRounded)
  ) &&
    (!certificate || turnsOnLastBits(problem, { high: certificate }, ordinary));
}

function* decideBy(
  question: Question,
  method: Method,
  options: RunOptions,
  presolves = method.raisesPrecision,
): Steps<Outcome> {
  const margins = question.strict.size > 0
    ? withMargins(question.problem, question.strict)
    : undefined;
  const posed = margins?.problem ?? question.problem, { raisesPrecision } = method;
  const presolved = presolves ? presolve(posed) : unreduced(posed),
    { problem: face } = presolved.face;
  const enough = raisesPrecision ? "strict" : method.seeksInterior ? "interior" : "feasible";
  const goal = new FeasibilityGoal(
    face,
    relativeStandard(question, face, margins?.original),
    enough,
  );
  const after = afterPresolve(presolved, options.after);
  let outcome: Outcome = presolved.infeasible
    ? { ...costsOf(after), status: "infeasible" }
    : yield* drive(method, prepare(presolved.working), { ...options, after, goal });
  if (outcome.status === "infeasible") {
    let found = infeasibleOutcome(posed, presolved, outcome);
    if (mayBeMarginal(posed, presolved, found) && leavesRoom(found, options)) {
      const again = yield* decideBy(question, method, { ...options, after: found }, false);
      if (again.status === "feasible") return { ...again, reason: LAST_BITS, defiesPresolve: true };
      found = { ...found, ...costsOf(again) };
    }
    if (!margins) return found;
    const certificate = found.certificate?.slice(0, question.problem.blocks.length);
    return {
      ...found,
      certificate,
      evidence: undefined,
      marginEvidence: found.evidence,
      ...found.proof && perMargin({ ...found, proof: found.proof }, margins),
    };
  }
  // The method's own check passed on what presolve left, so only rounding parts it from the standard.
  if (
    raisesPrecision && outcome.verification &&
    (outcome.status === "wrong" || outcome.reason === IN_DOUBT)
  ) {
    outcome = { ...outcome, status: "iteration-limit", stalled: true, reason: TOO_LARGE };
  }
  const feasible = outcome.status === "feasible";
  const proof = feasible ? outcome.verification!.exact ? "exact" : "numerical" : undefined;
  if (!margins) {
    return {
      ...outcome,
      proof,
      certificate: (feasible ? noInteriorCertificate(posed, presolved) : undefined) ??
        (face === posed ? outcome.certificate : undefined),
    };
  }
  return {
    ...outcome,
    proof,
    certificate: undefined,
    ...!feasible && { x: undefined, verification: undefined },
  };
}

export function* decide(question: Question, method: Method, options: RunOptions): Steps<Outcome> {
  const refusal = whyRefused(method, question.problem, false);
  if (refusal) return refusal;
  return yield* decideBy(question, method.standIn?.(question.problem) ?? method, options);
}
