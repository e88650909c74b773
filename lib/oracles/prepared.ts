import { isLinearSystem, type Problem } from "../problem/problem.ts";
import { Evaluator } from "./evaluator.ts";
import { type Layout, layoutOf } from "./layout.ts";
import { operatorNorm } from "./operator_norm.ts";
import { subgradientBound } from "./subgradient_bound.ts";

/** Something that is computed when first asked for, and remembers how long that took. */
export interface Timed<Value> {
  readonly value: Value;
  readonly seconds: number;
}

export function once<Value>(compute: () => Value): () => Timed<Value> {
  let result: Timed<Value> | undefined;
  return () => {
    if (result) return result;
    const start = performance.now(), value = compute();
    return result = { value, seconds: (performance.now() - start) / 1000 };
  };
}

/** The set-up that runs on one problem share. Each run is billed for the parts that it uses. */
export interface Prepared {
  readonly problem: Problem;
  layout(): Timed<Layout>;
  evaluator(): Timed<Evaluator>;
  operatorNorm(): Timed<number>;
  subgradientBound(): Timed<number>;
}

export function prepare(problem: Problem): Prepared {
  const layout = once(() => layoutOf(problem));
  // The layout is fetched first, so that its time is not counted twice.
  const derived = <Value>(compute: (layout: Layout) => Value): () => Timed<Value> => {
    const result = once(() => compute(layout().value));
    return () => (layout(), result());
  };
  return {
    problem,
    layout,
    evaluator: derived((layout) => new Evaluator(layout, isLinearSystem(problem))),
    operatorNorm: derived(operatorNorm),
    subgradientBound: derived(subgradientBound),
  };
}
