import type { DualPoint } from "../problem/multipliers.ts";
import { naturalLength, objectiveSize } from "../problem/natural_scales.ts";
import { objectiveOf, senseSign } from "../problem/objective.ts";
import type { Objective, Problem } from "../problem/problem.ts";
import { exactDualBound, shortfall, weighDual } from "../verify/dual_bound.ts";
import { isWorthProving } from "../verify/exact_dual.ts";
import { objectiveValue } from "../verify/objective_value.ts";
import { checkRay, type Ray, type RayStrength } from "../verify/ray.ts";
import { dataSizes, relativeViolation } from "../verify/relative_violation.ts";
import { sweptDuals, sweptRays, weighted } from "../verify/sweep.ts";
import { BOUND_ACCURACY, FIRM, ROUNDING } from "../verify/thresholds.ts";
import { bestBracket, type Bound, type Bracket, type Point } from "./bracket.ts";
import type { Standard } from "./standard.ts";

/** Below this many variables the proof of a bound is cheap enough to try on every candidate. */
const FEW_VARIABLES = 100;
/** A dual point that is further off than this share of its size has no exact one near enough. */
const PROVE_FROM = 1e-12;

/** The verified points, dual bounds and ray that an optimisation has found so far. */
export class Incumbent {
  ray?: { readonly direction: Float64Array; readonly strength: RayStrength };
  bracket?: Bracket;
  /** Whether any dual point was nearly feasible, which speaks against a ray. */
  sawDual = false;
  readonly #points: Point[] = [];
  /** Each bound, and its bracket with each point. */
  readonly #bounds = new Map<Bound, Bracket[]>();
  #triedExactAt = Infinity;
  readonly #objective: Objective;
  readonly #sign: number;

  /** Bounds and rays are judged on `problem`. An exact bound is worth so many operations. */
  constructor(
    readonly problem: Problem,
    readonly standard: Standard,
    readonly proofOperations?: number,
  ) {
    this.#objective = objectiveOf(problem);
    this.#sign = senseSign(this.#objective);
  }

  get isOptimal(): boolean {
    return this.bracket !== undefined && this.bracket.gap <= this.standard.tolerance;
  }

  /** The bracket's point, or else the best of those that are nearest to feasible. */
  get point(): Point | undefined {
    return this.bracket?.point ?? this.#points.reduce<Point | undefined>((best, point) => {
      // A lower objective may have been bought with the violation.
      const order = best
        ? point.violation - best.violation || this.#worseBy(point.objective, best.objective)
        : -1;
      return order < 0 ? point : best;
    }, undefined);
  }

  /** Beside a ray any point will do, so this is the shortest of the exact ones, or else of all. */
  get shortestPoint(): Point | undefined {
    const exact = this.#points.filter(({ verification }) => verification.exact);
    return (exact.length > 0 ? exact : this.#points).reduce<Point | undefined>(
      (best, point) => best && best.length <= point.length ? best : point,
      undefined,
    );
  }

  /** Keeps the point if it meets the standard, and returns it. */
  offerPoint(candidate: Float64Array): Point | undefined {
    const { x, verification } = this.standard.check(candidate);
    if (!verification.feasible) return undefined;
    const violation = verification.exact ? 0 : relativeViolation(this.problem, x);
    const length = naturalLength(this.problem, x);
    const point = {
      x,
      verification,
      violation,
      length,
      objective: objectiveValue(this.#objective, x),
    };
    this.#points.push(point);
    if (verification.exact) this.#dropBeaten(point.objective, 0);
    this.#choose();
    return point;
  }

  /** An iterate that passes a doubtful bound discredits it, even if it is too far out to verify. */
  dropRefutedBounds(x: Float64Array): void {
    if (this.#bounds.size === 0) return;
    const terms = this.#objective.coefficients.reduce(
      (sum, cost, i) => sum + Math.abs(cost * x[i]),
      0,
    );
    const before = this.#bounds.size;
    this.#dropBeaten(objectiveValue(this.#objective, x) + this.#sign * ROUNDING * terms, FIRM);
    if (this.#bounds.size < before) this.#choose();
  }

  /** `x` is the iterate that goes with the dual point, whether it is feasible or not. */
  offerDual(dual: DualPoint, x: Float64Array): void {
    const { problem } = this, near = this.point?.x;
    if (!near) return;
    const sizes = dataSizes(problem),
      triedBefore = problem.variables > FEW_VARIABLES ? this.#triedExactAt : Infinity;
    for (const multipliers of sweptDuals(problem, dual, objectiveSize(problem))) {
      const weight = weighted(problem, multipliers.high, sizes).flat().reduce((a, b) => a + b, 0);
      const { bound: found, miss } = weighDual(problem, multipliers, near, x);
      if (found) this.#bounds.set({ ...found, multipliers, weight }, []);
      const size = 1 + weight / objectiveSize(problem);
      this.sawDual ||= miss <= BOUND_ACCURACY * size;
      if (miss > Math.min(PROVE_FROM * size, triedBefore / 100)) continue;
      if (!isWorthProving(problem, multipliers.high, this.proofOperations)) continue;
      const exact = exactDualBound(problem, multipliers, this.proofOperations);
      this.#triedExactAt = exact ? Infinity : Math.min(miss, this.#triedExactAt);
      if (!exact) continue;
      this.#bounds.set({ ...exact, multipliers, weight }, []);
      break;
    }
    this.#choose();
  }

  offerRay(direction: Ray): void {
    const order = [undefined, "numerical", "firm", "exact"];
    for (const ray of sweptRays(this.problem, direction)) {
      if (this.ray?.strength === "exact") return;
      const strength = checkRay(this.problem, ray);
      if (order.indexOf(strength) > order.indexOf(this.ray?.strength)) {
        this.ray = { direction: ray.high, strength: strength! };
      }
    }
  }

  #worseBy(objective: number, than: number): number {
    return this.#sign * (objective - than);
  }

  /** Drops the bounds with more than this error that an objective improves on. */
  #dropBeaten(objective: number, error: number): void {
    for (const bound of this.#bounds.keys()) {
      const stays = bound.error <= error || this.#worseBy(objective, bound.value) >= 0;
      if (!stays) this.#bounds.delete(bound);
    }
  }

  /** A point that is feasible only within the tolerance can undercut the optimum, which counts too. */
  #bracketOf(point: Point, bound: Bound): Bracket {
    // Across a duality gap, such a point gets its gain by going far out.
    const leverage = 2 * bound.weight + point.length * objectiveSize(this.problem);
    const distance = Math.abs(point.objective - bound.value) + leverage * point.violation;
    const aroundZero = Math.abs(point.objective) <= 2 * distance;
    const size = aroundZero ? objectiveSize(this.problem) : Math.abs(point.objective);
    // What the tolerance leaves over pays for a radius that says something, or else there is no optimum yet.
    const farGap = (distance + shortfall(this.problem, bound, point.x)) / size;
    const gap = farGap <= this.standard.tolerance ? distance / size : farGap;
    return { point, bound, distance, aroundZero, size, gap };
  }

  #choose(): void {
    for (const [bound, brackets] of this.#bounds) {
      for (const point of this.#points.slice(brackets.length)) {
        brackets.push(this.#bracketOf(point, bound));
      }
    }
    this.bracket = bestBracket([...this.#bounds.values()].flat(), this.standard.tolerance);
  }
}
