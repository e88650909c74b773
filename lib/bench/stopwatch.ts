import type { Goal } from "../solve/goal.ts";
import type { Steps } from "../solve/progress.ts";

/** Adds up the time of the work that it is given. */
export class Stopwatch {
  #total = 0;
  #since?: number;

  get seconds(): number {
    return (this.#total + (this.#since === undefined ? 0 : performance.now() - this.#since)) / 1000;
  }

  time<Result>(work: () => Result): Result {
    this.#since = performance.now();
    try {
      return work();
    } finally {
      this.#total += performance.now() - this.#since;
      this.#since = undefined;
    }
  }

  /** Does some work that is not to count, whether or not this is running. */
  pause(work: () => void): void {
    const start = performance.now();
    try {
      work();
    } finally {
      if (this.#since !== undefined) this.#since += performance.now() - start;
    }
  }

  /** The same run. What its caller does between the steps is not timed. */
  *steps<Result>(inner: Steps<Result>): Steps<Result> {
    while (true) {
      const next = this.time(() => inner.next());
      if (next.done) return next.value;
      yield next.value;
    }
  }

  /** The same goal, with all that it does timed. */
  goal(inner: Goal): Goal {
    return {
      task: inner.task,
      get standing() {
        return inner.standing;
      },
      offer: (candidate) => this.time(() => inner.offer?.(candidate)),
      check: (progress) => this.time(() => inner.check(progress)),
      conclude: (claim, closest) => this.time(() => inner.conclude(claim, closest)),
    };
  }
}
