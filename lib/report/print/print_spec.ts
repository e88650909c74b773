// A chart as a journal wants it: no title, and below it a legend with every kind of line and mark.
import { type Chart, methodsOf } from "../charts/chart.ts";
import { dressed } from "../charts/dress.ts";
import type { Looks } from "../charts/looks.ts";

/** The plot's size. Scaled to a column of 252 pt, its text is about 8 pt. */
const WIDTH = 265, HEIGHT = 200;
const LEGEND = { left: -44, top: HEIGHT + 54, row: 15, sample: 34, letter: 5.7, fontSize: 11 };

const BOUND_LINE = { strokeWidth: 4, strokeOpacity: 0.3 };

interface Key {
  readonly label: string;
  readonly line?: object;
  readonly point?: object;
}

function keysOf({ spec }: Chart, looks: Looks): Key[] {
  const { values } = spec.data,
    hasMarkers = spec.layer.some((layer) =>
      "shape" in Object((layer as { encoding?: object }).encoding)
    );
  const ofMethods = methodsOf(values).flatMap((method): Key[] => {
    const { colour, dash, shape } = looks.get(method)!, line = { color: colour, strokeDash: dash };
    const isBounded = values.some((value) => value.method === method && value.kind === "bound");
    return [
      {
        label: method,
        line: { ...line, strokeWidth: 2 },
        point: hasMarkers ? { color: colour, shape, filled: true, size: 45 } : undefined,
      },
      ...isBounded ? [{ label: `${method}, bound`, line: { ...line, ...BOUND_LINE } }] : [],
    ];
  });
  return [
    ...ofMethods,
    ...values.some(({ restart }) => restart)
      ? [{ label: "a restart", point: { color: "black", filled: true, size: 26 } }]
      : [],
    ...values.some(({ cut }) => cut)
      ? [{ label: "cut off unsolved", point: { color: "black", size: 90 } }]
      : [],
  ];
}

/** Vega's own legend knows one field, and stops at thirty entries. */
function legendLayers(keys: readonly Key[]): object[] {
  const { left, top, row, sample, letter, fontSize } = LEGEND;
  const width = sample + 14 + letter * Math.max(...keys.map(({ label }) => label.length));
  const rows = Math.ceil(keys.length / Math.max(Math.floor((WIDTH - left + 20) / width), 1));
  return keys.flatMap(({ label, line, point }, k) => {
    const x = left + width * Math.floor(k / rows), y = top + row * (k % rows);
    const at = (left: number): object => ({ x: { value: left }, y: { value: y } });
    return [
      line &&
      {
        mark: { type: "rule", ...line },
        encoding: { ...at(x), x2: { value: x + sample }, y2: { value: y } },
      },
      point && { mark: { type: "point", opacity: 1, ...point }, encoding: at(x + sample / 2) },
      {
        mark: { type: "text", align: "left", baseline: "middle", fontSize },
        encoding: { ...at(x + sample + 5), text: { field: "label" } },
      },
    ].flatMap((layer) => layer ? { data: { values: [{ label }] }, ...layer } : []);
  });
}

export function printSpec(chart: Chart, looks: Looks): object {
  const { data, transform, encoding, layer, title: _, config, ...frame } = dressed(
    chart.spec,
    WIDTH,
    "",
  ) as Record<string, object>;
  // Pale lines of several methods would all look alike in grey.
  const strokeDash = (layer as { encoding?: { strokeDash?: object } }[]).find((own) =>
    own.encoding?.strokeDash
  )?.encoding?.strokeDash;
  const layers = (layer as { mark: { strokeOpacity?: number } }[]).map((own) =>
    own.mark.strokeOpacity
      ? { ...own, mark: { ...own.mark, ...BOUND_LINE }, encoding: { strokeDash } }
      : own
  );
  return {
    ...frame,
    height: HEIGHT,
    layer: [{ data, transform, encoding, layer: layers }, ...legendLayers(keysOf(chart, looks))],
    config: { ...config, font: "Helvetica, Arial, sans-serif", legend: { disable: true } },
  };
}
