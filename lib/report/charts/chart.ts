import type { Looks } from "./looks.ts";

/** A record of a chart's data. Names stand only in records and in domains, never in expressions. */
export type Datum =
  & { readonly method: string }
  & Readonly<Record<string, string | number | boolean>>;

/** A vega-lite specification of one layered view. */
export interface Spec {
  readonly data: { readonly values: readonly Datum[] };
  readonly encoding: Readonly<Record<string, object>>;
  readonly layer: readonly object[];
}

export interface Chart {
  readonly title: string;
  /** How to read it. */
  readonly caption: string;
  readonly methods: readonly string[];
  readonly spec: Spec;
  /** For a chart of one method whose marks mean more than that method: its legend in print. */
  readonly keys?: readonly { label: string; line?: boolean; point: object }[];
}

/** A channel of position. */
export interface Axis {
  readonly field: string;
  readonly title: string;
  readonly type: string;
  readonly scale?: object;
  readonly axis?: object;
}

export function logAxis(field: string, title: string, scale: object = {}): Axis {
  return {
    field,
    title,
    type: "quantitative",
    scale: { type: "log", nice: false, padding: 8, ...scale },
  };
}

export function tooltip(fields: Readonly<Record<string, string>>): object[] {
  return [
    { field: "method" },
    ...Object.entries(fields).map(([field, title]) => ({
      field,
      title,
      type: "quantitative",
      format: ",.4~g",
    })),
  ];
}

export function only(kind: string): object[] {
  return [{ filter: { field: "kind", equal: kind } }];
}

export function round(value: number): number {
  return Number(value.toPrecision(4));
}

/** The channels by which a method is known, for the methods that the data has. */
export function channels(
  looks: Looks,
  methods: readonly string[],
): Record<"color" | "strokeDash" | "shape", object> {
  const channel = (part: "colour" | "dash" | "shape"): object => ({
    // Channels on one field share one legend, and the markers have no place in that of the lines.
    field: part === "shape" ? "marker" : "method",
    type: "nominal",
    title: null,
    scale: { domain: methods, range: methods.map((method) => looks.get(method)?.[part]) },
    ...part === "shape" && { legend: null },
  });
  return { color: channel("colour"), strokeDash: channel("dash"), shape: channel("shape") };
}

export function methodsOf(values: readonly Datum[]): string[] {
  return [...new Set(values.map(({ method }) => method))];
}
