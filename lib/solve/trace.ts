import type { Progress } from "./progress.ts";

export type TracePoint = Pick<
  Progress,
  "iteration" | "phase" | "oracleCalls" | "objective" | "violation" | "seconds"
>;

/** Each kept iteration is this much later than the one before, for an even look on a log scale. */
const SPACING = 1.4;
/** The ends of this many phases are kept. */
export const MOST_PHASES = 40;

/** A thinned record of a run: the first and last points, the ends of phases, and some between. */
export class Trace {
  readonly #kept: TracePoint[] = [];
  readonly #last = {
    iteration: -1,
    phase: 0,
    oracleCalls: 0,
    objective: NaN,
    violation: NaN,
    seconds: 0,
  };
  #due = 0;

  observe(progress: Progress): void {
    if (progress.isDear) return;
    const last = this.#last;
    if (progress.phase !== last.phase && last.phase <= MOST_PHASES) this.#keepLast();
    last.iteration = progress.iteration;
    last.phase = progress.phase;
    last.oracleCalls = progress.oracleCalls;
    last.objective = progress.objective;
    last.violation = progress.violation;
    last.seconds = progress.seconds;
    if (last.iteration >= this.#due) this.#keepLast();
  }

  /** Those so far, with the latest. */
  points(): TracePoint[] {
    this.#keepLast();
    return this.#kept;
  }

  #keepLast(): void {
    if (this.#last.iteration > (this.#kept.at(-1)?.iteration ?? -1)) {
      this.#kept.push({ ...this.#last });
      this.#due = Math.floor(SPACING * this.#last.iteration) + 1;
    }
  }
}
