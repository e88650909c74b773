import { parse, View } from "vega";
import { compile, type Config, type TopLevelSpec } from "vega-lite";
import { Html } from "./html.ts";

const INK = "currentColor", FAINT = "rgba(128, 128, 128, 0.22)";

/** Text takes the page's colour, so that one drawing serves light, dark and print. */
const CONFIG: Config = {
  background: "transparent",
  font: "system-ui, sans-serif",
  view: { stroke: null },
  axis: { labelColor: INK, titleColor: INK, domainColor: INK, tickColor: FAINT, gridColor: FAINT },
  legend: { labelColor: INK, titleColor: INK, labelLimit: 260 },
  header: { labelColor: INK, titleColor: INK },
};

export async function drawChart(spec: TopLevelSpec): Promise<Html> {
  const view = new View(parse(compile({ ...spec, config: CONFIG }).spec), { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  return new Html(svg);
}
