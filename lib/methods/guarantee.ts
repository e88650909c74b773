import type { Problem } from "../problem/problem.ts";
import type { Constants, Task } from "./given.ts";

/** What is measured of an optimiser's iterates. They are columns of `traces.csv` too. */
export const ERRORS: readonly ErrorName[] = [
  "primal_error",
  "dual_error",
  "gap",
  "dimacs_error",
  "distance",
];

/** The name of one of them. */
export type ErrorName = "primal_error" | "dual_error" | "gap" | "dimacs_error" | "distance";

/** What a theorem may assume. Reading a constant that the instance lacks leaves the run unaudited. */
export interface Premises {
  /** The data. */
  readonly problem: Problem;
  /** What the method is asked for. */
  readonly task?: Task;
  /** Whether the problem is a linear system, with no matrix block. */
  readonly linear: boolean;
  /** All of them, whatever the method needs. μ is that of its formulation. */
  readonly constants: Constants;
  /** The values that the method's `grid` has for this run. */
  readonly parameters?: Readonly<Record<string, number | string>>;
}

/** Where a run stands, for a bound. */
export interface Step {
  /** The steps since the start of the phase or run, from 1. */
  readonly t: number;
  /** What the bound is on, at that start. A run starts with x = 0 and Y = 0. */
  readonly f0: number;
  /** The guarantee's period, or Infinity. */
  readonly period: number;
  /** From that start to the feasible set, or when optimising to the known solution. Reading it where that is not known ends the audit. */
  readonly distance: number;
}

/** A theorem about a method, in a form that every step of a run can be held to. */
export interface Guarantee {
  /** Its name in results. */
  readonly theorem?: string;
  /** The most that f, or the error, may be at this step. Undefined where the theorem says nothing. */
  bound(step: Step): number | undefined;
  /** What the bound is on: `f`, which is the default, or when optimising an error. `best` is the least f so far. */
  readonly of?: "f" | "best" | ErrorName;
  /** Whether the bound is on the least value so far, and not on that at the iterate. */
  readonly best?: boolean;
  /** Whether t counts from the last restart, which is the default, or from the start of the run. */
  readonly over?: "phase" | "run";
  /** The most steps that a phase may take. */
  readonly period?: number;
  /** The share of its first f that a phase may end with. With `period` it bounds the whole run. */
  readonly shrink?: number;
  /** The point of a phase from which the next one starts. Its last by default. */
  readonly restartsFrom?: "last" | "best";
  /** The points that the proof assumes to lie where a local μ holds. All iterates by default. */
  readonly assumesErrorBoundAt?: "iterates" | "restarts" | "start";
}
