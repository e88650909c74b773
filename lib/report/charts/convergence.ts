import { problemKey, type Study, type StudyMethod, type StudyRow } from "../../analysis/study.ts";
import { MOST_PHASES } from "../../solve/trace.ts";
import { channels, type Chart, type Datum, logAxis, only, round, tooltip } from "./chart.ts";
import type { Looks } from "./looks.ts";

/** The page holds the traces of as many instances as fit in this many points. */
const MOST_POINTS = 60_000;

/** One run, packed small. An iteration is negative where a restart follows it. */
interface Curve {
  readonly method: string;
  readonly iterations: number[];
  readonly violations: number[];
  /** The period, the bound on the violation at the start, and what each period multiplies it by. */
  readonly promise?: [number, number, number];
}

export interface InstanceCurves {
  readonly label: string;
  readonly tolerance: number;
  readonly curves: Curve[];
}

/** The chart's records for one instance. The browser runs this too, so it must use nothing outside it. */
export function curveValues({ tolerance, curves }: InstanceCurves): Datum[] {
  const floor = tolerance / 10;
  return curves.flatMap(({ method, iterations, violations, promise }) => {
    const values: Datum[] = iterations.map((iteration, i) => ({
      method,
      kind: "run",
      iteration: Math.abs(iteration),
      violation: Math.max(violations[i], floor),
      restart: iteration < 0,
    }));
    for (
      let k = 0, bound = promise?.[1] ?? 0;
      promise && bound > 0.9 * tolerance && k < 200;
      k++, bound *= promise[2]
    ) {
      values.push({
        method,
        kind: "bound",
        iteration: Math.max(1, k * promise[0]),
        violation: bound,
      });
    }
    return values;
  });
}

export function curveOf(
  { method, trace, period, bound, tolerance }: StudyRow,
  { origin, formulation }: StudyMethod,
): Curve {
  const steps = trace.filter(({ iteration }) => iteration > 0);
  // A period of the paper's halves f, and a smooth f is a squared violation. The last period ends at the tolerance.
  const factor = formulation === "smooth" ? Math.SQRT1_2 : 0.5;
  return {
    method,
    iterations: steps.map(({ iteration, phase }, i) =>
      steps[i + 1]?.phase > phase && phase <= MOST_PHASES ? -iteration : iteration
    ),
    violations: steps.map(({ violation }) => Number(violation.toPrecision(2))),
    promise: origin === "paper" && period && bound
      ? [period, round(tolerance / factor ** (bound / period)), factor]
      : undefined,
  };
}

export interface Convergence {
  readonly chart: Chart;
  readonly instances: InstanceCurves[];
  /** The instance that the chart starts with. */
  readonly first: number;
}

export function convergenceOf({ rows, methods }: Study, looks: Looks): Convergence | undefined {
  const traced = rows.filter((row) => row.task === "feasibility" && row.trace.length > 1),
    firstOrder = traced.filter((row) => methods.get(row.method)!.firstOrder);
  const shown = firstOrder.length > 0 ? firstOrder : traced,
    all = [...Map.groupBy(shown, problemKey).values()];
  if (all.length === 0) return undefined;
  const stride = Math.ceil(shown.reduce((sum, row) => sum + row.trace.length, 0) / MOST_POINTS);
  const instances = all.filter((_, i) => i % stride === 0).map((own) => ({
    label: `${own[0].suite}: ${own[0].instance}`,
    tolerance: own[0].tolerance,
    curves: own.map((row) => curveOf(row, methods.get(row.method)!)),
  }));
  // It starts with an instance that has the most theorems to show, and then the most solved runs.
  const scores = instances.map(({ curves, tolerance }) =>
    curves.reduce(
      (sum, { promise, violations }) =>
        sum + (promise ? 100 : 0) + Number(violations.at(-1)! <= tolerance),
      0,
    )
  );
  const first = scores.indexOf(scores.reduce((a, b) => Math.max(a, b)));
  const names = [...new Set(shown.map((row) => row.method))],
    { color, strokeDash } = channels(looks, names);
  const caption = [
    "Each line is a run, and each dot a restart. A run that falls below a tenth of the tolerance is drawn there.",
    instances[first].curves.some(({ promise }) => promise) &&
    "The pale staircase of the same colour is what its theorem promises after each whole period.",
    firstOrder.length > 0
      ? "The level methods make two oracle calls an iteration."
      : "These iterations include factorisations.",
    shown.length < traced.length &&
    "Methods that factor matrices are left out, since their iterations are not comparable.",
    stride > 1 && `The list holds one instance in ${stride}; traces.csv has them all.`,
  ];
  const spec = {
    data: { values: curveValues(instances[first]) },
    encoding: { x: logAxis("iteration", "iteration"), y: logAxis("violation", "violation"), color },
    layer: [
      {
        transform: only("bound"),
        mark: { type: "line", interpolate: "step-after", strokeWidth: 4, strokeOpacity: 0.28 },
      },
      { transform: only("run"), mark: "line", encoding: { strokeDash } },
      {
        transform: only("run"),
        mark: { type: "circle", size: 26 },
        encoding: {
          opacity: { condition: { test: "datum.restart", value: 1 }, value: 0 },
          tooltip: tooltip({ iteration: "iteration", violation: "violation" }),
        },
      },
    ],
  };
  return {
    chart: {
      title: "Convergence",
      caption: caption.filter(Boolean).join(" "),
      methods: names,
      spec,
    },
    instances,
    first,
  };
}
