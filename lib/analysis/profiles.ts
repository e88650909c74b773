import { isSolved } from "../bench/rows.ts";
import type { Contest } from "./ranking.ts";

/** A step function: from `at` on, this share of the instances is solved. */
export interface Profile {
  readonly method: string;
  readonly steps: readonly { readonly at: number; readonly share: number }[];
}

function profiles(
  { methods, instances, cost }: Contest,
  unit: (costs: number[]) => number,
): Profile[] {
  const scaled = instances.map((rows) => {
    const costs = rows.map((row) => isSolved(row) ? Math.max(cost.of(row), cost.floor) : Infinity),
      one = unit(costs);
    return costs.map((value) => value / one);
  });
  return methods.map(({ name }, column) => {
    const values = scaled.map((costs) => costs[column]).filter(Number.isFinite).sort((a, b) =>
      a - b
    );
    const steps = values.flatMap((at, i) =>
      at === values[i + 1] ? [] : { at, share: (i + 1) / instances.length }
    );
    return { method: name, steps };
  });
}

/** Dolan and Moré (2002): the cost as a multiple of the least that any method needed for the instance. */
export function performanceProfiles(contest: Contest): Profile[] {
  return profiles(contest, (costs) => Math.min(...costs));
}

/** Moré and Wild (2009): the cost itself. Their unit is a gradient's worth of evaluations, which is one call. */
export function dataProfiles(contest: Contest): Profile[] {
  return profiles(contest, () => 1);
}
