import { distance } from "../linalg/arrays.ts";
import type { Progress } from "../solve/progress.ts";
import { type Guarantee, totalBound } from "./theorems.ts";

/** Where a local constant holds. */
interface Ball {
  readonly centre: Float64Array;
  readonly radius: number;
}

export interface Finding {
  readonly theorem: string;
  readonly period: number;
  /** The bound on the number of iterations. */
  readonly bound: number;
  /** The largest share of a step's bound on f that any step reached. */
  readonly stepBoundUsed?: number;
  readonly checks: number;
  readonly violations: number;
  /** The first violation, in words. */
  readonly firstViolation?: string;
  /** True if a phase began where the constant is not known to hold, and checking stopped there. */
  readonly leftBall: boolean;
}

const digits = (value: number): string => String(Number(value.toPrecision(4)));

/** Holds a run to a guarantee: each step's bound, the halving of f in each phase, and the total. */
export class Audit {
  #bound = 0;
  #checks = 0;
  #violations = 0;
  #firstViolation?: string;
  #stepBoundUsed?: number;
  #leftBall = false;
  #iteration = 0;
  #phase = 0;
  #step = 0;
  #first = NaN;
  /** The f that the next phase would start from, and whether its point lies in the ball. */
  #reached = NaN;
  #reachedInBall = true;

  constructor(
    readonly guarantee: Guarantee,
    readonly truth: { readonly ball?: Ball },
    readonly tolerance: number,
  ) {}

  observe({ iteration, phase, objective, x }: Progress): void {
    if (iteration === 0) {
      this.#bound = totalBound(this.guarantee, objective, this.tolerance);
      this.#reached = objective;
      return;
    }
    if (phase !== this.#phase) this.#beginPhase(phase);
    if (this.#leftBall) return;
    const { onBestPoint, period, share } = this.guarantee, { ball } = this.truth;
    this.#iteration = iteration;
    if (++this.#step === 1 || !onBestPoint || objective < this.#reached) {
      this.#reached = objective;
      // The other methods provably stay in the ball, so leaving it is no excuse for them.
      if (ball && onBestPoint) this.#reachedInBall = distance(x, ball.centre) <= ball.radius;
    }
    const allowed = share(this.#step);
    if (allowed !== undefined) {
      const used = this.#reached / (allowed * this.#first);
      this.#stepBoundUsed = Math.max(this.#stepBoundUsed ?? 0, used);
      this.#checkShare(allowed, "the step's bound");
    }
    if (this.#step === period) this.#checkShare(0.5, "half of the phase's first value");
  }

  /** Checks the total, and sums up. */
  finish(solved: boolean): Finding {
    const needed = this.#iteration + (solved ? 0 : 1);
    // A run that was cut short of the bound says nothing about it.
    if (!this.#leftBall && (solved || needed > this.#bound)) {
      this.#checks++;
      if (needed > this.#bound) this.#violate(`the run exceeds its ${this.#bound} iterations`);
    }
    return {
      theorem: this.guarantee.theorem,
      period: this.guarantee.period,
      bound: this.#bound,
      stepBoundUsed: this.#stepBoundUsed,
      checks: this.#checks,
      violations: this.#violations,
      firstViolation: this.#firstViolation,
      leftBall: this.#leftBall,
    };
  }

  #beginPhase(phase: number): void {
    if (this.#leftBall) return;
    if (this.#step > 0 && this.#step < this.guarantee.period) {
      this.#checkShare(0.5, "half of the first value of the phase that ends here");
    }
    this.#leftBall = !this.#reachedInBall;
    this.#phase = phase;
    this.#step = 0;
    this.#first = this.#reached;
  }

  #checkShare(share: number, what: string): void {
    const limit = share * this.#first;
    this.#checks++;
    if (this.#reached <= limit) return;
    this.#violate(`f = ${digits(this.#reached)} exceeds ${what}, ${digits(limit)}`);
  }

  #violate(what: string): void {
    this.#violations++;
    this.#firstViolation ??=
      `iteration ${this.#iteration} (step ${this.#step} of phase ${this.#phase}): ${what}`;
  }
}
