import { InputError } from "../problem/input_error.ts";
import type { SolveOptions } from "../solve/options.ts";
import { Model } from "./model.ts";
import type { ModelSolution } from "./model_solution.ts";
import { atMostArguments } from "./own_arguments.ts";

/** How a bisection ended. The best value lies between the two. */
export interface Bisection<Built> {
  /** The furthest value whose model was verified to be feasible. */
  readonly feasible: number;
  /** The nearest one whose model was proved infeasible, if any was. */
  readonly infeasible?: number;
  /** The solution at `feasible`. */
  readonly solution: ModelSolution;
  /** What was built for that value. */
  readonly built: Built;
}

/** How to bisect. */
export interface BisectOptions extends Omit<SolveOptions, "optimize" | "level"> {
  /** The width at which to stop. A millionth of the interval by default. */
  readonly width?: number;
}

/**
 * How far a number can go from the first end of an interval towards the second while a model stays
 * feasible, as a decay rate can. `build` makes the model for a value, or an object with that `model` and its variables.
 */
export function bisect<Built extends Model | { model: Model }>(
  build: (value: number) => Built,
  interval: readonly [feasible: number, towards: number],
  options: BisectOptions = {},
): Bisection<Built> {
  atMostArguments("bisect", 3, arguments);
  if (interval?.length !== 2 || !interval.every(Number.isFinite)) {
    throw new InputError("the interval must be two finite numbers");
  }
  const [from, to] = interval, { width = Math.abs(to - from) / 1e6, ...solving } = options;
  if (!(width >= 0)) throw new InputError(`width must be a number from 0 up, not ${width}`);
  const attempt = (feasible: number): Bisection<Built> => {
    const built = build(feasible),
      model = built instanceof Model ? built : (built as { model: Model })?.model;
    if (!(model instanceof Model)) {
      throw new InputError("build must return a model, or an object with one as its `model`");
    }
    return { feasible, built, solution: model.solve({ ...solving, optimize: false }) };
  };
  let best = attempt(from), limit = to, infeasible: number | undefined;
  if (best.solution.status !== "feasible") {
    throw new InputError(
      `the model must be feasible at ${from}, where the interval begins, but its status is ${best.solution.status}`,
    );
  }
  for (let value = to;;) {
    const next = attempt(value);
    // A value with no verdict ends the search beyond it, but proves nothing.
    if (next.solution.status === "feasible") best = next;
    else limit = value;
    if (next.solution.status === "infeasible") infeasible = value;
    value = best.feasible / 2 + limit / 2;
    if (Math.abs(limit - best.feasible) <= width || value === limit || value === best.feasible) {
      return { ...best, infeasible };
    }
  }
}
