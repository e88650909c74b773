import { equal } from "../linalg/arrays.ts";
import type { Candidate, Claim, Standing } from "../methods/method.ts";
import { objectiveOf, senseSign } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import { tidied } from "../problem/tidy_point.ts";
import type { Proof } from "../verify/certificate.ts";
import { padded } from "../verify/dual_bound.ts";
import { objectiveValue } from "../verify/objective_value.ts";
import { FIRM, PROBABLY_ZERO, SURELY_ZERO } from "../verify/thresholds.ts";
import { verifyBlock } from "../verify/verify.ts";
import type { Goal } from "./goal.ts";
import { Incumbent } from "./incumbent.ts";
import { isVerdict, type Verdict } from "./outcome.ts";
import type { Checked, Standard } from "./standard.ts";

/** The last steps are cheap and gain digits fast, so a run goes on to this share of the tolerance. */
const POLISH = 1e-3;

/** A point with a dual bound to match, or with a ray. */
export class OptimalityGoal implements Goal {
  readonly task = "optimize";
  readonly incumbent: Incumbent;
  /** An iterate without evidence is verified only if it turns out to be the last, or the one with the least gap. */
  #unchecked: { last?: Float64Array; best?: Float64Array; gap: number } = { gap: Infinity };
  #gapBefore = Infinity;
  attempt?: Verdict["attempt"];
  /** The bound of an earlier stage's sound verdict. Until a point passes it, this run only firms that. */
  soundBound?: number;

  /** `inside` is a feasible point. Unless `waitsForFirm`, a run ends at a verdict that is still in doubt. */
  constructor(
    problem: Problem,
    standard: Standard,
    readonly inside: Checked | undefined,
    readonly waitsForFirm: boolean,
    proofOperations?: number,
  ) {
    this.incumbent = new Incumbent(problem, standard, proofOperations);
    if (inside) this.incumbent.offerPoint(inside.x);
  }

  get standing(): Standing {
    const own = this.#ownStanding, { point, problem } = this.incumbent;
    const passes = point &&
      senseSign(objectiveOf(problem)) * (point.objective - this.soundBound!) < 0;
    return own === "open" && this.soundBound !== undefined && !passes ? "doubtful" : own;
  }

  get #ownStanding(): Standing {
    const { ray, bracket, isOptimal } = this.incumbent;
    if (ray && ray.strength !== "numerical") return "firm";
    if (!isOptimal) return "open";
    const { bound, aroundZero, gap, size } = bracket!;
    // What the bound gives up for rounding error hides no digits of the optimum.
    if (aroundZero && gap - (bound.doubt?.allowance ?? 0) / size > PROBABLY_ZERO) return "open";
    return bound.error <= FIRM && (!aroundZero || gap <= SURELY_ZERO) ? "firm" : "doubtful";
  }

  offer({ x, dual, ray, low, gap = Infinity }: Candidate): void {
    const { incumbent } = this;
    this.#gapBefore = incumbent.bracket?.gap ?? Infinity;
    const last = this.#unchecked.last = dual ? undefined : x.slice();
    if (gap < this.#unchecked.gap) this.#unchecked = { last, best: last, gap };
    incumbent.dropRefutedBounds(x);
    if (dual) {
      if (!this.attempt || !equal(x, this.attempt.x)) this.#offerPoint(x.slice());
      this.attempt = { x: x.slice(), dual };
      incumbent.offerDual({ high: dual, low: low?.dual }, x);
    }
    if (ray && !(incumbent.bracket && incumbent.bracket.bound.error <= FIRM)) {
      incumbent.offerRay({ high: ray.slice(), low: low?.ray });
    }
  }

  check(): Verdict | undefined {
    const { point, bracket, isOptimal, standard: { tolerance } } = this.incumbent;
    if (!point || (this.waitsForFirm && this.standing !== "firm")) return undefined;
    const polished = isOptimal &&
      (bracket!.gap <= POLISH * tolerance || bracket!.gap > this.#gapBefore / 2);
    return this.#ray || polished ? this.verdict() : undefined;
  }

  conclude(claim: Claim): Verdict {
    const { status, reason, x, dual, ray } = claim;
    if (status === "infeasible") {
      return {
        status: "wrong",
        reason: "it reports infeasibility, though a feasible point is known",
      };
    }
    if (x) this.offer({ x: Float64Array.from(x), dual, ray });
    if (status === "time-limit" || status === "error") return this.verdict({ status, reason });
    const unproved = isVerdict(status)
      ? `it reports ${status}, without proof of an optimum`
      : reason;
    return this.verdict({ status: "iteration-limit", reason: unproved });
  }

  /** What has been proved, or else `stop`, which says why the search ended, with the best so far. */
  verdict(stop: Pick<Verdict, "status" | "reason"> = { status: "iteration-limit" }): Verdict {
    const { incumbent } = this;
    for (const x of new Set([this.#unchecked.best, this.#unchecked.last])) {
      if (x && !incumbent.isOptimal) this.#offerPoint(x);
    }
    this.#unchecked = { gap: Infinity };
    this.#seekExactPoint();
    const { bracket, isOptimal } = incumbent, ray = this.#ray;
    const point = ray ? incumbent.shortestPoint : incumbent.point;
    const found = { x: point?.x, verification: point?.verification, objective: point?.objective };
    const proofOf = (exact: boolean): Proof =>
      exact && point!.verification.exact ? "exact" : "numerical";
    if (point && ray) {
      return {
        status: "unbounded",
        ...found,
        ray: ray.direction,
        proof: proofOf(ray.strength === "exact"),
      };
    }
    if (!bracket || !(isOptimal || bracket.bound.error <= FIRM)) return { ...stop, ...found };
    const sign = senseSign(objectiveOf(incumbent.problem));
    const { bound: { multipliers, weight, error }, distance, size } = bracket;
    const spare = isOptimal ? (incumbent.standard.tolerance * size - distance) / 2 : Infinity;
    const { value, ...reach } = padded(incumbent.problem, bracket.bound, point!.x, {
      weight: Math.max(weight, size),
      most: spare,
    });
    const gap = (distance + Math.abs(value - bracket.bound.value)) / size;
    // A point within the tolerance may pass a true bound, and any weaker bound is true as well.
    const bound = sign * Math.min(sign * value, sign * point!.objective);
    const proved = {
      bound,
      gap,
      ...reach,
      dual: multipliers.high,
      evidence: { reductions: [], multipliers },
    };
    return isOptimal
      ? { status: "optimal", ...found, ...proved, proof: proofOf(error === 0) }
      : { ...stop, ...found, ...proved };
  }

  /** A ray that holds only to the digits of doubles counts for nothing beside a dual point. */
  get #ray(): Incumbent["ray"] {
    const { ray } = this.incumbent;
    return ray?.strength === "numerical" && this.incumbent.sawDual ? undefined : ray;
  }

  #offerPoint(x: Float64Array): void {
    if (!this.incumbent.offerPoint(x)) this.#offerMovedInside(x);
  }

  /** Offers x, moved as far towards the first feasible point as a tenth of the tolerance pays for. */
  #offerMovedInside(x: Float64Array): void {
    const { problem, standard: { tolerance } } = this.incumbent, inside = this.inside?.x;
    if (!inside) return;
    const [here, there] = [x, inside].map((point) => objectiveValue(objectiveOf(problem), point));
    const share = Math.min(
      Math.max(tolerance / 10 * Math.abs(here / (there - here)) || 0, 1e-15),
      tolerance,
    );
    this.incumbent.offerPoint(x.map((entry, i) => entry + share * (inside[i] - entry)));
  }

  #seekExactPoint(): void {
    const { point, isOptimal, problem } = this.incumbent;
    if (!isOptimal || point!.verification.strict) return;
    if (!point!.verification.interior && this.inside?.verification.interior) {
      this.#offerMovedInside(point!.x);
    }
    if (this.incumbent.point!.verification.exact) return;
    for (const x of tidied(problem, point!.x)) {
      if (problem.blocks.every((block) => verifyBlock(block, x).exact)) {
        this.incumbent.offerPoint(x);
      }
    }
  }
}
