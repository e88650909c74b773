import { costsToMinimize, objectiveOf } from "../../problem/objective.ts";
import { arenaFor, type Context, type Method } from "../method.ts";
import { ConicProgram, type PrimalDualIterate } from "./conic_program.ts";

export type Scheme = (program: ConicProgram, context: Context) => Iterable<PrimalDualIterate>;

/** 0.5, 0.2, 0.1, 0.05 and so on: the first of these that is below an error. */
function rungBelow(error: number): number {
  for (let decade = 10;; decade *= 10) {
    for (const digit of [5, 2, 1]) {
      if (digit / decade < error || decade > 1e20) return digit / decade;
    }
  }
}

/** Both tasks, from a scheme that optimises. For a feasible point its objective is 0. */
export function bothTasks(scheme: Scheme): Pick<Method, "formulation" | "iterate" | "optimize"> {
  return {
    formulation: "nonsmooth",
    *iterate(context) {
      const { problem, start } = context;
      const program = new ConicProgram(arenaFor(context), problem, new Float64Array(start.length));
      for (const { x } of scheme(program, context)) yield program.originalPoint(x, start);
    },
    *optimize(context) {
      const { problem, start } = context, costs = costsToMinimize(objectiveOf(problem));
      const program = new ConicProgram(arenaFor(context), problem, costs);
      let due = Infinity;
      for (const iterate of scheme(program, context)) {
        // A dual point is dear to write out and to verify, so it is offered only after progress.
        const error = program.errorOf(iterate), offered = error <= due;
        if (offered) due = rungBelow(error);
        yield {
          x: program.originalPoint(iterate.x, start),
          dual: offered ? program.originalDual(iterate.Y) : undefined,
        };
      }
    },
  };
}
