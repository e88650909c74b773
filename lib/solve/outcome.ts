import type { Claim, Method, Precision } from "../methods/method.ts";
import type { BlockValues } from "../problem/block_values.ts";
import type { Multipliers } from "../problem/multipliers.ts";
import type { Dimacs } from "../verify/dimacs.ts";
import type { Verification } from "../verify/verify.ts";
import type { Solution, Status } from "./solution.ts";

export type { Status };

const VERDICTS = ["feasible", "optimal", "infeasible", "unbounded"] as const;

export const STATUSES: readonly Status[] = [
  ...VERDICTS,
  "iteration-limit",
  "time-limit",
  "not-applicable",
  "error",
  "wrong",
];

/** How the note ends on a run that was stopped by the wall clock, and not for its billed time. */
export const BY_THE_GUARD = "was ended by the guard against hangs";

/** How the note ends on a run whose result may depend on the machine's speed, whatever its status. */
export const CUT_SHORT = "cut short by the clock";

/** Whether the status is a verified verdict. */
export function isVerdict(status: Status): boolean {
  return VERDICTS.some((verdict) => verdict === status);
}

/** The fields of a Solution that are about the run, and those that are worked out at its end. */
type OfRun = "method" | "stages" | "form" | "precision" | "stalled" | "iterations" | "oracleCalls";
type Derived = "seconds" | "violation" | "strict" | "interior" | "y" | "kernels" | "blas";

/** What a run found. */
export interface Verdict extends Omit<Solution, OfRun | Derived> {
  readonly verification?: Verification;
  readonly certificateLow?: Multipliers;
  /** With `feasible`: presolve found no point, but only through the data's last bits, so it is of no use here. */
  readonly defiesPresolve?: boolean;
  /** Without a dual bound: the last iterate that came with a dual point, however poor. */
  readonly attempt?: { readonly x: Float64Array; readonly dual: Multipliers };
  /** In a benchmark of optimisers: the answer's errors, and the verdict that the solver itself gave. */
  readonly dimacs?: Dimacs;
  readonly claimed?: Status;
  /** On a file's dual: the dual point that those errors were measured with, if it came in full. */
  readonly dualMatrix?: BlockValues;
}

/** What a run found and what it cost. */
export interface Outcome extends Verdict, Pick<Solution, Exclude<OfRun, "method">> {
  readonly precision: Precision;
  /** The number of phases begun. A method that never restarts has one. */
  readonly phases: number;
  readonly setupSeconds: number;
  /** Time spent inside the method. What the driver and the verifier do is left out. */
  readonly solveSeconds: number;
  readonly clock?: Claim["clock"];
  /** What a program's own clock has taken off the time that was spent waiting for it. */
  readonly unbilledSeconds?: number;
  /** What a program said of its language and libraries. */
  readonly versions?: Readonly<Record<string, string>>;
  /** Whether it is an outside solver's, which did not tell its iterations. */
  readonly isUncounted?: boolean;
}

/** The outcome of a run of which nothing was measured. */
export function unrun(status: Status, reason?: string): Outcome {
  return {
    status,
    reason,
    precision: "double",
    iterations: 0,
    oracleCalls: 0,
    phases: 0,
    setupSeconds: 0,
    solveSeconds: 0,
  };
}

/** What a run cost, without what it found. */
export function costsOf(outcome: Outcome): Omit<Outcome, keyof Verdict> {
  const { stages, form, precision, iterations, oracleCalls, phases, setupSeconds, solveSeconds } =
    outcome;
  return { stages, form, precision, iterations, oracleCalls, phases, setupSeconds, solveSeconds };
}

export function solutionOf(method: Method, outcome: Outcome): Solution {
  const { status, reason, verification, iterations, oracleCalls } = outcome;
  const { x, certificate, objective, bound, gap, dual, ray, proof, radius, precision, evidence } =
    outcome;
  return {
    status,
    reason,
    lacks: outcome.lacks,
    proof,
    radius,
    radii: outcome.radii,
    precision,
    stalled: status === "iteration-limit" ? outcome.stalled ?? false : undefined,
    method: method.name,
    stages: outcome.stages ?? [],
    form: outcome.form,
    x,
    violation: verification?.violation,
    strict: (verification?.feasible && verification.strict) ?? false,
    interior: (verification?.feasible && verification.interior) ?? false,
    certificate,
    iterations,
    oracleCalls,
    seconds: outcome.setupSeconds + outcome.solveSeconds,
    objective,
    bound,
    gap,
    dual,
    ray,
    evidence,
    marginEvidence: outcome.marginEvidence,
  };
}
