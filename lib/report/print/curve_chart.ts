import type { Study, StudyRow } from "../../analysis/study.ts";
import { channels, type Chart, type Datum, logAxis, methodsOf, only } from "../charts/chart.ts";
import { curveOf, curveValues } from "../charts/convergence.ts";
import type { Looks } from "../charts/looks.ts";

interface Measure {
  readonly title: string;
  /** At each point of the row's trace. */
  of(row: StudyRow): number[];
}

export const MEASURES = {
  iterations: { title: "iteration", of: ({ trace }) => trace.map(({ iteration }) => iteration) },
  calls: {
    title: "oracle calls",
    of: ({ trace }) => trace.map(({ oracle_calls }) => oracle_calls),
  },
  time: {
    title: "seconds",
    of: ({ timing }) => timing?.trace_seconds?.split(" ").map(Number) ?? [],
  },
} satisfies Record<string, Measure>;

export type Against = keyof typeof MEASURES;

/** The violation of each run on one instance. There is none if no run has such a measure. */
export function curveChart(
  study: Study,
  rows: readonly StudyRow[],
  { against, looks }: { against: Against; looks: Looks },
): Chart | undefined {
  const [{ instance, tolerance }] = rows,
    methodOf = (row: StudyRow) => study.methods.get(row.method)!;
  // Only time compares a method that factors matrices with one that does not.
  const firstOrder = rows.filter((row) => methodOf(row).firstOrder),
    shown = against === "time" || (against === "iterations" && firstOrder.length === 0)
      ? rows
      : firstOrder;
  const values = shown.flatMap((row): Datum[] => {
    const places = MEASURES[against].of(row).filter((_, i) => row.trace[i]?.iteration > 0);
    const points = curveValues({ label: "", tolerance, curves: [curveOf(row, methodOf(row))] });
    return points.flatMap((point, i) => {
      const x = point.kind === "run"
        ? places[i]
        : against === "iterations"
        ? point.iteration as number
        : 0;
      return x > 0 ? { ...point, x } : [];
    });
  });
  const methods = methodsOf(values), { color, strokeDash } = channels(looks, methods);
  const left = rows.map(({ method }) => method).filter((method) => !methods.includes(method));
  const caption = [
    `The tolerance is ${tolerance.toExponential()}, and a run that falls below a tenth of it is drawn there.`,
    values.some(({ kind }) => kind === "bound") &&
    "A bound is what the method's theorem promises after each whole period.",
    left.length > 0 && `Left out, for want of a comparable measure: ${left.join(", ")}.`,
  ];
  return values.length === 0 ? undefined : {
    title: `Violation against ${against}: ${instance}`,
    caption: caption.filter(Boolean).join(" "),
    methods,
    spec: {
      data: { values },
      encoding: {
        x: logAxis("x", MEASURES[against].title),
        y: logAxis("violation", "violation"),
        color,
      },
      layer: [
        {
          transform: only("bound"),
          mark: { type: "line", interpolate: "step-after", strokeOpacity: 0.3 },
        },
        { transform: only("run"), mark: "line", encoding: { strokeDash } },
        {
          transform: [{ filter: "datum.restart" }],
          mark: { type: "circle", size: 26, opacity: 1 },
        },
      ],
    },
  };
}
