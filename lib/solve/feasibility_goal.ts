import type { Claim } from "../methods/method.ts";
import type { Problem } from "../problem/problem.ts";
import { missesByLastBits, turnsOnLastBits } from "../verify/data_rounding.ts";
import { hasSettled, isOrdinary } from "../verify/relative_violation.ts";
import type { Goal } from "./goal.ts";
import { judge, rejected } from "./judge.ts";
import type { Verdict } from "./outcome.ts";
import type { Progress } from "./progress.ts";
import type { Checked, Standard } from "./standard.ts";

/** The first point that ends a run: any feasible one, one inside the cones, or one with exact equalities too. */
export type Enough = "feasible" | "interior" | "strict";

/** The oracles' violation may be off by this share of the largest term, which matters far from 0. */
const ORACLE_NOISE = 1e-13;

export const LAST_BITS = "whether any point is exactly feasible turns on the last bits of the data";

interface Step {
  readonly own: Float64Array;
  readonly violation: number;
  /** What the standard made of it, if it met that. */
  point?: Checked;
}

export class FeasibilityGoal implements Goal {
  readonly task = "feasibility";
  /** The last point that met the standard, unless an earlier one met it exactly. */
  #accepted?: Checked;
  /** A first-order method's iterates are many, so after a miss the violation must halve first. */
  #due = Infinity;
  /** Iterates that each have half the violation of the one before. */
  readonly #history: Step[] = [];
  #largestEntries?: Float64Array;

  /** Certificates are judged on `problem`. */
  constructor(
    readonly problem: Problem,
    readonly standard: Standard,
    readonly enough: Enough = "feasible",
  ) {}

  check(progress: Progress): Verdict | undefined {
    // An iterate that is too large to measure is left for the method to claim.
    if (progress.isDear) return undefined;
    const { enough, standard: { tolerance } } = this, { violation } = progress;
    const step = enough === "feasible" ? undefined : this.#follow(progress);
    if (violation > this.#due) return undefined;
    if (violation > tolerance && (enough !== "strict" || violation > this.#noise(progress.x))) {
      return undefined;
    }
    const point = this.standard.check(progress.x.slice()), { x, verification } = point;
    if (verification.feasible) {
      if (step) step.point = point;
      // The method is to go on, and say whether such a point is more than an effect of rounding.
      if (enough !== "feasible" && verification.interior && !this.standard.isRobust(point)) {
        return undefined;
      }
      if (verification.exact || !this.#accepted?.verification.exact) this.#accepted = point;
      return verification[enough] ? { status: "feasible", ...point } : undefined;
    }
    if (enough !== "feasible") return undefined;
    if (verification.refuted) return rejected(x, verification);
    if (verification.violation < 0.99 * tolerance) this.#due = violation / 2;
  }

  conclude(claim: Claim, closest: Float64Array | undefined): Verdict {
    const accepted = this.#accepted;
    const verdict = judge(this.problem, claim, this.standard, accepted ?? closest);
    const improves = accepted && verdict.status !== "wrong" && verdict.status !== "infeasible" &&
      (verdict.status === "feasible"
        ? accepted.verification.exact && !verdict.verification!.exact
        : claim.status === "feasible");
    if (improves) return { ...verdict, status: "feasible", reason: undefined, ...accepted };
    return this.#ordinaryPoint(verdict) ?? verdict;
  }

  #follow({ x, violation }: Progress): Step | undefined {
    const history = this.#history, last = history.at(-1);
    // Within the tolerance, each iterate takes the last one's place until one meets the standard.
    if (last && !(violation < last.violation / 2)) {
      if (last.point || violation > this.standard.tolerance) return undefined;
      history.pop();
    }
    return history[history.push({ own: x.slice(), violation }) - 1];
  }

  /** A point of ordinary size stands, if it has settled or only the data's last bits speak against it. */
  #ordinaryPoint({ status, certificate: high, certificateLow: low }: Verdict): Verdict | undefined {
    if (status === "feasible" || status === "wrong") return undefined;
    const { problem } = this, isInfeasible = status === "infeasible";
    const points = this.#history.map(({ own }) => own),
      from = this.#history.findIndex(({ point }) => point);
    const found = this.#history.findLast(({ own, point }, k) =>
      point && isOrdinary(problem, own) &&
      (isInfeasible
        ? turnsOnLastBits(problem, { high: high!, low }, own)
        : missesByLastBits(problem, own) || hasSettled(problem, points.slice(0, k + 1), from))
    )?.point;
    return found && {
      status: "feasible",
      ...found,
      certificate: found.verification.interior ? undefined : high,
      reason: isInfeasible ? LAST_BITS : undefined,
    };
  }

  #noise(x: Float64Array): number {
    if (!this.#largestEntries) {
      const largest = this.#largestEntries = new Float64Array(x.length + 1);
      for (const { term, value } of this.problem.blocks) {
        term.forEach((t, p) => largest[t] = Math.max(largest[t], Math.abs(value[p])));
      }
    }
    return ORACLE_NOISE *
      x.reduce((sum, entry, i) => sum + Math.abs(entry) * this.#largestEntries![i + 1], 0);
  }
}
