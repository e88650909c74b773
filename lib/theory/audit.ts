import type { Guarantee, Step } from "../methods/guarantee.ts";
import { messageOf } from "../problem/input_error.ts";
import type { Progress } from "../solve/progress.ts";
import { checkGuarantee } from "./check_guarantee.ts";
import { type Facts, NotKnown } from "./facts.ts";
import { Stretch, type Visited } from "./stretch.ts";

export interface Finding {
  readonly verdict: "holds" | "violated" | "no-theorem";
  readonly theorem?: string;
  readonly period?: number;
  /** The bound on the number of iterations. */
  readonly bound?: number;
  /** The largest share of a step's bound on f that any step reached. */
  readonly stepBoundUsed?: number;
  /** The comparisons that could have failed. */
  readonly checks: number;
  readonly violations: number;
  /** The first violation, or why there is no verdict. */
  readonly note?: string;
  /** What is wrong with the guarantee itself. */
  readonly fault?: string;
}

/** How a run ended, or how it stood when it reached a looser tolerance. */
export interface Ending {
  readonly solved: boolean;
  readonly tolerance: number;
  readonly maxIterations: number;
}

const OUT_OF_REACH = "it went outside the ball where μ holds";
/** A total of more phases than this is not worked out. */
const MOST_PHASES = 10_000_000;

const digits = (value: number, count = 4): string => String(Number(value.toPrecision(count)));

/** The period times the number of phases that bring f from `first` to `target`. */
export function totalBound(
  { period, shrink }: Guarantee,
  first: number,
  target: number,
): number | undefined {
  if (period === undefined || shrink === undefined) return undefined;
  let phases = 0;
  for (let f = first; f > target; f *= shrink) if (++phases > MOST_PHASES) return undefined;
  return period * phases;
}

/**
 * Holds a run to its method's guarantee. Every comparison is made, but one is counted only if it
 * could have failed: its limit is below f₀, and it is not the test by which the method ends a phase.
 */
export class Audit {
  #guarantee?: Guarantee;
  #run?: Stretch;
  #phase?: Stretch;
  #phaseNumber = 1;
  #checks = 0;
  #violations = 0;
  #firstViolation?: string;
  #stepBoundUsed?: number;
  /** Why checking has stopped. */
  #stopped?: string;
  #fault?: string;

  constructor(readonly facts: Facts) {
    this.#guarded(() => {
      const guarantee = facts.method.guarantee?.(facts.premises());
      if (guarantee !== undefined) checkGuarantee(guarantee);
      this.#guarantee = guarantee;
    });
  }

  observe(progress: Progress): void {
    if (!this.#guarantee || this.#stopped || this.#fault) return;
    if (progress.iteration > 0) return this.#guarded(() => this.#step(progress));
    const start = { f: progress.objective, x: progress.x };
    this.#run = new Stretch(start);
    this.#phase = new Stretch(start);
  }

  /** Sums up the run so far, with a check of its total. */
  finding({ solved, tolerance, maxIterations }: Ending): Finding {
    const guarantee = this.#guarantee, run = this.#run, fault = this.#fault;
    let checks = this.#checks, violations = this.#violations, note = this.#firstViolation;
    if (!guarantee || !run || fault) {
      return { verdict: "no-theorem", checks: 0, violations: 0, note: this.#stopped, fault };
    }
    const target = this.facts.target(tolerance), { f, x } = run.best;
    const bound = this.#stopped ? undefined : totalBound(guarantee, run.first.f, target);
    const within = bound !== undefined && solved && run.steps <= bound;
    if (within) checks += Number(0 < bound && bound <= maxIterations);
    else if (run.steps >= (bound ?? Infinity) && !this.facts.isRounding(f, target, x)) {
      checks++;
      violations++;
      note ??= `${this.#place()}: the run exceeds its ${bound} iterations`;
    }
    const holds = !this.#stopped && (within || checks > 0);
    return {
      verdict: violations > 0 ? "violated" : holds ? "holds" : "no-theorem",
      theorem: guarantee.theorem ?? "its guarantee",
      period: guarantee.period,
      bound,
      stepBoundUsed: this.#stepBoundUsed,
      checks,
      violations,
      note: note ?? (holds ? undefined : this.#stopped ?? "it ended before any check could fail"),
    };
  }

  /** A guarantee may be a user's code, whose mistakes must cost no more than its row. */
  #guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (error instanceof NotKnown) this.#stopped = error.message;
      else this.#fault = `its guarantee is at fault: ${messageOf(error)}`;
    }
  }

  #step(progress: Progress): void {
    const { period = Infinity, shrink, of, over, assumesErrorBoundAt = "iterates" } = this
      .#guarantee!;
    if (progress.phase > this.#phaseNumber) this.#restart(progress.phase);
    const phase = this.#phase!, span = over === "run" ? this.#run! : phase;
    this.#run!.extend(progress);
    phase.extend(progress);
    const bound = this.#boundOn(span);
    if (assumesErrorBoundAt === "iterates" && this.facts.isOutOfReach(progress.x)) {
      throw new NotKnown(OUT_OF_REACH);
    }
    if (bound !== undefined) {
      const point = of === "best" ? span.best : span.last;
      // While the best f stays the same, its comparisons are one: the last implies the others.
      const counts = bound < span.first.f && (of !== "best" || point.f !== span.counted);
      if (counts) span.counted = point.f;
      if (this.#compare(point, bound, "the step's bound", counts) && bound > 0) {
        this.#stepBoundUsed = Math.max(this.#stepBoundUsed ?? 0, point.f / bound);
      }
    }
    // The step's own bound may have said as much.
    if (phase.steps === period && shrink) {
      this.#checkShrinking((bound ?? Infinity) > shrink * phase.first.f);
    }
    if (phase.steps === period + 1 && !this.facts.isRounding(phase.best.f, 0, phase.best.x)) {
      this.#checks++;
      this.#violate(`the phase outlasts its period of ${period}`);
    }
  }

  #boundOn(span: Stretch): number | undefined {
    const { facts } = this, { period = Infinity } = this.#guarantee!;
    const step: Step = {
      t: span.steps,
      f0: span.first.f,
      period,
      get distance() {
        return span.distance ??= facts.distanceFrom(span.first.x);
      },
    };
    const bound = this.#guarantee!.bound(step);
    if (bound === undefined || (typeof bound === "number" && !Number.isNaN(bound))) return bound;
    throw new TypeError(`its bound at t = ${step.t} is ${String(bound)}, not a number`);
  }

  #restart(phaseNumber: number): void {
    const { period = Infinity, shrink, assumesErrorBoundAt } = this.#guarantee!;
    if (shrink && this.#phase!.steps < period) this.#checkShrinking(false);
    const start = this.#endOfPhase();
    if (assumesErrorBoundAt === "restarts" && this.facts.isOutOfReach(start.x)) {
      throw new NotKnown(OUT_OF_REACH);
    }
    this.#phase = new Stretch(start);
    this.#phaseNumber = phaseNumber;
  }

  #endOfPhase(): Visited {
    return this.#phase![this.#guarantee!.restartsFrom ?? "last"];
  }

  #checkShrinking(counts: boolean): void {
    const limit = this.#guarantee!.shrink! * this.#phase!.first.f;
    this.#compare(this.#endOfPhase(), limit, "what a phase may end with", counts);
  }

  /** Returns false if rounding error leaves the comparison undecided. */
  #compare({ f, x }: Visited, limit: number, what: string, counts: boolean): boolean {
    if (f > limit && this.facts.isRounding(f, limit, x)) return false;
    if (counts || f > limit) this.#checks++;
    if (f <= limit) return true;
    let count = 4;
    while (count < 17 && digits(f, count) === digits(limit, count)) count++;
    this.#violate(`f = ${digits(f, count)} exceeds ${what}, ${digits(limit, count)}`);
    return true;
  }

  #violate(what: string): void {
    this.#violations++;
    this.#firstViolation ??= `${this.#place()}: ${what}`;
  }

  #place(): string {
    return `iteration ${this.#run!.steps} (step ${
      this.#phase!.steps
    } of phase ${this.#phaseNumber})`;
  }
}
