import type { Measures } from "./direct_path.ts";

/** The path has ended if nothing falls by a third in so many steps. Near its end only the error counts, in fewer. */
const PATIENCE = 12, LATE_PATIENCE = 4, LATE = 1e3;
/** A value this large, while the other side is not feasible, is all but a certificate that there is no optimum. */
const DIVERGED = 1e10, FEASIBLE = 1e-9;

/** Tells when a path has stopped gaining. */
export class StallWatch {
  readonly #least = { mu: Infinity, primal: Infinity, dual: Infinity, error: Infinity };
  #idle = 0;

  /** `error` is a share of the tolerance. */
  hasStalled({ mu, residuals, primalValue, dualValue }: Measures, error: number): boolean {
    const least = this.#least, now = { mu, ...residuals, error }, isLate = least.error <= LATE;
    this.#idle++;
    for (const name of isLate ? ["error"] as const : ["mu", "primal", "dual", "error"] as const) {
      if (now[name] < least[name] * 2 / 3) [least[name], this.#idle] = [now[name], 0];
    }
    return this.#idle >= (isLate ? LATE_PATIENCE : PATIENCE) ||
      (dualValue > DIVERGED * (1 + residuals.dual) && residuals.primal > FEASIBLE) ||
      (-primalValue > DIVERGED * (1 + residuals.primal) && residuals.dual > FEASIBLE);
  }
}
