import type { Instance, Parameters } from "../instances/family.ts";
import type { Solvable } from "../solve/route.ts";

/** What a file holds. */
export interface ProblemFile extends Instance, Solvable {
  /** The variables' names, where the format has them. */
  readonly names?: readonly string[];
  /** The family and the parameters that a generated instance came from. */
  readonly source?: Parameters;
  /** What was in the file but is not in the problem, or was read by a convention, with its line. */
  readonly warnings: readonly string[];
}
