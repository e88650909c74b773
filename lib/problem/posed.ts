import type { Problem } from "./problem.ts";

/** A problem, and which of its constraints are meant strictly. */
export interface Posed {
  /** The data. */
  readonly problem: Problem;
  /** The blocks that must hold strictly, counted from 0. */
  readonly strict?: readonly number[];
}
