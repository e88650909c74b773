import * as vega from "vega";
import { compile, type TopLevelSpec } from "vega-lite";

const { logger, None, parse, View } = vega;

/** Vega's types leave this out. With no canvas, it takes every letter for 0.8 em. */
const { textMetrics } = vega as unknown as {
  textMetrics: { width(item: { fontSize: number }, text: unknown): number };
};

/** `emsOf` is a better measure of a text's width, where the font is known. */
export async function drawSvg(whole: object, emsOf?: (text: string) => number): Promise<string> {
  const usual = textMetrics.width;
  if (emsOf) textMetrics.width = ({ fontSize }, text) => fontSize * emsOf(String(text ?? ""));
  const view = new View(parse(compile(whole as TopLevelSpec, { logger: logger(None) }).spec), {
    renderer: "none",
  });
  const svg = await view.toSVG().finally(() => textMetrics.width = usual);
  view.finalize();
  // Points that are there only for their tooltips go, and so do decimals that no screen shows.
  return svg.replace(/<(path|line) [^<>]* opacity="0"\/>/g, "")
    .replace(
      / (?:d|transform)="[^"<>]*"(?=[^<]*>)/g,
      (attribute) => attribute.replace(/(\.\d)\d+/g, "$1"),
    );
}
