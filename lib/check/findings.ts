// All that the numbers of an answer show about a question, whatever the answer claims.
import { restoredMultipliers } from "../methods/factored/restore_dual.ts";
import type { Multipliers } from "../problem/multipliers.ts";
import { naturalLength } from "../problem/natural_scales.ts";
import { nearestMultipliers } from "../problem/nearest_multipliers.ts";
import { isLinearSystem, type Problem } from "../problem/problem.ts";
import { checkCertificate } from "../verify/certificate.ts";
import type { Dimacs } from "../verify/dimacs.ts";
import { exactDualBound, weighDual } from "../verify/dual_bound.ts";
import { isWorthProving } from "../verify/exact_dual.ts";
import { objectiveValue } from "../verify/objective_value.ts";
import { relativeViolation, violationAllowedAt } from "../verify/relative_violation.ts";
import { BOUND_REACH, FAR_POINT } from "../verify/thresholds.ts";
import { ALONG_RAY, DimacsGoal } from "./dimacs_goal.ts";
import type { Incumbent } from "../solve/incumbent.ts";
import { OptimalityGoal } from "../solve/optimality_goal.ts";
import { isVerdict, type Verdict } from "../solve/outcome.ts";
import { type Checked, type Question, relativeStandard } from "../solve/standard.ts";
import { type GivenAnswer, isPeers } from "./given_answer.ts";
import { isNearRay } from "./near_ray.ts";
import { plainEvidence, replayed, type RuledOut, ruledOut, strictRuledOut } from "./ruled_out.ts";

const OTHER_POINT =
  "the verdict's x is the answer's own after rounding, or else a multiple of its ray";

export interface Scored extends Dimacs {
  /** Whether all six errors are within the tolerance, as a benchmark judges that. */
  readonly isWithin: boolean;
}

/** The DIMACS errors of an answer with a point. No objective counts as one of 0. */
export function scored(
  { variables, blocks, objective }: Problem,
  { x, dual, dualMatrix, slack }: GivenAnswer,
  tolerance: number,
): Scored | undefined {
  if (!x) return undefined;
  objective ??= { sense: "minimize", coefficients: new Float64Array(variables), constant: 0 };
  const { status, dimacs } = new DimacsGoal({ variables, blocks, objective }, tolerance)
    .conclude({ status: "optimal", x, dual, dualMatrix, slack });
  return { ...dimacs!, isWithin: status === "optimal" };
}

/** A weakly infeasible problem has points that meet any tolerance, far out. */
function isFarOut(problem: Problem, { x, verification }: Checked): boolean {
  return !verification.exact && !isLinearSystem(problem) &&
    relativeViolation(problem, x) > violationAllowedAt(problem, x);
}

/** Whether its violation falls no faster than 1 over its length, as for the plainest such problems. */
function runsOff(problem: Problem, point: Checked): boolean {
  return isFarOut(problem, point) &&
    relativeViolation(problem, point.x) * naturalLength(problem, point.x) > FAR_POINT;
}

/** A bound pays for points well beyond x. `solve` may have paid only as far as x itself, and so does this. */
function closesAtOwnSize({ problem, bracket, standard }: Incumbent): boolean {
  if (!bracket) return false;
  const { point, bound, distance, size } = bracket;
  const nearer = weighDual(problem, bound.multipliers, point.x.map((entry) => entry / BOUND_REACH));
  const saved = nearer.bound && bound.error > 0 ? Math.abs(nearer.bound.value - bound.value) : 0;
  return distance - saved <= standard.tolerance * size;
}

export class Findings {
  readonly hasCosts: boolean;
  /** The answer's x, by the standard of `solve`. */
  readonly point?: Checked;
  /** An optimum, a ray with a point, or else a bound, if x and the dual point or ray show one. */
  readonly optimum?: Verdict;
  /** Its multipliers, moved into their cones. */
  readonly #nearest?: Multipliers;
  readonly #ray?: Float64Array;
  #hasProvedRay = false;
  #isClosed = false;
  #ruledOut?: { found?: RuledOut };

  /** `known` is what a certificate has already shown, in other terms than the question's. */
  constructor(readonly question: Question, readonly answer: GivenAnswer, known?: RuledOut) {
    const { problem } = question, { x, ray, dualMatrix } = answer;
    this.hasCosts = problem.objective?.coefficients.some(Boolean) ?? false;
    this.point = x && relativeStandard(question, problem).check(x);
    this.#nearest = dualMatrix && nearestMultipliers(problem, dualMatrix);
    this.#ray = ray ?? (isPeers(answer) ? x : undefined);
    this.#ruledOut = known && { found: known };
    if (this.hasCosts) this.optimum = this.#optimize();
  }

  get isFeasible(): boolean {
    return this.point?.verification.feasible ?? false;
  }

  /** Whether its dual point bounds the objective at x within the tolerance. */
  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** Whether x is within the tolerance, but too large for that to show that any point is exactly feasible. */
  get isFarOut(): boolean {
    return this.isFeasible && isFarOut(this.question.problem, this.point!);
  }

  /** Whether the objective improves without end along its ray, within the tolerance. */
  get hasRay(): boolean {
    const { problem, tolerance } = this.question;
    if (!this.#ray || !this.hasCosts || this.optimum?.bound !== undefined) return false;
    return this.#hasProvedRay || isNearRay(problem, this.#ray, tolerance);
  }

  /** What its certificate shows. Beside a feasible point, only an exact one counts. */
  get ruledOut(): RuledOut | undefined {
    const { found } = this.#ruledOut ??= { found: this.#weighCertificate() };
    if (!this.isFeasible) return found;
    return found?.strength?.proof === "exact" && !this.point!.verification.exact
      ? found
      : undefined;
  }

  /** The strongest verdict with a point that `solve` would accept. */
  get verdict(): Verdict | undefined {
    const { point, optimum, question: { problem }, answer: { claim, certificate } } = this;
    if (optimum && isVerdict(optimum.status) && !isFarOut(problem, optimum as Checked)) {
      return this.isFeasible && point!.verification.exact === optimum.verification!.exact
        ? optimum
        : { ...optimum, reason: OTHER_POINT };
    }
    if (!point || !this.isFeasible || runsOff(problem, point)) return undefined;
    const { exact, interior } = point.verification, isFar = this.isFarOut;
    const objective = problem.objective && objectiveValue(problem.objective, point.x);
    const isOptimal = claim === "optimal" && objective !== undefined && !this.hasCosts && !isFar;
    return {
      ...point,
      status: isOptimal ? "optimal" : "feasible",
      proof: exact ? "exact" : "numerical",
      objective,
      ...isOptimal && { bound: objective, gap: 0 },
      ...certificate && !interior && checkCertificate(problem, certificate).proves &&
        { certificate },
    };
  }

  /** The bound that its dual point proves exactly, which needs no feasible point. */
  get exactBound(): number | undefined {
    const { problem } = this.question, high = this.answer.dual ?? this.#nearest;
    return high && this.hasCosts && isWorthProving(problem, high)
      ? exactDualBound(problem, { high })?.value
      : undefined;
  }

  #optimize(): Verdict | undefined {
    const { question, answer: { x, dual, evidence } } = this, ray = this.#ray;
    const face = evidence ? replayed(question.problem, evidence)?.face.problem : question.problem;
    if (!face) return undefined;
    const goal = new OptimalityGoal(face, relativeStandard(question, face), undefined, false);
    const { incumbent } = goal, high = dual ?? this.#nearest;
    const Y = evidence ? evidence.multipliers : high && { high };
    if (x && incumbent.offerPoint(x) && Y) incumbent.offerDual(Y, x);
    // Another solver stops short of the digits that a bound's radius needs.
    if (x && Y && incumbent.point && !incumbent.isOptimal && !evidence) {
      incumbent.offerDual({ high: restoredMultipliers(face, Y.high) }, x);
    }
    this.#isClosed = incumbent.isOptimal || closesAtOwnSize(incumbent);
    if (ray && !incumbent.bracket) incumbent.offerRay({ high: ray });
    this.#hasProvedRay = incumbent.ray !== undefined && !incumbent.sawDual;
    for (const multiple of incumbent.ray ? ALONG_RAY : []) {
      if (!incumbent.point) incumbent.offerPoint(ray!.map((entry) => multiple * entry));
    }
    return goal.verdict();
  }

  #weighCertificate(): RuledOut | undefined {
    const { question, answer: { certificate, evidence, marginEvidence } } = this;
    const Y = certificate ?? this.#nearest, own = evidence ?? (Y && plainEvidence(Y));
    const plain = own && ruledOut(question.problem, own, question.tolerance);
    const given = marginEvidence ?? Y;
    if (plain?.strength?.proof === "exact" || question.strict.size === 0 || !given) return plain;
    const strict = strictRuledOut(question, given);
    return strict?.strength?.proof === "exact" || !plain?.strength ? strict ?? plain : plain;
  }
}
