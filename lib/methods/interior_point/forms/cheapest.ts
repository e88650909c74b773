import { withCones } from "../../../oracles/arrows.ts";
import type { Layout } from "../../../oracles/layout.ts";
import type { Problem } from "../../../problem/problem.ts";
import { type Cost, MOST_BYTES } from "../../predicted_cost.ts";
import { analysedCost, interiorPointCost } from "../cost.ts";
import { FORMS } from "../settings.ts";
import { asDual } from "./as_dual.ts";
import { byCliques } from "./by_cliques.ts";
import type { Form } from "./form.ts";

/** Where a problem's Newton steps are predicted to cost least. */
export interface Cheapest {
  /** Undefined if that is the problem as it is given. */
  readonly form?: Form;
  /** A form's operations are counted as many times over as it had to be cheaper. */
  readonly cost: Cost;
  /** Whether the problem would fit in memory as it is given. */
  readonly givenFits: boolean;
}

function choose(problem: Problem, layout: Layout): Cheapest {
  const given = interiorPointCost(withCones(layout)), givenFits = given.bytes <= MOST_BYTES;
  let best: Cheapest = { cost: given, givenFits };
  let least = givenFits ? given.operations - FORMS.setUp : Infinity;
  if (least <= 0) return best;
  for (const form of [asDual(problem, layout), byCliques(problem, withCones(layout))]) {
    if (!form) continue;
    const cost = analysedCost(withCones(form.layout)),
      operations = FORMS.gain[form.name] * cost.operations;
    if (operations >= least || cost.bytes > MOST_BYTES) continue;
    best = { form, cost: { ...cost, operations }, givenFits };
    least = operations;
  }
  return best;
}

const known = new WeakMap<Layout, Cheapest>();

export function cheapest(problem: Problem, layout: Layout): Cheapest {
  if (!known.has(layout)) known.set(layout, choose(problem, layout));
  return known.get(layout)!;
}
