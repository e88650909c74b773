// A legend below a figure, with every kind of line and mark. Vega's own knows one field, and stops at thirty entries.
import { sum } from "../../analysis/statistics.ts";
import { type Chart, methodsOf } from "../charts/chart.ts";
import type { Looks } from "../charts/looks.ts";
import { marked, partsOf, plainText } from "../marked_text.ts";

const LEFT = -44, ROW = 15, SAMPLE = 34;
export const LEGEND_FONT_SIZE = 11;

export const BOUND_LINE = { strokeWidth: 4, strokeOpacity: 0.3 };

/** About the width of a text in Helvetica, or in the font of the PDFs, and rather more than less. */
export function emsOf(text: string): number {
  const emsOfSign = (sign: string): number =>
    /[ fijlrt.,:;()'|-]/.test(sign)
      ? 0.34
      : /[a-ln-vx-z\d_]/.test(sign)
      ? 0.58
      : /[mwMW%]/.test(sign)
      ? 0.92
      : 0.74;
  return sum(Array.from(text, emsOfSign));
}

const widthOf = (label: string): number => LEGEND_FONT_SIZE * emsOf(plainText(label));

export interface Entry {
  /** Marked text. */
  readonly label: string;
  readonly line?: object;
  readonly point?: object;
}

export function entriesOf({ spec, keys }: Chart, looks: Looks, hasMarkers: boolean): Entry[] {
  const { values } = spec.data;
  const ofMethods = methodsOf(values).flatMap((method): Entry[] => {
    const { colour: color, dash, shape } = looks.get(method)!, line = { color, strokeDash: dash };
    const isBounded = values.some((value) => value.method === method && value.kind === "bound");
    return keys?.map((key) => ({
      label: key.label,
      line: key.line ? { ...line, strokeWidth: 2 } : undefined,
      point: { color, ...key.point },
    })) ?? [
      {
        label: method,
        line: { ...line, strokeWidth: 2 },
        point: hasMarkers ? { color, shape, filled: true, size: 45 } : undefined,
      },
      ...isBounded ? [{ label: `${method}, bound`, line: { ...line, ...BOUND_LINE } }] : [],
    ];
  });
  return keys ? ofMethods : [
    ...ofMethods,
    ...values.some(({ restart }) => restart)
      ? [{ label: "a restart", point: { color: "black", filled: true, size: 26 } }]
      : [],
    ...values.some(({ cut }) => cut)
      ? [{ label: "cut off unsolved", point: { color: "black", size: 90 } }]
      : [],
  ];
}

/** A long label goes on in the rows below. A name in LaTeX is never broken. */
function wrapped({ label, ...sample }: Entry, most: number): Entry[] {
  const words = partsOf(label).flatMap((part) =>
    part.latex ? marked(part) : part.plain.split(/(?<!\([^)]{0,30}|=)(?= [^=])/)
  );
  const lines = [words[0]];
  for (const word of words.slice(1)) {
    if (widthOf(lines.at(-1) + word) > most) lines.push(word.trimStart());
    else lines[lines.length - 1] += word;
  }
  return lines.map((label, k) => ({ label, ...k === 0 && sample }));
}

/** The layers that draw it from `top` down, and the marked text of each label that they hold. */
export function legendOf(
  entries: readonly Entry[],
  { width, top }: { width: number; top: number },
): { layers: object[]; labels: string[] } {
  const room = width - LEFT + 20, beside = SAMPLE + 14;
  const lines = entries.flatMap((entry) => wrapped(entry, room - beside));
  const column = beside + Math.max(...entries.map(({ label }) => widthOf(label)));
  const rows = Math.ceil(lines.length / Math.max(Math.floor(room / column), 1));
  const layers = lines.flatMap(({ label, line, point }, k) => {
    const x = LEFT + column * Math.floor(k / rows), y = top + ROW * (k % rows);
    const at = (left: number): object => ({ x: { value: left }, y: { value: y } });
    const text = { type: "text", align: "left", baseline: "middle", fontSize: LEGEND_FONT_SIZE };
    return [
      line &&
      {
        mark: { type: "rule", ...line },
        encoding: { ...at(x), x2: { value: x + SAMPLE }, y2: { value: y } },
      },
      point && { mark: { type: "point", opacity: 1, ...point }, encoding: at(x + SAMPLE / 2) },
      {
        name: `label${k}`,
        mark: text,
        encoding: { ...at(x + SAMPLE + 5), text: { field: "label" } },
      },
    ].flatMap((layer) =>
      layer ? { data: { values: [{ label: plainText(label) }] }, ...layer } : []
    );
  });
  return { layers, labels: lines.map(({ label }) => label) };
}
