// An optimiser's iterates, as its curves and its theorem see them.
import { distance } from "../linalg/arrays.ts";
import type { Errors, Progress } from "../solve/progress.ts";
import { type Dimacs, dimacsErrors, type DimacsPoint } from "../verify/dimacs.ts";
import type { LoadedCase } from "./loaded_case.ts";

/** An iterate on the instance's own problem. Its DIMACS errors may be known already. */
export type Iterate = DimacsPoint & { readonly x: Float64Array; readonly dimacs?: Dimacs };

function errorsOf({ problem, solution }: LoadedCase, iterate: Iterate): Errors {
  const { errors: [first, second, third, fourth, fifth], worst, objective } = iterate.dimacs ??
    dimacsErrors(problem, iterate);
  return {
    objective_value: objective,
    primal_error: Math.max(third!, fourth!),
    ...worst !== undefined &&
      { dual_error: Math.max(first!, second!), gap: Math.abs(fifth!), dimacs_error: worst },
    distance: solution && distance(iterate.x, solution),
  };
}

/** Gives each step its `errors`, from the iterate that `iterateAt` finds in it. */
export function showingErrors(
  loaded: LoadedCase,
  iterateAt: (progress: Progress) => Iterate,
): (progress: Progress) => void {
  return (progress) => {
    let errors: Errors | undefined;
    progress.errors = () => errors ??= errorsOf(loaded, iterateAt(progress));
  };
}
