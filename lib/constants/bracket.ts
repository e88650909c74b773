import { type Problem, totalSize } from "../problem/problem.ts";
import type { Proof } from "../verify/certificate.ts";
import { UPWARDS } from "../verify/error_bounds.ts";
import type { GivenConstants } from "../solve/declared_constants.ts";

/** A ball of points. */
export interface Ball {
  /** Its centre. */
  readonly centre: Float64Array;
  /** Its radius. */
  readonly radius: number;
}

/** What is proved about a problem's error-bound constant. */
export interface ConstantBracket {
  /** μ for an LMI, and Hoffman's H for a linear system. */
  readonly name: "mu" | "hoffman";
  /** Whether there is an upper bound, and why not. */
  readonly status: "bracketed" | "no-strict-point" | "infeasible" | "no-upper-bound";
  /** The same in words, where there is none. */
  readonly reason?: string;
  /** How strong a verdict of no point, or of no strict one, is. */
  readonly proof?: Proof;
  /** The constant is at least this. */
  readonly lower?: number;
  /** The error bound holds with this constant. */
  readonly upper?: number;
  /** Whether the bounds are about every x, or about those in `ball`. */
  readonly scope?: "global" | "local";
  /** Where a local bound holds. The start x = 0 lies in it. */
  readonly ball?: Ball;
  /** Whether the bounds are about every B that leaves a feasible point, or about this B. */
  readonly rightSides?: "all" | "this";
  /** Whether the time limit ended the search, so that the bounds may be wider than need be. */
  readonly isCutShort?: boolean;
}

/** What methods are told. On a linear system μ follows from H, since no residual's norm exceeds √rows times its largest entry. */
export function constantsIn({ name, upper }: ConstantBracket, problem: Problem): GivenConstants {
  if (upper === undefined) return {};
  return name === "mu"
    ? { mu: upper }
    : { hoffman: upper, mu: upper * Math.sqrt(totalSize(problem)) * UPWARDS };
}
