// A problem's error-bound constant, and what the paper's theorems promise with it.
import type { Method } from "../methods/method.ts";
import { LEVEL_METHODS } from "../methods/paper/bundle_level.ts";
import { nesterov } from "../methods/paper/nesterov.ts";
import { subgradient } from "../methods/paper/subgradient.ts";
import { prepare, type Prepared } from "../oracles/prepared.ts";
import { checkProblem } from "../problem/check_problem.ts";
import { InputError } from "../problem/input_error.ts";
import { withLevel } from "../problem/level_constraint.ts";
import type { Problem } from "../problem/problem.ts";
import { withMargins } from "../problem/with_margins.ts";
import { type ConstantBracket, constantsIn } from "../constants/bracket.ts";
import { findConstant, lacking } from "../constants/find_constant.ts";
import type { GivenConstants } from "../solve/declared_constants.ts";
import { checkOptions, type SolveOptions } from "../solve/options.ts";
import { ownProblem } from "../solve/own_problem.ts";
import { Preconditioner } from "../precondition/preconditioner.ts";
import { type Steps, toEnd } from "../solve/progress.ts";
import { whyNotApplicable, whyRefused } from "../solve/refusal.ts";
import { allButEqualities, asSolvable, type Solvable } from "../solve/route.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { totalBound } from "./audit.ts";
import { Facts } from "./facts.ts";

/** Which problem is meant, as for `solve`, and how long the search may take. */
export type ConditionOptions = Pick<
  SolveOptions,
  "level" | "strict" | "precondition" | "tolerance" | "timeLimit"
>;

const OPTIONS = ["level", "strict", "precondition", "tolerance", "timeLimit"];

/** What a theorem promises of its method, from x = 0. */
export interface Promised {
  /** The method's name. */
  readonly method: string;
  /** The theorem's, in Dang and Lan's paper. */
  readonly theorem: string;
  /** The most steps in which f halves. */
  readonly period: number;
  /** The most steps to the tolerance. */
  readonly iterations: number;
}

/** A problem's error-bound constant, and what follows from its upper bound. */
export interface Condition extends ConstantBracket {
  /** ‖𝒜‖, from above. */
  readonly norm: number;
  /** That of `nesterov`: 4μ‖𝒜‖, or √8·H‖A‖ on a linear system, rounded up. */
  readonly period?: number;
  /** One for each of the paper's methods, with `nesterov` first. */
  readonly theorems: readonly Promised[];
}

function promised(
  method: Method,
  prepared: Prepared,
  constants: GivenConstants,
  tolerance: number,
): Promised[] {
  if (whyNotApplicable(method, prepared, constants)) return [];
  const facts = new Facts(method, prepared, constants),
    guarantee = method.guarantee!(facts.premises())!;
  const { value: evaluator } = prepared.evaluator();
  const first = evaluator.evaluate(
    method.formulation,
    new Float64Array(prepared.problem.variables),
  );
  // A run ends on the violation, which can be within the tolerance before f shows it.
  const iterations = evaluator.violation <= tolerance
    ? 0
    : totalBound(guarantee, first, facts.target(tolerance)) ?? Infinity;
  return [{
    method: method.name,
    theorem: guarantee.theorem!,
    period: guarantee.period!,
    iterations,
  }];
}

/** The problem that `solve` would pose. */
function posed(
  file: Solvable,
  { level, strict }: ConditionOptions,
): { given: Problem; isStrict: boolean } {
  const own = ownProblem(file), meant = level === undefined ? { ...own } : withLevel(own, level);
  const blocks = strict ? allButEqualities(own) : new Set(file.strict);
  const problem = blocks.size > 0 ? withMargins(meant, blocks).problem : meant;
  const refusal = whyRefused(nesterov, problem, false);
  if (refusal) {
    throw new InputError(`no first-order method can take this problem: ${refusal.reason}`);
  }
  return { given: problem, isStrict: blocks.size > 0 };
}

/** `condition`, an iteration of its solves at a time. */
export function* findCondition(file: Solvable, options: ConditionOptions): Steps<Condition> {
  checkProblem(file.problem);
  checkOptions(options, OPTIONS);
  const { tolerance = DEFAULT_TOLERANCE, timeLimit, precondition } = options;
  const { given, isStrict } = posed(file, options), original = precondition ? given : undefined;
  const problem = original ? new Preconditioner(original, false).problem : given;
  const found = yield* findConstant(problem, { timeLimit, original }), prepared = prepare(problem);
  // With margins, it is the strict points that are missing.
  const bracket = isStrict && found.status === "infeasible"
    ? { ...found, ...lacking("no-strict-point", found.proof) }
    : found;
  const theorems = (bracket.upper === undefined ? [] : [nesterov, subgradient, ...LEVEL_METHODS])
    .flatMap((method) => promised(method, prepared, constantsIn(bracket, problem), tolerance));
  return { ...bracket, norm: prepared.operatorNorm().value, period: theorems[0]?.period, theorems };
}

/**
 * Proves bounds on the error-bound constant of a problem, or of what `readProblem` gave: on μ for an
 * LMI, and on Hoffman's H for a linear system. A constant that the file states is not read.
 */
export function condition(problem: Problem | Solvable, options: ConditionOptions = {}): Condition {
  return toEnd(findCondition(asSolvable(problem), options));
}
