import { logger, None, parse, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";

export async function drawSvg(whole: object): Promise<string> {
  const view = new View(parse(compile(whole as TopLevelSpec, { logger: logger(None) }).spec), {
    renderer: "none",
  });
  const svg = await view.toSVG();
  view.finalize();
  // Points that are there only for their tooltips go, and so do decimals that no screen shows.
  return svg.replace(/<(path|line) [^<>]* opacity="0"\/>/g, "")
    .replace(
      / (?:d|transform)="[^"<>]*"(?=[^<]*>)/g,
      (attribute) => attribute.replace(/(\.\d)\d+/g, "$1"),
    );
}
