// What a run costs, and for which methods each cost means the same.
import { isSolved } from "../bench/rows.ts";
import { METHODS } from "../methods/registry.ts";
import { isAuthors, type Study, type StudyMethod, type StudyRow } from "./study.ts";

/** A method at one task. */
export interface Entrant extends StudyMethod {
  readonly hasCalls: boolean;
  /** Whether its iterations are steps of a first-order method, which lmibench saw. */
  readonly hasIterations: boolean;
  /** What its calls and iterations work on. Before version 3, a run does not say that of a user's optimiser. */
  readonly countsOn: "problem" | "system" | "unknown";
  /** The name of the grid whose other settings were left out for it. */
  readonly standsFor?: string;
}

export interface Cost {
  readonly name: "calls" | "iterations" | "time";
  of(row: StudyRow): number;
  readonly shift: number;
  /** Anything less is taken for this much in a ratio. */
  readonly floor: number;
  appliesTo(method: Entrant): boolean;
}

export const CALLS: Cost = {
  name: "calls",
  of: (row) => row.oracle_calls,
  shift: 10,
  floor: 1,
  appliesTo: (method) => method.hasCalls,
};
export const ITERATIONS: Cost = {
  name: "iterations",
  of: (row) => row.iterations,
  shift: 10,
  floor: 1,
  appliesTo: (method) => method.hasIterations,
};
export const TIME: Cost = {
  name: "time",
  of: (row) => row.seconds,
  shift: 0.01,
  floor: 1e-4,
  appliesTo: () => true,
};

function entrantOf(method: StudyMethod, rows: readonly StudyRow[]): Entrant {
  const builtIn = isAuthors(method)
    ? undefined
    : METHODS.find(({ name }) => name === method.ownName);
  const optimizes = method.optimizes ?? (builtIn && builtIn.optimize !== undefined);
  // A program that tells no calls has not made none.
  const hasCalls = method.firstOrder &&
    (!isAuthors(method) || rows.some((row) => row.oracle_calls > 0));
  const showsIterates = isAuthors(method) && rows.some((row) => row.trace.length > 1);
  return {
    ...method,
    hasCalls,
    hasIterations: (hasCalls || showsIterates) &&
      rows.every((row) => row.isCounted || !isSolved(row)),
    countsOn: rows[0].task === "feasibility" || optimizes
      ? "problem"
      : optimizes === false
      ? "system"
      : "unknown",
  };
}

/** The method of a row, as it ran at that row's task. */
export function entrantsOf({ rows, methods }: Study): (row: StudyRow) => Entrant {
  const keyOf = ({ method, task }: StudyRow): string => `${task} ${method}`;
  const entrants = new Map(
    Map.groupBy(rows, keyOf).entries().map((
      [key, own],
    ) => [key, entrantOf(methods.get(own[0].method)!, own)]),
  );
  return (row) => entrants.get(keyOf(row))!;
}
