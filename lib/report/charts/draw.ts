import { logger, None, parse, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";

export async function drawSvg(whole: object): Promise<string> {
  const view = new View(parse(compile(whole as TopLevelSpec, { logger: logger(None) }).spec), {
    renderer: "none",
  });
  const svg = await view.toSVG();
  view.finalize();
  // Vega writes coordinates to three decimals, of which a screen shows one. Quotes in text are escaped.
  return svg.replace(
    / (?:d|transform)="[^"<>]*"(?=[^<]*>)/g,
    (attribute) => attribute.replace(/(\.\d)\d+/g, "$1"),
  );
}
