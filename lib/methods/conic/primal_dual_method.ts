import type { Multipliers } from "../../problem/multipliers.ts";
import { costsToMinimize, objectiveOf } from "../../problem/objective.ts";
import { Finisher } from "../factored/finisher.ts";
import { arenaFor, type Candidate, type Context, type Method, type Standing } from "../method.ts";
import { whyBlocksTooLarge } from "../predicted_cost.ts";
import { ConicProgram, type PrimalDualIterate } from "./conic_program.ts";
import { inMatrices } from "./in_matrices.ts";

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
export function bothTasks(
  scheme: Scheme,
): Pick<Method, "formulation" | "exceedsMemory" | "iterate" | "optimize"> {
  return {
    formulation: "nonsmooth",
    exceedsMemory: whyBlocksTooLarge,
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
        const x = program.originalPoint(iterate.x, start),
          dualSoFar = (): Multipliers => program.originalDual(iterate.Y);
        yield offered ? { x, dual: dualSoFar() } : { x, dualSoFar };
      }
    },
  };
}

/** The gap is first looked at where the errors are this many times the tolerance, and then as they fall by a third. */
const FINISH_FROM = 3, FINISH_EVERY = 1.5;

const MEASURE_EVERY = 4;

/** A scheme as `solve` runs it: to a pair that proves a bound, in at most so many steps. */
export function toProof(method: Method, scheme: Scheme, mostSteps = Infinity): Method {
  function* optimize(context: Context): Generator<Candidate, void, Standing> {
    const { problem, start, tolerance } = context, costs = costsToMinimize(objectiveOf(problem));
    const program = new ConicProgram(arenaFor(context), problem, costs);
    const matrices = inMatrices(program, costs),
      finisher = new Finisher(matrices.scaled, tolerance);
    let due = FINISH_FROM * tolerance, steps = 0, gap = Infinity;
    for (const iterate of scheme(program, context)) {
      if (steps % MEASURE_EVERY === 0) gap = program.errorOf(iterate);
      let candidate: Candidate | undefined;
      if (gap <= due) {
        due = gap / FINISH_EVERY;
        const x = matrices.point(iterate.x),
          affordable = finisher.affordable(x, matrices.value(iterate.Y));
        const deficit = affordable > 0 && finisher.deficit(x, affordable);
        if (deficit && Finisher.isWithin(deficit, affordable)) {
          candidate = finisher.candidate(x, deficit.amount, matrices.factors(iterate.Y));
        }
      }
      const standing = yield {
        x: program.originalPoint(iterate.x, start),
        ...candidate,
        gap,
        dualSoFar: () => program.originalDual(iterate.Y),
      };
      if (standing !== "open" || ++steps >= mostSteps) return;
    }
  }
  return { ...method, optimize };
}
