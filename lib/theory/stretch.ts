import type { Progress } from "../solve/progress.ts";

/** A point of a run, and f there. */
export interface Visited {
  f: number;
  readonly x: Float64Array;
}

/** A phase, or a whole run: where it began, where it is, and the best that it has seen. */
export class Stretch {
  steps = 0;
  readonly first: Visited;
  readonly last: Visited;
  readonly best: Visited;
  /** From the first point to the feasible set, once that has been asked for. */
  distance?: number;
  /** The f of the last comparison that was counted. */
  counted?: number;

  constructor({ f, x }: Visited) {
    [this.first, this.last, this.best] = [0, 1, 2].map(() => ({ f, x: x.slice() }));
  }

  extend({ objective, x }: Progress): void {
    this.steps++;
    this.last.f = objective;
    this.last.x.set(x);
    if (objective >= this.best.f) return;
    this.best.f = objective;
    this.best.x.set(x);
  }
}
