import { MOST_CHEAP_ROWS, MOST_DENSE_ROWS } from "../methods/method.ts";
import type { Formulation } from "../oracles/evaluator.ts";
import { largestMatrix } from "../oracles/layout.ts";
import type { Prepared } from "../oracles/prepared.ts";
import { largestBlock } from "../problem/problem.ts";

/** f and the violation at a run's iterate, worked out when first asked for. */
export class Gauge {
  #reading?: { objective: number; violation: number };

  constructor(
    readonly prepared: Prepared,
    readonly formulation: Formulation,
    readonly x: Float64Array,
  ) {}

  get isDear(): boolean {
    return this.#exceeds(MOST_CHEAP_ROWS);
  }

  /** To be called when x has changed. */
  reset(): void {
    this.#reading = undefined;
  }

  get reading(): { readonly objective: number; readonly violation: number } {
    return this.#reading ??= this.#read();
  }

  #exceeds(rows: number): boolean {
    const { problem, layout } = this.prepared;
    return largestBlock(problem) > rows && largestMatrix(layout().value) > rows;
  }

  #read(): { objective: number; violation: number } {
    const { prepared, x, formulation } = this;
    if (this.#exceeds(MOST_DENSE_ROWS)) return { objective: NaN, violation: NaN };
    const { value: evaluator } = prepared.evaluator();
    if (!evaluator.holds(formulation, x)) evaluator.evaluate(formulation, x);
    return { objective: evaluator.value, violation: evaluator.violation };
  }
}
