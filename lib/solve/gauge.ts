import type { Formulation } from "../oracles/evaluator.ts";
import { largestMatrix } from "../oracles/layout.ts";
import type { Prepared } from "../oracles/prepared.ts";

/** A run that can do without is not measured beyond this many rows, as that would outweigh its steps. */
const MOST_MEASURED_ROWS = 500;

/** f and the violation at a run's iterate, worked out when first asked for. */
export class Gauge {
  #reading?: { objective: number; violation: number };

  constructor(
    readonly prepared: Prepared,
    readonly formulation: Formulation,
    readonly x: Float64Array,
    readonly isOptional: boolean,
  ) {}

  /** To be called when x has changed. */
  reset(): void {
    this.#reading = undefined;
  }

  get reading(): { readonly objective: number; readonly violation: number } {
    return this.#reading ??= this.#read();
  }

  #read(): { objective: number; violation: number } {
    const { prepared, x, formulation } = this;
    if (this.isOptional && largestMatrix(prepared.layout().value) > MOST_MEASURED_ROWS) {
      return { objective: NaN, violation: NaN };
    }
    const { value: evaluator } = prepared.evaluator();
    if (!evaluator.holds(formulation, x)) evaluator.evaluate(formulation, x);
    return { objective: evaluator.value, violation: evaluator.violation };
  }
}
