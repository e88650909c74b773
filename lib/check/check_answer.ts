// Judges an answer from any solver, from its own numbers alone. Nothing is solved.
import { withLevel } from "../problem/level_constraint.ts";
import type { Dimacs } from "../verify/dimacs.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import type { SolveOptions } from "../solve/options.ts";
import type { Verdict } from "../solve/outcome.ts";
import type { Solvable } from "../solve/route.ts";
import { inFormTerms } from "./conic_terms.ts";
import { faultsOf } from "./faults.ts";
import { Findings, type Scored, scored } from "./findings.ts";
import {
  checkShapes,
  type Claimed,
  type GivenAnswer,
  isPeers,
  withLevelBlock,
} from "./given_answer.ts";

/** The question that the answer is held to, as for `solve`. */
export type CheckOptions = Pick<SolveOptions, "tolerance" | "strict" | "level">;

export interface AnswerCheck {
  /** What the answer claims, if anything. */
  readonly claim?: Claimed;
  /** Why that is not borne out within the tolerance. The answer holds if there is no fault. */
  readonly faults: readonly string[];
  readonly dimacs?: Dimacs;
  /** The violation of its x. */
  readonly violation?: number;
  /** Whether x is within the tolerance, but too large for that to show that any point is exactly feasible. */
  readonly isFarOut?: boolean;
  /** The strongest verdict that its numbers prove, by the standards of `solve`. */
  readonly verdict?: Verdict;
  /** Short of an optimum: a value that no feasible point improves on, with all rounding included. */
  readonly exactBound?: number;
  /** Whether the verdict is about strict constraints. */
  readonly isStrict: boolean;
}

/** CSDP's file has no status. It claims what its numbers bear out, and else what they look like. */
function claimOf(findings: Findings, errors?: Scored): [Claimed | undefined, string[]] {
  const { answer: { claim, format, dualMatrix }, hasCosts, optimum } = findings;
  if (claim === "none") return [undefined, ["its status is no verdict"]];
  if (claim) return [claim, faultsOf(claim, findings, errors)];
  if (optimum?.status === "unbounded" && findings.verdict?.status === "unbounded") {
    return ["unbounded", []];
  }
  const usual = hasCosts && dualMatrix ? "optimal" : "feasible";
  const faults = faultsOf(usual, findings, errors);
  if (faults.length === 0 || format === "point") return [usual, faults];
  if (findings.ruledOut) return ["infeasible", []];
  if (findings.hasRay) return [findings.verdict ? "unbounded" : "infeasible-or-unbounded", []];
  return [usual, [...faults, "nor does it hold a certificate of infeasibility, or a ray"]];
}

export function checkAnswer(
  file: Solvable,
  given: GivenAnswer,
  { tolerance = DEFAULT_TOLERANCE, strict: allStrict, level }: CheckOptions = {},
): AnswerCheck {
  const own = file.conic
    ? inFormTerms(file, given)
    : { problem: file.problem, answer: given, known: undefined, fault: undefined };
  const problem = level === undefined ? own.problem : withLevel(own.problem, level);
  const answer = level === undefined ? own.answer : withLevelBlock(problem, own.answer);
  checkShapes(problem, answer);
  const strict = new Set(
    allStrict
      ? own.problem.blocks.flatMap(({ kind }, k) => kind === "equalities" ? [] : k)
      : file.strict,
  );
  const findings = new Findings({ problem, strict, tolerance }, answer, own.known);
  // Another solver's errors are those on the problem that it was given.
  const dimacs = file.conic && isPeers(given) && level === undefined
    ? scored(file.problem, given, tolerance)
    : scored(problem, answer, tolerance);
  const [claim, faults] = claimOf(findings, dimacs);
  if (own.fault) faults.push(own.fault);
  const isPointTrue = faults.length === 0 && !claim?.startsWith("infeasible");
  const { strength, isAgainstStrict = false } = (isPointTrue ? undefined : findings.ruledOut) ?? {};
  const verdict: Verdict | undefined = strength
    ? { status: "infeasible", ...strength }
    : findings.verdict;
  // Beside a certificate, another solver's x and Y are no point and no dual point.
  const hasPoint = !isPeers(given) || claim === "optimal" || claim === "feasible" || !claim;
  return {
    claim,
    faults,
    ...hasPoint && { dimacs, violation: findings.point?.verification.violation },
    isFarOut: (!verdict || verdict.status === "feasible") && findings.isFarOut,
    verdict,
    exactBound: !verdict || verdict.status === "feasible" ? findings.exactBound : undefined,
    isStrict: strength ? isAgainstStrict : strict.size > 0,
  };
}
