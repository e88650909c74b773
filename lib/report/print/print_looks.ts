import type { Looks } from "../charts/looks.ts";

/** Dark, middling and light in turn, so that neighbours differ in grey too. */
const COLOURS = [
  "#000000",
  "#d55e00",
  "#56b4e9",
  "#1b2a7a",
  "#009e73",
  "#e69f00",
  "#5a1030",
  "#1683c4",
  "#e08fbf",
];
/** Their count shares no factor with the three greys, so the pairs repeat only after 24. */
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

export const MOST_TOLD_APART = 24;

export function printLooks(methods: readonly string[]): Looks {
  return new Map(methods.map((name, i) => [name, {
    colour: COLOURS[i % COLOURS.length],
    dash: DASHES[i % DASHES.length],
    shape: SHAPES[i % SHAPES.length],
  }]));
}
