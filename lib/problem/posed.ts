import type { Problem } from "./problem.ts";

/** A problem, and which of its constraints are meant strictly. */
export interface Posed {
  /** The data. */
  readonly problem: Problem;
  /** The blocks that must hold strictly, counted from 0. */
  readonly strict?: readonly number[];
}

const relaxed = new WeakMap<Problem, readonly number[]>();

/** Remembers that a model meant these blocks of a problem strictly, so that a writer can say what is lost. */
export function relaxedFrom(problem: Problem, strict: readonly number[]): Problem {
  relaxed.set(problem, strict);
  return problem;
}

export function relaxedBlocks(problem: Problem): readonly number[] {
  return relaxed.get(problem) ?? [];
}
