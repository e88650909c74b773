// The embedding's iterates are never quite feasible. Near the optimum, plain steps remove the primal
// residual, where there is an interior, so that x verifies exactly. The dual one goes last, so that
// the bound can be proved: without a dual interior, that drives x far out.
import type { Precision } from "../method.ts";
import type { Aims } from "./embedding.ts";

/** As shares of the tolerance, the gaps at which each residual goes. */
const PRIMAL_FROM = 1e3, DUAL_FROM = 0.02;
/** A linear program's path stays sound for longer, and on it the dust in y parts from the rest. */
const LINEAR_DUAL_FROM = 1e-6;
/** The steps that each may take. Where the dual residual cannot vanish, a step halves it. */
const PRIMAL_STEPS = 10,
  DUAL_STEPS: Record<Precision, number> = { "double": 12, "double-double": 25 };
const HURRIED_STEPS = 2;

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

  get aims(): Aims {
    const phase = this.#phase;
    return {
      primal: phase === "primal",
      dual: phase === "dual",
      holdTau: phase === "primal" || this.isLate,
    };
  }

  /** Whether the dual residual's turn has come. */
  get isLate(): boolean {
    return this.#phase === "dual" || this.#phase === "feasible";
  }

  get isSpent(): boolean {
    return this.isLate &&
      this.#steps > (this.#hurried ? HURRIED_STEPS : DUAL_STEPS[this.precision]);
  }

  /** `gap` is a share of the tolerance, and `wasFull` tells whether the step went all the way. */
  observe(gap: number, wasFull: boolean): void {
    this.#steps++;
    if (this.#phase === "dual" && wasFull) this.#enter("feasible");
    if (this.#phase === "primal" && (wasFull || this.#steps > PRIMAL_STEPS)) this.#enter("between");
    if (this.#phase === "approach" && gap <= PRIMAL_FROM) {
      this.#enter(this.hasInterior ? "primal" : "between");
    }
    if (this.#phase === "between" && gap <= (this.linear ? LINEAR_DUAL_FROM : DUAL_FROM)) {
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
