import type { Guarantee, Step } from "../methods/guarantee.ts";
import { messageOf } from "../problem/input_error.ts";
import type { Progress } from "../solve/progress.ts";
import { checkGuarantee } from "./check_guarantee.ts";
import { type Facts, NotKnown } from "./facts.ts";
import { ClaimedRate, FittedRate, rateOfPeriods } from "./rates.ts";
import { Stretch, type Visited } from "./stretch.ts";
import { type Subject, subjectOf } from "./subject.ts";

/** What the audit says of a step. */
export interface Remark {
  readonly bound?: number;
  readonly isFirstViolation?: boolean;
}

export interface Finding {
  readonly verdict: "holds" | "violated" | "no-theorem";
  readonly theorem?: string;
  /** What it bounds, such as `gap` or `best f`. */
  readonly of?: string;
  /** Whether t and f₀ began anew at a restart. */
  readonly isByPhase?: boolean;
  readonly period?: number;
  /** What a step multiplies f or the error by: in the theorem, if that claims a linear rate, and in the run. */
  readonly rates?: { readonly claimed: number; readonly fitted?: number };
  /** The bound on the number of iterations. */
  readonly bound?: number;
  /** The largest share of a step's bound on f that any step reached. */
  readonly stepBoundUsed?: number;
  /** The comparisons that could have failed. */
  readonly checks: number;
  readonly violations: number;
  /** The first violation, or why there is no verdict. */
  readonly note?: string;
  /** Why there are no checks. */
  readonly unchecked?: string;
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
const NO_DUAL = "its guarantee needs a dual point where the method gave none";
/** A total of more phases than this is not worked out. */
const MOST_PHASES = 10_000_000;

const digits = (value: number, count = 4): string => String(Number(value.toPrecision(count)));

function isOnBest({ of, best }: Guarantee): boolean {
  return of === "best" || best === true;
}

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
 * could have failed: its limit is below f₀, or an error's largest value so far, and it is not the test
 * by which the method ends a phase.
 */
export class Audit {
  #guarantee?: Guarantee;
  #subject?: Subject;
  #run?: Stretch;
  #iteration = 0;
  #phase?: Stretch;
  #phaseNumber = 1;
  #checks = 0;
  #violations = 0;
  #firstViolation?: string;
  #stepBoundUsed?: number;
  /** The bound at the last step, and whether any step had one, and a value to hold to it. */
  #bound?: number;
  #hasBound = false;
  #hasValue = false;
  /** An error can be 0 at the start, and rise. */
  #largestError = 0;
  readonly #claimed = new ClaimedRate();
  readonly #fitted = new FittedRate();
  /** Why checking has stopped. */
  #stopped?: string;
  #fault?: string;

  constructor(readonly facts: Facts) {
    this.#guarded(() => {
      const guarantee = facts.method.guarantee?.(facts.premises());
      if (guarantee === undefined) return;
      checkGuarantee(guarantee);
      this.#subject = subjectOf(guarantee, facts);
      this.#guarantee = guarantee;
    });
  }

  observe(progress: Progress): Remark | undefined {
    if (!this.#guarantee || this.#stopped || this.#fault) return;
    const f = this.#subject!.valueAt(progress), { iteration, phase } = progress;
    if (f === undefined) return;
    const x = progress.scaledX ?? progress.x;
    const before = this.#violations, isNext = iteration === this.#iteration + 1;
    this.#iteration = iteration;
    this.#bound = undefined;
    if (!this.#run) {
      [this.#run, this.#phase] = [new Stretch({ f, x }), new Stretch({ f, x })];
      this.#phaseNumber = phase + 1;
      // x = 0 and Y = 0 have no gap, and may be feasible. As the best so far, they would pass any bound.
      if (this.#subject!.name !== "f") this.#run.best.f = this.#phase.best.f = Infinity;
    } else if (isNext) this.#guarded(() => this.#step({ f, x }, phase));
    else this.#fault = "a program with a guarantee must print every iterate";
    return { bound: this.#bound, isFirstViolation: before === 0 && this.#violations > 0 };
  }

  /** Sums up the run so far, with a check of its total. */
  finding({ solved, tolerance, maxIterations }: Ending): Finding {
    const guarantee = this.#guarantee, run = this.#run, fault = this.#fault;
    let checks = this.#checks, violations = this.#violations, note = this.#firstViolation;
    if (!guarantee || !run || fault) {
      const unchecked = this.#whyUnchecked();
      return {
        verdict: "no-theorem",
        checks: 0,
        violations: 0,
        note: this.#stopped,
        unchecked,
        fault,
      };
    }
    const subject = this.#subject!, target = subject.target(tolerance), { f, x } = run.best;
    const bound = this.#stopped || target === undefined || Number.isNaN(f)
      ? undefined
      : totalBound(guarantee, run.first.f, target);
    const within = bound !== undefined && solved && run.steps <= bound;
    if (within) checks += Number(0 < bound && bound <= maxIterations);
    else if (run.steps >= (bound ?? Infinity) && !subject.isRounding(f, target!, x)) {
      checks++;
      violations++;
      note ??= `${this.#place()}: the run exceeds its ${bound} iterations`;
    }
    const holds = !this.#stopped && (within || checks > 0), { period, shrink } = guarantee;
    const claimed = this.#claimed.rate ?? (period && shrink && rateOfPeriods(shrink, period));
    return {
      verdict: violations > 0 ? "violated" : holds ? "holds" : "no-theorem",
      theorem: guarantee.theorem ?? "its guarantee",
      of: `${isOnBest(guarantee) ? "best " : ""}${subject.name}`,
      isByPhase: guarantee.over !== "run" && this.#phase!.steps < run.steps,
      period,
      rates: claimed ? { claimed, fitted: this.#fitted.rate } : undefined,
      bound,
      stepBoundUsed: this.#stepBoundUsed,
      checks,
      violations,
      note: note ?? (holds ? undefined : this.#whyUnchecked()),
      unchecked: checks > 0 ? undefined : this.#whyUnchecked(),
    };
  }

  #whyUnchecked(): string {
    const stopped = this.#fault ?? this.#stopped;
    if (stopped) return stopped;
    if (!this.#guarantee) return "its guarantee returned no theorem";
    if (this.#run?.steps && !this.#hasBound && this.facts.method.origin === "user") {
      return "its bound returned nothing at any step, as if it lacked a `return`";
    }
    if (this.#hasBound && !this.#hasValue) return NO_DUAL;
    const held = this.#hasBound ? ": its bound held, but was never below a value already seen" : "";
    return `it ended before any check could fail${held}`;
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

  #step(visited: Visited, phaseNumber: number): void {
    const { period = Infinity, shrink, over, assumesErrorBoundAt = "iterates" } = this.#guarantee!,
      best = isOnBest(this.#guarantee!);
    if (phaseNumber > this.#phaseNumber) this.#restart(phaseNumber);
    const run = this.#run!, phase = this.#phase!, span = over === "run" ? run : phase;
    const { name, floor } = this.#subject!;
    if (name !== "f" && run.last.f > this.#largestError) this.#largestError = run.last.f;
    run.extend(visited);
    phase.extend(visited);
    const bound = this.#boundOn(span), { f } = best ? run.best : run.last;
    if (assumesErrorBoundAt === "iterates" && this.facts.isOutOfReach(visited.x)) {
      throw new NotKnown(OUT_OF_REACH);
    }
    if (f > floor) this.#fitted.add(run.steps, f);
    if (bound !== undefined) {
      const point = best ? span.best : span.last;
      [this.#bound, this.#hasBound] = [bound, true];
      this.#hasValue ||= !Number.isNaN(point.f);
      this.#claimed.add(span.steps, bound);
      // While the best f stays the same, its comparisons are one: the last implies the others.
      const counts = bound < (this.#largestError || span.first.f) &&
        (!best || point.f !== span.counted);
      if (counts) span.counted = point.f;
      const what = span.first.f === 0 ? "the step's bound (note that f0 is 0)" : "the step's bound";
      if (this.#compare(point, bound, what, counts) && bound > 0) this.#noteShare(point, bound);
    }
    // The step's own bound may have said as much.
    if (phase.steps === period && shrink) {
      this.#checkShrinking((bound ?? Infinity) > shrink * phase.first.f);
    }
    if (phase.steps === period + 1 && !this.#subject!.isRounding(phase.best.f, 0, phase.best.x)) {
      this.#checks++;
      this.#violate(`the phase outlasts its period of ${period}`);
    }
  }

  /** A run that rounding error has stopped would creep up to all of its bound. */
  #noteShare({ f, x }: Visited, bound: number): void {
    const most = this.#stepBoundUsed ??= 0;
    if (f / bound > most && !this.#subject!.isRounding(f, 0, x)) this.#stepBoundUsed = f / bound;
  }

  #boundOn(span: Stretch): number | undefined {
    const subject = this.#subject!, { period = Infinity } = this.#guarantee!;
    const step: Step = {
      t: span.steps,
      get f0() {
        if (Number.isNaN(span.first.f)) throw new NotKnown(NO_DUAL);
        return span.first.f;
      },
      period,
      get distance() {
        return span.distance ??= subject.distanceFrom(span.first.x);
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

  /** Returns false if rounding error, or a missing dual point, leaves the comparison undecided. */
  #compare({ f, x }: Visited, limit: number, what: string, counts: boolean): boolean {
    const subject = this.#subject!;
    if (Number.isNaN(f) || Number.isNaN(limit) || (f > limit && subject.isRounding(f, limit, x))) {
      return false;
    }
    if (counts || f > limit) this.#checks++;
    if (f <= limit) return true;
    let count = 4;
    while (count < 17 && digits(f, count) === digits(limit, count)) count++;
    this.#violate(`${subject.name} = ${digits(f, count)} exceeds ${what}, ${digits(limit, count)}`);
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
