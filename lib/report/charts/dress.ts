import type { Spec } from "./chart.ts";

/**
 * A whole vega-lite specification. On the page it takes the page's ink and leaves the legend to it;
 * to stand alone it is black on white, with a legend. The browser runs this too, so it must use
 * nothing outside it.
 */
export function dressed(spec: Spec, width: number, title?: string): object {
  const alone = title !== undefined,
    ink = alone ? "#1b1f24" : "currentColor",
    faint = "rgba(128, 128, 128, 0.22)";
  // On a log axis that spans several decades, only the powers of ten get a line and a label.
  const wide = (channel: string): string =>
    `domain('${channel}')[1] / domain('${channel}')[0] > 200`;
  const digit = "round(datum.value / pow(10, floor(log(datum.value) / LN10 + 1e-9)))";
  const axis = (channel: string): object => {
    const own = spec.encoding[channel] as { scale?: { type?: string } };
    if (own.scale?.type !== "log") return own;
    // Labels side by side need more room than stacked ones.
    const spaced = channel === "x"
      ? "(domain('x')[1] / domain('x')[0] < 1e8 || round(log(datum.value) / LN10) % 3 == 0)"
      : "true";
    const kept = `((${digit} == 1 && ${spaced}) || (!(${
      wide(channel)
    }) && (${digit} == 2 || ${digit} == 5)) || domain('${channel}')[1] / domain('${channel}')[0] < 4)`;
    const text =
      "(datum.value < 0.001 || datum.value >= 1e5 ? replace(format(datum.value, '~e'), '+', '') : format(datum.value, ',~r'))";
    return {
      ...own,
      axis: {
        labelExpr: `${kept} ? ${text} : ''`,
        labelOverlap: false,
        // A narrow axis labels every tick, and so has room for fewer.
        tickCount: { expr: `domain('${channel}')[1] / domain('${channel}')[0] < 4 ? 5 : 10` },
        gridOpacity: { condition: { test: kept, value: 1 }, value: 0 },
      },
    };
  };
  return {
    ...spec,
    ...alone && { $schema: "https://vega.github.io/schema/vega-lite/v6.json", title },
    transform: [{ calculate: "datum.method", as: "marker" }],
    encoding: { ...spec.encoding, x: axis("x"), y: axis("y") },
    width,
    height: Math.round(Math.min(Math.max(0.62 * width, 260), 420)),
    autosize: alone ? "pad" : { type: "fit", contains: "padding" },
    background: alone ? "white" : "transparent",
    config: {
      font: "system-ui, sans-serif",
      // A label on every point would make up most of a page. The caption and the tables say it better.
      aria: false,
      view: { stroke: null },
      line: { strokeWidth: 2 },
      title: { color: ink, anchor: "start", fontSize: 14 },
      axis: {
        labelColor: ink,
        titleColor: ink,
        domainColor: faint,
        ticks: false,
        labelPadding: 6,
        gridColor: faint,
        labelFontSize: 12,
        titleFontSize: 12,
        titleFontWeight: "normal",
      },
      legend: {
        disable: !alone,
        labelColor: ink,
        labelFontSize: 12,
        labelLimit: 320,
        symbolType: "stroke",
        symbolSize: 700,
        symbolStrokeWidth: 2,
        symbolOpacity: 1,
      },
    },
  };
}
