// A SeDuMi or CBF file is optimised through its dual where that is smaller. A method is judged on
// the problem that it was given, and its row is then put in the file's own terms.
import type { Instance } from "../instances/family.ts";
import { auto } from "../methods/auto.ts";
import { type ConicForm, dualOf } from "../problem/conic/conic_form.ts";
import { checkedLmi, ConicLmi } from "../problem/conic/conic_lmi.ts";
import { NO_RAY } from "../check/dimacs_goal.ts";
import { UNPROVED } from "../solve/judge.ts";
import type { SolveOptions } from "../solve/options.ts";
import type { Outcome, Status } from "../solve/outcome.ts";
import { toEnd } from "../solve/progress.ts";
import { iterateFile, type Solvable } from "../solve/route.ts";
import type { Dimacs } from "../verify/dimacs.ts";
import { type Verification, verify } from "../verify/verify.ts";
import { contradictsVerdict } from "./known_answers.ts";

export const RUN_AS_DUAL = "it is run as its dual";

const UNSETTLED =
  "it shows the dual infeasible, but the file was shown neither unbounded nor infeasible";

const REASONS = new Map([
  [NO_RAY, UNPROVED],
  [UNPROVED, "it reports that there is no optimum, with no certificate that the verifier accepts"],
]);

/** What a claim about the dual says of the file. One that it is feasible or infeasible leaves the file open. */
const CLAIMS: Partial<Record<Status, Status>> = { optimal: "optimal", unbounded: "infeasible" };

/** However short the methods' limit, a question about the file itself may take this long. */
const SETTLING_SECONDS = 60;

/** The point and the dual point change places. The gap is the same from either side. */
function swapped({ errors, worst, objective, dualValue }: Dimacs): Dimacs {
  return {
    errors: [2, 3, 0, 1, 4, 5].map((i) => errors[i]),
    worst,
    objective: dualValue ?? NaN,
    dualValue: objective,
  };
}

export class RunAsDual {
  #fileStatus?: Status;
  #dualStatus?: Status;

  static of(file: Instance & Solvable): RunAsDual | undefined {
    return file.isDual && file.conic ? new RunAsDual(file, file.conic.form) : undefined;
  }

  private constructor(readonly file: Instance & Solvable, readonly form: ConicForm) {}

  /** As much as takes no work, for a row that must be saved while its run goes on. */
  atOnce(outcome: Outcome): Outcome {
    const { status, reason, claimed, dimacs } = outcome;
    const own = {
      ...outcome,
      x: undefined,
      ray: undefined,
      verification: undefined,
      claimed: claimed && CLAIMS[claimed],
      dimacs: dimacs && swapped(dimacs),
    };
    // The answer is right, so it must not count as a failure, but it is no verdict on the file.
    if (status === "infeasible") return { ...own, status: "not-applicable", reason: UNSETTLED };
    if (status === "not-applicable") return own;
    return {
      ...own,
      status: status === "unbounded" ? "infeasible" : status,
      reason: reason && (REASONS.get(reason) ?? `on the dual: ${reason}`),
    };
  }

  /** With the verifier's findings on the file's own point, and what an infeasible dual means for it. */
  inFull(outcome: Outcome, timeLimit = Infinity): Outcome {
    const own = { ...this.atOnce(outcome), verification: this.#verified(outcome) };
    // Settled once, by `solve`, so that every method has the same help and none is billed for it.
    const settled = (asked: Solvable, options?: SolveOptions): Status =>
      toEnd(
        iterateFile(asked, auto, { ...options, timeLimit: Math.max(timeLimit, SETTLING_SECONDS) }),
      ).status;
    if (outcome.status === "infeasible") {
      const status = this.#fileStatus ??= settled(this.file, { optimize: true });
      const lacksOptimum = status === "infeasible" || status === "unbounded";
      return lacksOptimum ? { ...own, status, reason: undefined } : own;
    }
    // Even a file with an optimum can have an infeasible dual, so only a point of the dual refutes that claim.
    const isRefuted = outcome.claimed === "infeasible" &&
      contradictsVerdict("unbounded", this.file) &&
      (this.#dualStatus ??= settled({ problem: this.file.problem })) === "feasible";
    return isRefuted ? { ...own, claimed: "unbounded" } : own;
  }

  #verified({ dimacs, dual, dualMatrix }: Outcome): Verification | undefined {
    if (!dimacs || !(dualMatrix ?? dual)) return undefined;
    const run = new ConicLmi(dualOf(this.form));
    const [{ problem, isWhole }, x] = dualMatrix
      ? [new ConicLmi(this.form, { isUncut: true }), run.multipliersOfValues(dualMatrix)]
      : [checkedLmi(this.form), run.multipliers(dual!)];
    const found = verify(problem, x);
    return { ...found, strict: found.strict && isWhole };
  }
}
