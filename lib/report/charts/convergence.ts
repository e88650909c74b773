// The curves that a page holds, and the view of them that it opens with.
import {
  type InstanceCurves,
  instanceCurves,
  quantitiesOf,
  type Quantity,
} from "../../analysis/curves.ts";
import { sum } from "../../analysis/statistics.ts";
import type { Study } from "../../analysis/study.ts";
import { type CurveChart, curveChart, type View } from "./curve_chart.ts";
import type { Looks } from "./looks.ts";

/** The page holds the curves of as many instances as fit in this many numbers. */
const MOST_NUMBERS = 200_000;

export interface ListedCurves extends InstanceCurves {
  /** The first is shown until another is chosen. */
  readonly quantities: readonly Quantity[];
}

export interface Convergence {
  /** Its `methods` are those of every view. */
  readonly chart: CurveChart;
  readonly view: View;
  readonly instances: readonly ListedCurves[];
  /** The instance that the chart starts with. */
  readonly first: number;
  /** The page has one instance in so many. */
  readonly stride: number;
}

function numbersIn({ curves }: InstanceCurves): number {
  const lists = curves.flatMap((
    { places, values, theorem },
  ) => [...Object.values(places), ...Object.values(values), theorem?.bounds]);
  return sum(lists.map((list) => list?.length ?? 0));
}

/** A violated theorem counts for most, then any theorem, and then a run that reached the tolerance. */
function interestOf({ curves, tolerance }: InstanceCurves): number {
  return sum(
    curves.map(({ theorem, values: { violation, dimacs_error } }) =>
      (theorem?.isViolated ? 1e4 : theorem ? 100 : 0) +
      Number(((violation ?? dimacs_error)?.at(-1) ?? Infinity) <= tolerance)
    ),
  );
}

export function convergenceOf(study: Study, looks: Looks): Convergence | undefined {
  const all = instanceCurves(study).map((own) => ({ ...own, quantities: quantitiesOf(own) }))
    .filter(({ quantities }) => quantities.length > 0);
  if (all.length === 0) return undefined;
  const stride = Math.ceil(sum(all.map(numbersIn)) / MOST_NUMBERS), interests = all.map(interestOf);
  const opening = interests.indexOf(interests.reduce((a, b) => Math.max(a, b)));
  const instances = all.filter((_, i) => i % stride === opening % stride),
    view: View = { of: all[opening].quantities[0], against: "iterations" };
  const names = instances.flatMap(({ curves }) =>
    curves.flatMap(({ method, tuned }) => tuned ? [method, tuned] : method)
  );
  return {
    chart: { ...curveChart(all[opening], view, [...looks]), methods: [...new Set(names)] },
    view,
    instances,
    first: instances.indexOf(all[opening]),
    stride,
  };
}
