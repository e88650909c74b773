import type { Formulation } from "../oracles/evaluator.ts";
import type { Multipliers } from "../problem/multipliers.ts";
import { isLinearSystem, type Problem } from "../problem/problem.ts";

/** The numbers that a method may declare a need for. */
export interface Constants {
  /** μ of the error bound (3.8). It cannot be computed, so it must be given. */
  readonly mu: number;
  /** Hoffman's constant H of (6.35). It must be given too. */
  readonly hoffman: number;
  /** ‖𝒜‖ of (4.10), computed from above. */
  readonly operatorNorm: number;
  /** M of (3.7), with spectral norms. */
  readonly subgradientBound: number;
}

/** f in the method's formulation. Each use counts as one oracle call. */
export interface Oracle {
  /** f(x). Where `gradient` is given, a (sub)gradient at x is written to it. */
  evaluate(x: Float64Array, gradient?: Float64Array): number;
  /** Bills one call, for work of about that cost which the method did on the data by itself. */
  bill(): void;
}

/** All that a method sees. */
export interface Context {
  /** The data. */
  readonly problem: Problem;
  /** The starting point, in an array that is the method's to change. */
  readonly start: Float64Array;
  /** The objective. */
  readonly oracle: Oracle;
  /** The constants that the method declared. Reading another one throws. */
  readonly constants: Constants;
  /** The violation that counts as feasible. */
  readonly tolerance: number;
  /** The seconds that the run may take. Only a method that waits for something needs to heed it. */
  readonly timeLimit: number;
  /** Marks the next iterate as the first of a new phase. */
  restart(): void;
}

/** What a method may say when it returns. The driver believes none of it unverified. */
export interface Claim {
  /** The verdict, or why there is none. */
  readonly status: "feasible" | "infeasible" | "iteration-limit" | "time-limit" | "error";
  /** The point that is claimed to be feasible, or the last one reached. */
  readonly x?: ArrayLike<number>;
  /** Evidence that there is no feasible point, or no strictly feasible one. */
  readonly certificate?: Multipliers;
  /** A remark for the results. */
  readonly reason?: string;
  /** The count of a solver that does not yield its iterates. */
  readonly iterations?: number;
  /** Seconds that the method spent on what is not the solver's work, such as writing its input. */
  readonly overhead?: number;
}

/** A solver, written as the sequence of its iterates. The driver stops, counts and verifies it. */
export interface Method {
  /** Its name on the command line and in results. */
  readonly name: string;
  /** One line on what it does. */
  readonly summary: string;
  /** Whose it is: the paper's, a textbook's, lmibench's own, another project's, or a user's. */
  readonly origin: "paper" | "baseline" | "ours" | "peer" | "user";
  /** Whether the run goes on past points within the tolerance, until one is strictly inside. */
  readonly seeksInterior?: boolean;
  /** The objective that its oracle evaluates. */
  readonly formulation: Formulation;
  /** The constants that it reads on this problem. */
  needs?(problem: Problem): readonly (keyof Constants)[];
  /** Why it cannot run on this problem, if it cannot. */
  declines?(problem: Problem): string | undefined;
  /** Yields one point an iteration, and may reuse the array. It returns a claim, or if it has no step left. */
  iterate(context: Context): Generator<Float64Array, Claim | void, void>;
}

export function declinesMatrices(problem: Problem): string | undefined {
  return isLinearSystem(problem) ? undefined : "it solves linear systems only";
}
