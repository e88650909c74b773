import type { Study } from "../../analysis/study.ts";
import { everyMethod, type Looks, looksOf, withTuned } from "../charts/looks.ts";

/** Their count shares no factor with that of the shapes, so a pair comes again only after all others. */
const DASHES = [[], [7, 3], [1.5, 2], [8, 2, 1.5, 2], [3.5, 3.5], [13, 3], [
  7,
  2,
  1.5,
  2,
  1.5,
  2,
], [1.5, 5]];
const SHAPES = [
  "circle",
  "square",
  "triangle-up",
  "diamond",
  "triangle-down",
  "cross",
  "triangle-right",
];

export const MOST_TOLD_APART = DASHES.length * SHAPES.length;

/** The page's colours. Those are alike in grey, so each method has a dash and a mark of its own too. */
export function printLooks(study: Study): Looks {
  const methods = everyMethod(study), onPage = looksOf(methods);
  const looks = new Map(methods.map(({ name }, i) => [name, {
    colour: onPage.get(name)!.colour,
    dash: DASHES[i % DASHES.length],
    shape: SHAPES[i % SHAPES.length],
  }]));
  return withTuned(looks, methods);
}
