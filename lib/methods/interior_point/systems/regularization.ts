import { NumericalError } from "../../../linalg/numerical_error.ts";
import { REGULARIZATION } from "../settings.ts";

/** Too much regularisation holds a step back, and too little spoils it. This finds the amount that leaves the least residual. */
export class Regularization {
  amount = REGULARIZATION.first;
  #mayLower = true;

  /**
   * `solve` finds the step again with the present amount, and returns the residual that it leaves.
   * One above `broken` is no fault of regularisation: the factor has broken down.
   */
  adapt(
    solve: () => number,
    { left, allowed, broken }: Record<"left" | "allowed" | "broken", number>,
  ): void {
    const { least, heldBack, spoilt, changes } = REGULARIZATION, first = this.amount;
    let best = first;
    const attempt = (amount: number): void => {
      this.amount = amount;
      const own = solve();
      if (own < left / 2) [best, left] = [amount, own];
    };
    if (this.#mayLower && left > heldBack * allowed && left < broken) {
      attempt(first / changes.down);
      this.#mayLower = best < first && best > least;
    }
    for (const times of changes.up) if (left > spoilt * allowed) attempt(times * first);
    if (left > spoilt * allowed && (best === first || left > broken)) attempt(changes.last * first);
    if (left > broken * Math.max(allowed, 1)) {
      throw new NumericalError("the factor has broken down");
    }
    if (this.amount !== best) attempt(best);
  }
}
