// A front takes its products off later ones entry by entry, at a fortieth of the speed of a dense
// product. So a narrow front is better made a part of its parent, zeros and all.
import { frontOperations, type Fronts } from "./fronts.ts";
import type { Grouping } from "./minimum_degree.ts";
import { sortedOrder } from "./sorted_order.ts";

/** In operations of a dense product: updating an entry of a later front, and using one of the factor in a step's solves. */
const UPDATE = 40, SOLVES = 60;

function costOf(width: number, below: number): number {
  return frontOperations(width, width + below) + UPDATE * below * below / 2 +
    SOLVES * width * (width / 2 + below);
}

/**
 * The same order of elimination in fewer groups, none with nodes from both sides of `firstLate`.
 * Within a group, the nodes of `last` come last, in that order.
 */
export function mergedFronts(
  { order, firsts, starts, rows, frontOf }: Fronts,
  { firstLate, last }: { firstLate: number; last?: Int32Array },
): Grouping {
  const widths = firsts.subarray(1).map((end, f) => end - firsts[f]),
    into = widths.map((_, f) => f);
  const below = widths.map((width, f) => starts[f + 1] - starts[f] - width);
  for (let f = 0; f < widths.length; f++) {
    if (below[f] === 0) continue;
    const parent = frontOf[rows[starts[f + 1] - below[f]]];
    const apart = costOf(widths[f], below[f]) + costOf(widths[parent], below[parent]);
    const isAlike = order[firsts[f]] < firstLate === order[firsts[parent]] < firstLate;
    if (isAlike && costOf(widths[f] + widths[parent], below[parent]) < apart) {
      widths[into[f] = parent] += widths[f];
    }
  }
  for (let f = into.length; f-- > 0;) into[f] = into[into[f]];
  const ranks = new Int32Array(order.length), ends = [0];
  last?.forEach((node, k) => ranks[node] = k + 1);
  into.forEach((top, f) => top === f && ends.push(ends.at(-1)! + widths[f]));
  const places = sortedOrder(frontOf.map((f) => into[f]), order.map((node) => ranks[node]));
  return { order: places.map((at) => order[at]), firsts: Int32Array.from(ends) };
}
