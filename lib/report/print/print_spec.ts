// A chart as a journal wants it: no title, and a legend below it.
import { channels, type Chart, methodsOf } from "../charts/chart.ts";
import { drawSvg } from "../charts/draw.ts";
import { dressed } from "../charts/dress.ts";
import type { Looks } from "../charts/looks.ts";
import { plainText } from "../marked_text.ts";
import { BOUND_LINE, emsOf, entriesOf, legendOf } from "./legend.ts";
import { typeset } from "./typeset.ts";

/** The plot's size. Scaled to a column of 252 pt, its text is about 8 pt. */
const WIDTH = 265, HEIGHT = 200;
/** The room for the axis below it, with level labels and with slanted ones. */
const AXIS = 54, SLANTED_AXIS = 140;
const MARKS_ON_A_LINE = 4;

interface Layer {
  readonly transform?: readonly object[];
  readonly mark: { strokeOpacity?: number };
  readonly encoding?: { strokeDash?: object; shape?: object };
}

/** A few marks along each of a layer's lines. */
function marksAlong({ transform = [] }: Layer, shape: object): Layer {
  const groupby = ["method"];
  return {
    transform: [
      ...transform,
      { window: [{ op: "row_number", as: "nth" }], groupby },
      { joinaggregate: [{ op: "count", as: "all" }], groupby },
      { filter: `(datum.all - datum.nth) % ceil(datum.all / ${MARKS_ON_A_LINE}) == 0` },
    ],
    mark: { type: "point", filled: true, size: 45, opacity: 1 } as object,
    encoding: { shape },
  };
}

/** Its vega-lite specification, in which names are plain text, and its drawing, in which they are set. */
export async function printed(chart: Chart, looks: Looks): Promise<{ spec: object; svg: string }> {
  const { data, transform, encoding, layer: _, title: __, config, ...frame } = dressed(
    chart.spec,
    WIDTH,
    "",
  ) as Record<string, object>;
  const given = chart.spec.layer as Layer[], methods = methodsOf(chart.spec.data.values);
  const lines = given.find((own) => own.encoding?.strokeDash);
  // Pale lines of several methods would all look alike in grey.
  const layer = given.map((own): Layer =>
    own.mark.strokeOpacity
      ? {
        ...own,
        mark: { ...own.mark, ...BOUND_LINE },
        encoding: { ...own.encoding, strokeDash: lines?.encoding?.strokeDash },
      }
      : own
  );
  const hasMarkers = (): boolean => layer.some((own) => own.encoding?.shape);
  const dashes = new Set(methods.map((method) => String(looks.get(method)!.dash)));
  if (lines && dashes.size < methods.length && !hasMarkers()) {
    layer.push(marksAlong(lines, channels(looks, methods).shape));
  }
  const isSlanted = (chart.spec.encoding.x as { axis?: { labelAngle?: number } }).axis?.labelAngle;
  const { layers, labels } = legendOf(entriesOf(chart, looks, hasMarkers()), {
    width: WIDTH,
    top: HEIGHT + (isSlanted ? SLANTED_AXIS : AXIS),
  });
  const spec = JSON.parse(
    JSON.stringify({
      ...frame,
      height: HEIGHT,
      layer: [{ data, transform, encoding, layer }, ...layers],
      config: { ...config, font: "Helvetica, Arial, sans-serif", legend: { disable: true } },
    }),
    (_, value) => typeof value === "string" ? plainText(value) : value,
  );
  return { spec, svg: typeset(await drawSvg(spec, emsOf), labels) };
}
