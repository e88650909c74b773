// What a report says of a grid, in a table and in a sentence.
import { type Grid, type Value, valuesOf } from "../analysis/grids.ts";
import { PENALTY } from "../analysis/means.ts";
import { byPlacing, type Placing } from "../analysis/ranking.ts";
import { amountOf, figureOf, unitOf, whereCounted } from "./cost_words.ts";
import { TIME } from "../analysis/costs.ts";
import { type Column, type Table, tableOf } from "./table.ts";
import { whole } from "./wording.ts";

export function valueText(value: Value): string {
  const isFar = typeof value === "number" && value !== 0 &&
    (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e5);
  return isFar ? value.toExponential().replace("+", "") : String(value);
}

export function settingText(setting: Placing, parameters: Iterable<string>): string {
  return Array.from(parameters, (name) => `${name} = ${valueText(valuesOf(setting)[name])}`)
    .join(", ");
}

export function whereGridCounts({ cost, settings }: Grid): string {
  return whereCounted({ cost, methods: [settings[0].method] });
}

export function bestSettingSentence(grid: Grid): string {
  const { name, cost, settings, axes } = grid, [best] = settings, { solved, rows } = best;
  if (settings.every(({ solved }) => solved === 0)) {
    return `None of the ${settings.length} settings of ${name} solved any instance.`;
  }
  const ties = settings.filter((other) => byPlacing(other, best) === 0).length - 1;
  // With failures in it, a mean is mostly penalty.
  const mean = solved === rows.length
    ? `, at a mean of ${amountOf(cost, best.mean)}${whereGridCounts(grid)}`
    : "";
  return `Best of the ${settings.length} settings of ${name}, tuned on these instances: ${
    settingText(best, axes.keys())
  }${
    ties > 0 ? ` (level with ${ties} more)` : ""
  }, which solved ${solved} of ${rows.length}${mean}.`;
}

export function gridMeanSentence({ cost, shift }: Grid): string {
  return `Means are geometric, shifted by ${shift} ${
    cost === TIME ? "s" : cost.name
  }. An unsolved run counts as ${PENALTY} times the grid's costliest solved one, or as what it spent if that is more.`;
}

/** The best setting comes first. */
export function gridTable({ cost, settings, axes }: Grid): Table {
  const parameters = Array.from(axes, ([name, values]): Column<Placing> => [
    name,
    (setting) => valueText(valuesOf(setting)[name]),
    values.every((value) => typeof value === "number") ? "numeric" : undefined,
  ]);
  const wrong: Column<Placing> = ["wrong", ({ wrong }) => whole(wrong), "numeric"];
  return tableOf(settings, [
    { together: parameters },
    {
      together: [
        ["solved", ({ solved, rows }) => `${solved}/${rows.length}`, "numeric"],
        ...settings.some(({ wrong }) => wrong > 0) ? [wrong] : [],
        [
          `mean ${unitOf(cost)}`,
          ({ solved, mean }) => solved > 0 ? figureOf(cost, mean) : "–",
          "numeric",
        ],
      ],
    },
  ]);
}
