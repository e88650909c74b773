// If any point is feasible, τ stays away from 0 and x/τ converges. If the problem is only weakly
// infeasible, x/τ meets any tolerance too, but by running off to infinity.
import { naturalLength } from "../../problem/natural_scales.ts";
import type { Problem } from "../../problem/problem.ts";
import { tidied } from "../../problem/tidy_point.ts";
import { withRoundingAbsorbed } from "../../verify/absorb_rounding.ts";
import { isWithinRelative, violationAllowedAt } from "../../verify/relative_violation.ts";
import { COEFFICIENT_ROUNDING, DATA_ROUNDING, DEFAULT_TOLERANCE } from "../../verify/thresholds.ts";
import { verify } from "../../verify/verify.ts";
import type { Path } from "./path.ts";
import { FEASIBILITY } from "./settings.ts";

const { settled: SETTLED, soundUntil, runaway } = FEASIBILITY;

/** Beyond this length, the last bits of the data can move a row by more than the usual tolerance. */
const TOO_LONG = DEFAULT_TOLERANCE / COEFFICIENT_ROUNDING;

/** The best points among the iterates, by how sure it is that they are near a feasible one. */
export class PointSearch {
  /** Inside the cones, though perhaps only by rounding in the data. */
  inside?: Float64Array;
  /** On their boundary, and as feasible as rounded data can tell. */
  boundary?: Float64Array;
  /** Merely within the tolerance. */
  near?: Float64Array;
  settled = false;
  #boundaryIsExact = false;
  readonly #seen: { left: number; tau: number }[] = [];

  /** Only a problem with a matrix inequality is `curved`, and can be weakly infeasible. */
  constructor(readonly problem: Problem, readonly tolerance: number, readonly curved: boolean) {}

  observe({ left, precision, iteration: { homogeneous: { tau } } }: Path): void {
    const from = this.#seen.findLastIndex((seen) => left <= SETTLED.over * seen.left);
    const taus = [tau, ...this.#seen.slice(from).map((seen) => seen.tau)];
    this.settled = from >= 0 && Math.min(...taus) >= SETTLED.within * Math.max(...taus) &&
      (this.settled || left >= soundUntil[precision]);
    this.#seen.push({ left, tau });
  }

  /** Whether `boundary` is exact, or so short that no later iterate is likely to leave it behind. */
  get boundaryIsSure(): boolean {
    const { boundary, problem } = this;
    return boundary !== undefined &&
      (this.#boundaryIsExact || !this.curved || naturalLength(problem, boundary) <= runaway);
  }

  /** Takes x, or a tidier point beside it. */
  offer(x: Float64Array): void {
    const { problem, tolerance } = this;
    const accepted = (points: Float64Array[]) =>
      points.filter((point) => isWithinRelative(problem, point, DATA_ROUNDING))
        .map((x) => ({ x, ...verify(problem, x, { tolerance }) })).filter((own) => own.feasible);
    let close = accepted([...tidied(problem, x), x]);
    if (close.length === 0 && this.#isLimit(x, DATA_ROUNDING)) {
      close = accepted([withRoundingAbsorbed(problem, x)]);
    }
    const best = (["strict", "exact", "interior", "feasible"] as const)
      .map((quality) => close.findLast((point) => point[quality])).find(Boolean);
    if (best?.interior && (best.exact || this.#isLimit(best.x, DATA_ROUNDING))) {
      this.inside = best.x;
    } else if (best?.exact) [this.boundary, this.#boundaryIsExact] = [best.x, true];
    else if (best && !this.#boundaryIsExact && this.#isLimit(best.x, DATA_ROUNDING)) {
      this.boundary = best.x;
    }
    if (this.#isLimit(x, tolerance)) this.near = x;
  }

  /** Forgets the points that x has left far behind. */
  checkRunaway(x: Float64Array): void {
    const isPassed = (point?: Float64Array): boolean =>
      this.curved && point !== undefined &&
      naturalLength(this.problem, x) > runaway * Math.max(naturalLength(this.problem, point), 1);
    if (!this.#boundaryIsExact && isPassed(this.boundary)) this.boundary = undefined;
    if (isPassed(this.near)) this.near = undefined;
  }

  #isLimit(x: Float64Array, share: number): boolean {
    const { problem } = this;
    return this.settled && naturalLength(problem, x) <= TOO_LONG &&
      isWithinRelative(
        problem,
        x,
        this.curved ? Math.min(share, violationAllowedAt(problem, x)) : share,
      );
  }
}
