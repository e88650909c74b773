import type { Problem } from "../problem/problem.ts";
import type { Constants } from "./method.ts";

/** What a theorem may assume. Reading a constant that the instance lacks leaves the run unaudited. */
export interface Premises {
  /** The data. */
  readonly problem: Problem;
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
  /** f at that start. */
  readonly f0: number;
  /** The guarantee's period, or Infinity. */
  readonly period: number;
  /** From that start to the feasible set. Reading it where the family does not know it ends the audit. */
  readonly distance: number;
}

/** A theorem about a method, in a form that every step of a run can be held to. */
export interface Guarantee {
  /** Its name in results. */
  readonly theorem?: string;
  /** The most that f may be at this step. Undefined where the theorem says nothing. */
  bound(step: Step): number | undefined;
  /** Whether the bound is on f at the iterate, which is the default, or on the best f so far. */
  readonly of?: "f" | "best";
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
