// Where an answer's claim goes beyond what its numbers show.
import { norm } from "../linalg/arrays.ts";
import type { Multipliers } from "../problem/multipliers.ts";
import { objectiveSize } from "../problem/natural_scales.ts";
import type { Problem } from "../problem/problem.ts";
import { slackAt } from "../problem/slack_at.ts";
import { withMargins } from "../problem/with_margins.ts";
import { objectiveValue } from "../verify/objective_value.ts";
import { isWithinRelative } from "../verify/relative_violation.ts";
import { sweptDuals } from "../verify/sweep.ts";
import { DATA_ROUNDING } from "../verify/thresholds.ts";
import { verify } from "../verify/verify.ts";
import { postsolve } from "../solve/postsolve.ts";
import type { Findings, Scored } from "./findings.ts";
import { type Claimed, isPeers } from "./given_answer.ts";
import { plainEvidence, replayed, ruledOut, strictRuledOut } from "./ruled_out.ts";

type Fault = string | false | undefined;

const SAVE = "solve --json leaves that out, and solve --out FILE.json saves it";

const figure = (value: number): string => value.toExponential(1);

function meetsStrict({ question: { problem, strict }, point }: Findings): boolean {
  const blocks = problem.blocks.filter((_, k) => strict.has(k));
  return verify({ ...problem, blocks }, point!.x).strict;
}

/** With `isExcused`, the DIMACS errors have spoken for x already. */
function pointFault(findings: Findings, isExcused = false): Fault {
  const { point, isFeasible, question: { problem, tolerance } } = findings;
  if (!point) return "it has no x";
  if (isFeasible) return undefined;
  const { violation } = point.verification, isStrict = meetsStrict(findings);
  // The DIMACS errors are blind to data far below 1, where x could miss a constraint altogether.
  if (isExcused && isStrict && isWithinRelative(problem, point.x, Math.sqrt(tolerance))) {
    return undefined;
  }
  if (!isExcused && violation > tolerance) return `x violates a constraint by ${figure(violation)}`;
  if (!isStrict) {
    return "x does not meet the strict constraints strictly; to judge it as a limit, check it against the SDPA file that the solver read";
  }
  return `x violates a constraint by ${
    figure(violation)
  }, which is too much beside that constraint's own size, or beside rounding error`;
}

/** What our JSON says of x beyond its status. No tolerance applies to these. */
function flagFault({ answer: { strict, interior, proof }, point }: Findings): Fault {
  const own = point?.verification;
  if (!own?.feasible) return undefined;
  if ((strict && !own.strict) || (interior && !own.interior)) {
    return "it calls x strictly feasible, which x is not";
  }
  return proof === "exact" && !own.exact && own.violation > 0 &&
    `it calls its proof exact, but x violates a constraint by ${figure(own.violation)}`;
}

/** What `solve` measures a gap against: the objective's own size, or the data's if it may be 0. */
export function sizeOfValue(problem: Problem, value: number, tolerance: number): number {
  const unit = objectiveSize(problem);
  return Math.abs(value) > 2 * tolerance * unit ? Math.abs(value) : unit;
}

/** Whether a figure that the answer states is the objective at x. */
function valueFault(findings: Findings, name: "objective" | "bound"): Fault {
  const { question: { problem, tolerance }, answer, point } = findings, stated = answer[name];
  if (stated === undefined || !point) return undefined;
  if (!problem.objective) return `it states ${name} ${stated}, but the problem has no objective`;
  const actual = objectiveValue(problem.objective, point.x);
  const { constant } = problem.objective;
  const size = isPeers(answer)
    ? 1 + Math.abs(actual - constant) + Math.abs(stated - constant) // As in the DIMACS gap.
    : sizeOfValue(problem, actual, tolerance);
  return Math.abs(stated - actual) > tolerance * size &&
    `its ${name} is ${stated}, but the objective at x is ${actual}`;
}

function agree(given: Multipliers, expected: Multipliers, tolerance: number): boolean {
  return given.every((rows, k) =>
    rows.every((row, i) => {
      const other = expected[k][i],
        [short, long] = [row, other].sort((a, b) => a.length - b.length);
      const size = long.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
      return long.every((entry, j) => Math.abs(entry - (short[j] ?? 0)) <= tolerance * size);
    })
  );
}

/** The evidence has been judged in place of the certificate, which must come from it or hold by itself. */
function certificateFault({ question, answer, ruledOut: found }: Findings): Fault {
  const { problem, strict, tolerance } = question, { certificate } = answer;
  const evidence = found!.isAgainstStrict ? answer.marginEvidence : answer.evidence;
  if (!certificate || !evidence) return undefined;
  const posed = found!.isAgainstStrict ? withMargins(problem, strict).problem : problem;
  const presolved = replayed(posed, evidence), Y = evidence.multipliers?.high;
  const lifted = presolved && postsolve(posed, presolved, Y, presolved.infeasible);
  // Releases differ in how much of its dust they sweep off.
  const swept = lifted ? [...sweptDuals(posed, { high: lifted })] : [];
  const isSound = swept.some(({ high }) => agree(certificate, high, tolerance)) ||
    (found!.isAgainstStrict
      ? strictRuledOut(question, certificate)
      : ruledOut(problem, plainEvidence(certificate), tolerance));
  return !isSound && "its certificate does not hold, and is not the one that its evidence gives";
}

function infeasibleFault(findings: Findings): Fault {
  const { answer, question } = findings;
  if (findings.ruledOut) return certificateFault(findings);
  if (findings.isFeasible) return "its own x is feasible";
  if (!(answer.certificate ?? answer.evidence ?? answer.marginEvidence ?? answer.dualMatrix)) {
    return `it has no certificate${isPeers(answer) ? "" : `; ${SAVE}`}`;
  }
  const isForStrict = !isPeers(answer) && !answer.evidence && question.strict.size === 0;
  return `its certificate does not rule out the feasible points${
    isForStrict ? "; if it was solved with --strict, give that too" : ""
  }`;
}

/** Whether the slack that it gives is that of x to its own last digits, which for a huge x is all that can be had. */
function hasOwnSlack({ question: { problem }, answer: { x, slack } }: Findings): boolean {
  return slack !== undefined && problem.blocks.every((block, k) => {
    const own = slackAt(block, x!), miss = own.map((entry, p) => entry - slack[k][p]);
    return block.kind === "equalities" || norm(miss) <= DATA_ROUNDING * norm(own);
  });
}

function optimalFault(findings: Findings, errors?: Scored): Fault {
  const { question: { problem, tolerance }, answer, isClosed, hasCosts } = findings;
  const { dual, evidence } = answer;
  if (!problem.objective) return "the problem has no objective";
  if (!hasCosts || !findings.point) return undefined;
  if (isClosed && evidence && dual && !errors?.isWithin) {
    const expected = postsolve(problem, replayed(problem, evidence)!, evidence.multipliers!.high);
    return !agree(dual, expected, tolerance) &&
      "its dual point does not hold, and is not the one that its evidence gives";
  }
  // The proof passes over a given slack, and moves Y into its cone, so those must be right as well.
  const [, outside = 0, miss = 0] = errors?.errors ?? [];
  const isSound = outside <= tolerance && (miss <= tolerance || hasOwnSlack(findings));
  if ((isClosed && isSound) || (errors?.isWithin && !evidence)) return undefined;
  if (errors?.worst === undefined) {
    return `it has no dual point to show that x is optimal${isPeers(answer) ? "" : `; ${SAVE}`}`;
  }
  return errors.worst > tolerance
    ? `its largest DIMACS error is ${figure(errors.worst)}`
    : `its ${evidence ? "evidence" : "dual point"} does not show that x is optimal`;
}

function rayFault({ hasRay, answer }: Findings): Fault {
  if (hasRay) return undefined;
  return answer.ray || isPeers(answer)
    ? "the objective does not improve without end along its ray"
    : "it has no ray";
}

/** The reasons why a claim does not hold. */
export function faultsOf(claim: Claimed, findings: Findings, errors?: Scored): string[] {
  const { answer, question: { tolerance }, optimum } = findings, isPeer = isPeers(answer);
  // SDPA can claim a feasible x alone, and then only the errors of x count.
  const isNear = isPeer && errors !== undefined && (errors.isWithin ||
    (answer.format === "sdpa" && errors.errors.slice(2, 4).every((error) => error! <= tolerance)));
  const faults: Record<Claimed, () => Fault[]> = {
    feasible: () => [pointFault(findings, isNear), valueFault(findings, "objective")],
    optimal: () => [
      pointFault(findings, isNear),
      optimalFault(findings, errors),
      valueFault(findings, "objective"),
      valueFault(findings, "bound"),
    ],
    infeasible: () => [infeasibleFault(findings)],
    unbounded: () => [
      !(isPeer && optimum?.status === "unbounded") && pointFault(findings, isNear),
      rayFault(findings),
      !isPeer && valueFault(findings, "objective"),
    ],
    "infeasible-or-unbounded": () => [!findings.ruledOut && rayFault(findings)],
  };
  return [...faults[claim](), flagFault(findings)].filter((fault) => typeof fault === "string");
}
