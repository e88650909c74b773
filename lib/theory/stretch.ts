/** A point of a run, and the value there of what a theorem bounds: f, or an error. */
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

  extend({ f, x }: Visited): void {
    this.steps++;
    this.last.f = f;
    this.last.x.set(x);
    // A value that is not known leaves the best unknown too.
    if (f >= this.best.f || Number.isNaN(this.best.f)) return;
    this.best.f = f;
    this.best.x.set(x);
  }
}
