import type { Instance } from "../instances/family.ts";

/** What a file holds. */
export interface ProblemFile extends Instance {
  /** What was in the file but is not in the problem, or was read by a convention, with its line. */
  readonly warnings: readonly string[];
}
