import { NumericalError } from "../linalg/numerical_error.ts";
import type { Errors, Progress } from "../solve/progress.ts";
import type { Remark } from "../theory/audit.ts";

export interface TracePoint
  extends
    Pick<Progress, "iteration" | "phase" | "oracleCalls" | "objective" | "violation" | "seconds"> {
  readonly errors?: Errors;
  /** What a theorem allows here. */
  readonly bound?: number;
  /** Whether it ends a phase or breaks a bound, and so is never thinned out. */
  readonly isMarked?: boolean;
}

/** Each point is taken at an iteration this much later than the one before. */
const TAKEN_EVERY = 1.05;
/** A point stays if it is this much later than the last, for a log scale, or this share of the run later, for a linear one. */
const KEPT_EVERY = { factor: 1.4, share: 1 / 32 };
/** The ends of this many phases are kept. */
export const MOST_PHASES = 40;

/** Both ends, the marked points, and enough between for an even look on either scale. */
export function thinned(points: readonly TracePoint[]): TracePoint[] {
  const end = points.at(-1)?.iteration ?? 0;
  let before = -1;
  return points.filter(({ iteration, isMarked }) => {
    const stays = isMarked || iteration === end || iteration > KEPT_EVERY.factor * before ||
      iteration - before >= KEPT_EVERY.share * end;
    if (stays) before = iteration;
    return stays;
  });
}

type Reading = Pick<TracePoint, "objective" | "violation" | "errors">;

function readingOf(progress: Progress): Reading {
  const errors = progress.errors?.();
  try {
    return { objective: progress.objective, violation: progress.violation, errors };
  } catch (error) {
    if (error instanceof NumericalError) {
      return { objective: Infinity, violation: Infinity, errors };
    }
    throw error;
  }
}

/** A sample of a run's steps. */
export class Trace {
  readonly taken: TracePoint[] = [];
  #last?: Omit<TracePoint, keyof Reading>;
  /** An optimiser's step is dear to measure. So that waits until the point is taken, which must be before the next step. */
  #reading?: Reading | (() => Reading);
  #due = 0;

  observe(progress: Progress, { bound, isFirstViolation }: Remark = {}): void {
    if (progress.isDear) return;
    const { iteration, phase, oracleCalls, seconds } = progress, before = this.#last?.phase;
    if (typeof this.#reading === "object" && phase !== before && before! <= MOST_PHASES) {
      this.#take(true);
    }
    this.#last = { iteration, phase, oracleCalls, seconds, bound };
    this.#reading = progress.errors ? () => readingOf(progress) : readingOf(progress);
    if (iteration >= this.#due || progress.isLast || isFirstViolation) this.#take(isFirstViolation);
  }

  /** Those so far, with the latest. */
  points(): TracePoint[] {
    if (this.#last) this.#take();
    return thinned(this.taken);
  }

  #take(isMarked?: boolean): void {
    const { taken } = this, last = this.#last!, reading = this.#reading!;
    if (taken.at(-1)?.iteration === last.iteration) {
      if (!isMarked) return;
      taken.pop();
    }
    taken.push({ ...last, ...typeof reading === "function" ? reading() : reading, isMarked });
    this.#due = Math.floor(TAKEN_EVERY * last.iteration) + 1;
  }
}
