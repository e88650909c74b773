import type { Multipliers } from "../problem/multipliers.ts";
import { objectiveOf, senseSign } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import { dualBound } from "../verify/certificate.ts";
import { objectiveValue } from "../verify/objective_value.ts";
import { provesUnbounded } from "../verify/ray.ts";
import { sharpened, sharpenedRay } from "../verify/sharpen.ts";
import { type Verification, verify } from "../verify/verify.ts";
import type { Verdict } from "./outcome.ts";

export interface Point {
  readonly x: Float64Array;
  readonly verification: Verification;
  readonly objective: number;
}

export interface Bound {
  readonly value: number;
  readonly multipliers: Multipliers;
  /** The trace of Y, or its sum of sizes: what a unit of violation can gain in the objective. */
  readonly weight: number;
}

/** The best verified point, dual bound and ray that an optimisation has found so far. */
export class Incumbent {
  point?: Point;
  bound?: Bound;
  ray?: Float64Array;
  readonly #sign: number;

  constructor(readonly problem: Problem, readonly tolerance: number) {
    this.#sign = senseSign(objectiveOf(problem));
  }

  /** How far the point's objective may be from the optimum, over the larger of 1 and its size. */
  get gap(): number {
    return this.point ? this.#gapOf(this.point) : Infinity;
  }

  get isOptimal(): boolean {
    return this.gap <= this.tolerance;
  }

  /** What has been proved, or else `stop`, which says why the search ended, with the best so far. */
  verdict(stop: Pick<Verdict, "status" | "reason"> = { status: "iteration-limit" }): Verdict {
    const { point, bound, ray, gap } = this, proved = point && ray ? "unbounded" : "optimal";
    const settled = proved === "unbounded" || this.isOptimal;
    return {
      status: settled ? proved : stop.status,
      reason: settled ? undefined : stop.reason,
      x: point?.x,
      verification: point?.verification,
      objective: point?.objective,
      ...bound && { bound: bound.value, gap, dual: bound.multipliers },
      ray,
    };
  }

  /** The point, if the verifier finds it feasible. */
  check(x: Float64Array): Point | undefined {
    const verification = verify(this.problem, x, { tolerance: this.tolerance });
    if (verification.feasible) {
      return { x, verification, objective: objectiveValue(objectiveOf(this.problem), x) };
    }
  }

  offer(x: Float64Array, multipliers?: Multipliers): void {
    const point = this.check(x), near = point ?? this.point;
    if (multipliers && near) this.#offerBound(multipliers, near);
    if (!point) return;
    if (!this.point || this.#isBetter(point, this.point)) this.point = point;
  }

  offerRay(direction: Float64Array): void {
    for (const ray of sharpenedRay(direction)) {
      if (!this.ray && provesUnbounded(this.problem, ray)) this.ray = ray;
    }
  }

  #isBetter(point: Point, than: Point): boolean {
    if (this.bound) return this.#gapOf(point) <= this.#gapOf(than);
    // A lower objective may have been bought with the violation.
    return this.#sign * (point.objective - than.objective) < 0 ||
      point.verification.violation < than.verification.violation / 2;
  }

  /** A point that is feasible only within the tolerance can undercut the optimum, which counts too. */
  #gapOf({ objective, verification }: Point, bound: Bound | undefined = this.bound): number {
    if (!bound) return Infinity;
    const distance = Math.max(
      Math.abs(objective - bound.value),
      bound.weight * verification.violation,
    );
    return distance / Math.max(1, Math.abs(objective));
  }

  #offerBound(Y: Multipliers, near: Point): void {
    const { blocks } = this.problem;
    for (const multipliers of sharpened(this.problem, Y)) {
      const value = dualBound(this.problem, multipliers, near.x);
      if (value === undefined) continue;
      let weight = 0;
      multipliers.forEach((rows, k) =>
        rows.forEach((row) =>
          row.forEach((v) => weight += blocks[k].kind === "matrix" ? v * v : Math.abs(v))
        )
      );
      const bound = { value, multipliers, weight };
      if (
        this.#gapOf(near, bound) <=
          Math.min(this.#gapOf(near), this.point ? 2 * this.gap : Infinity)
      ) this.bound = bound;
      return;
    }
  }
}
