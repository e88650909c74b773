import { isSolved } from "../bench/rows.ts";
import type { Cost, TestSet } from "./ranking.ts";

/** A step function: from `at` on, this share of the instances is solved. */
export interface Profile {
  readonly method: string;
  readonly steps: readonly { readonly at: number; readonly share: number }[];
}

function profiles(
  { methods, instances }: TestSet,
  cost: Cost,
  unit: (costs: number[]) => number,
): Profile[] {
  const kept = methods.flatMap((method, k) => cost.appliesTo(method) ? [k] : []);
  const scaled = instances.map((rows) => {
    const costs = kept.map((k) =>
        isSolved(rows[k]) ? Math.max(cost.of(rows[k]), cost.floor) : Infinity
      ),
      one = unit(costs);
    return costs.map((value) => value / one);
  });
  return kept.map((k, column) => {
    const values = scaled.map((costs) => costs[column]).filter(Number.isFinite).sort((a, b) =>
      a - b
    );
    const steps = values.flatMap((at, i) =>
      at === values[i + 1] ? [] : { at, share: (i + 1) / instances.length }
    );
    return { method: methods[k].name, steps };
  });
}

/** Dolan and Moré (2002): the cost as a multiple of the least that any method needed for the instance. */
export function performanceProfiles(testSet: TestSet, cost: Cost): Profile[] {
  return profiles(testSet, cost, (costs) => Math.min(...costs));
}

/** Moré and Wild (2009): the cost itself. Their unit is a gradient's worth of evaluations, which is one call. */
export function dataProfiles(testSet: TestSet, cost: Cost): Profile[] {
  return profiles(testSet, cost, () => 1);
}
