import { TIME } from "../../analysis/costs.ts";
import { type Grid, tunedName, type Value, valuesOf } from "../../analysis/grids.ts";
import { unitOf, whereCountedInShort } from "../cost_words.ts";
import { gridMeanSentence, settingText, valueText, whereGridCounts } from "../grids.ts";
import { type Axis, channels, type Chart, type Datum, logAxis, only, round } from "./chart.ts";
import type { Looks } from "./looks.ts";

/** Positive values whose ends are this far apart get a log axis. */
const LOG_SPAN = 20;

/** Words stand side by side. So do numbers that span decades but include 0, which a log axis lacks. */
function axisOf(title: string, values: readonly Value[]): Axis {
  const numbers = values.filter((value) => typeof value === "number");
  const sizes = numbers.filter(Boolean).map(Math.abs),
    spansDecades = Math.max(...sizes) >= LOG_SPAN * Math.min(...sizes);
  if (numbers.length === values.length) {
    if (spansDecades && numbers[0] > 0) return logAxis("x", title, { padding: 20 });
    const scale = { zero: false, nice: false, padding: 20 };
    if (!spansDecades) return { field: "x", title, type: "quantitative", scale };
  }
  const domain = values.map(valueText), isLong = domain.join("  ").length > 44;
  return {
    field: "value",
    title,
    type: "ordinal",
    scale: { type: "point", domain },
    axis: isLong ? { labelAngle: -35, labelLimit: 160 } : { labelAngle: 0 },
  };
}

function chartAlong(grid: Grid, parameter: string, looks: Looks): Chart {
  const { cost, settings, axes } = grid, [best] = settings;
  const others = [...axes.keys()].filter((other) => other !== parameter),
    along = axes.get(parameter)!,
    method = tunedName(best.method.name);
  const values = settings.map((setting): Datum => {
    const own = valuesOf(setting), { solved, rows, mean } = setting;
    return {
      method,
      kind: others.every((other) => own[other] === valuesOf(best)[other]) ? "point" : "other",
      x: own[parameter],
      value: valueText(own[parameter]),
      y: round(Math.max(mean, cost.floor) * (cost === TIME ? 1000 : 1)),
      setting: settingText(setting, axes.keys()),
      solved: `${solved}/${rows.length}`,
      cut: solved < rows.length,
      best: setting === best,
    };
  });
  const title = `mean ${unitOf(cost)}`, { color, strokeDash } = channels(looks, [method]);
  const tooltip = [{ field: "setting" }, { field: "solved" }, { field: "y", title }];
  const points = (kind: string, cut: boolean, mark: object): object => ({
    transform: [...only(kind), { filter: { field: "cut", equal: cut } }],
    mark: { type: "point", filled: !cut, ...mark },
    encoding: { tooltip },
  });
  const ring = { shape: "diamond", size: 330, filled: false, opacity: 1, strokeWidth: 1.2 };
  const pale = { size: 30, opacity: 0.4 },
    held = others.length > 0 ? `at ${settingText(best, others)}` : "each setting";
  const hasLine = along.every((value) => typeof value === "number");
  return {
    title: `Cost against ${parameter}`,
    caption: [
      `Lower is better. The diamond marks the best setting, which is tuned on these instances.`,
      others.length > 0 && `The strong points are ${held}; the pale ones are the other settings.`,
      values.some(({ cut }) => cut) &&
      "A hollow point left instances unsolved, and its figure says how many it solved.",
      whereGridCounts(grid) && `The ${cost.name} are${whereGridCounts(grid)}.`,
      gridMeanSentence(grid),
    ].filter(Boolean).join(" "),
    methods: [method],
    keys: [
      { label: method, point: ring },
      { label: held, line: hasLine, point: { filled: true, size: 45 } },
      ...others.length > 0 ? [{ label: "other settings", point: { filled: true, ...pale } }] : [],
      ...values.some(({ cut }) => cut) ? [{ label: "not all solved", point: { size: 60 } }] : [],
    ],
    spec: {
      data: { values },
      encoding: {
        x: axisOf(parameter, along),
        y: logAxis("y", title + whereCountedInShort({ cost, methods: [best.method] }), {
          padding: 22,
        }),
        color,
      },
      layer: [
        ...hasLine ? [{ transform: only("point"), mark: "line", encoding: { strokeDash } }] : [],
        ...[false, true].flatMap((cut) => [
          points("other", cut, pale),
          points("point", cut, { size: cut ? 60 : 45, opacity: 1 }),
        ]),
        { transform: [{ filter: "datum.best" }], mark: { type: "point", ...ring } },
        {
          transform: [...only("point"), { filter: "datum.cut" }],
          mark: { type: "text", dy: -13, fontSize: 11 },
          encoding: { text: { field: "solved" } },
        },
      ],
    },
  };
}

/** A chart for each parameter, through the best setting. */
export function gridCharts(grid: Grid, looks: Looks): Chart[] {
  return grid.settings[0].solved === 0
    ? []
    : Array.from(grid.axes.keys(), (parameter) => chartAlong(grid, parameter, looks));
}
