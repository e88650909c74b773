// The embedding's iterates are never quite feasible. Near the optimum, plain steps remove the primal
// residual, where there is an interior, so that x verifies exactly. The dual one goes last, so that
// the bound can be proved: without a dual interior, that drives x far out.
import type { Precision } from "../method.ts";
import type { StepKind } from "./iteration.ts";
import { OPTIMUM } from "./settings.ts";

const { removeFrom, steps } = OPTIMUM;

/** Which residual the next step aims at. */
export class Restoration {
  #phase: "approach" | "primal" | "between" | "dual" | "feasible" = "approach";
  #steps = 0;
  #hurried = false;

  constructor(
    readonly hasInterior: boolean,
    readonly precision: Precision,
    readonly linear: boolean,
  ) {}

  get kind(): StepKind {
    const phase = this.#phase;
    return phase === "primal" || phase === "dual"
      ? phase
      : phase === "feasible"
      ? "held"
      : "embedding";
  }

  /** Whether the dual residual's turn has come. */
  get isLate(): boolean {
    return this.#phase === "dual" || this.#phase === "feasible";
  }

  get isSpent(): boolean {
    return this.isLate &&
      this.#steps > (this.#hurried ? steps.hurried : steps.dual[this.precision]);
  }

  /** `gap` is a share of the tolerance, and `wasFull` tells whether the step went all the way. */
  observe(gap: number, wasFull: boolean): void {
    this.#steps++;
    if (this.#phase === "dual" && wasFull) this.#enter("feasible");
    if (this.#phase === "primal" && (wasFull || this.#steps > steps.primal)) this.#enter("between");
    if (this.#phase === "approach" && gap <= removeFrom.primal) {
      this.#enter(this.hasInterior ? "primal" : "between");
    }
    if (
      this.#phase === "between" && gap <= (this.linear ? removeFrom.linearDual : removeFrom.dual)
    ) {
      this.#enter("dual");
    }
  }

  /** Gives the dual residual a few steps at once, where steps are dear and a verdict is in hand. */
  hurry(): void {
    this.#hurried = true;
    if (!this.isLate) this.#enter("dual");
  }

  #enter(phase: "primal" | "between" | "dual" | "feasible"): void {
    this.#phase = phase;
    this.#steps = 0;
  }
}
