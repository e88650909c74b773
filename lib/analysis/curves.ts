// The traces of a study, by instance, packed small enough for a page.
import type { TracePoint } from "../bench/rows.ts";
import { ERRORS } from "../methods/guarantee.ts";
import { MOST_PHASES } from "../bench/trace.ts";
import { type Entrant, entrantsOf } from "./costs.ts";
import { ordersOfMerit, tunedName } from "./grids.ts";
import { testSetsOf } from "./ranking.ts";
import { problemKey, type Study, type StudyRow } from "./study.ts";

/** What a curve can show, the most telling first. `f` is the smooth objective. */
export const QUANTITIES = [
  "violation",
  "f",
  "dimacs_error",
  "primal_error",
  "dual_error",
  "gap",
  "distance",
] as const;
export const MEASURES = ["iterations", "calls", "time"] as const;

export type Quantity = typeof QUANTITIES[number];
export type Measure = typeof MEASURES[number];

/** A number for each point of a run, or null where it has none. */
type Series = (number | null)[];

export interface Curve {
  readonly method: string;
  /** For a setting of a grid: its name where it stands for all, or false if another does. */
  readonly tuned?: string | false;
  /** Only those in which it can be compared with the others. */
  readonly places: Partial<Record<Measure, number[]>>;
  readonly values: Partial<Record<Quantity, Series>>;
  /** The points that end a phase. */
  readonly restarts: number[];
  readonly isOnSystem?: boolean;
  readonly isPreconditioned?: boolean;
  readonly theorem?: {
    readonly of: Quantity;
    readonly isLinear: boolean;
    readonly isOnBest: boolean;
    readonly isViolated: boolean;
    readonly bounds?: Series;
    /** The paper's: the period, the bound at the start, and what each period multiplies it by. */
    readonly stairs?: [number, number, number];
  };
}

export interface InstanceCurves {
  readonly suite: string;
  readonly instance: string;
  readonly tolerance: number;
  readonly curves: Curve[];
}

function packed(values: readonly (number | undefined)[]): Series | undefined {
  const series = values.map((value) =>
    Number.isFinite(value) ? Number(value!.toPrecision(3)) : null
  );
  return series.some((value) => value !== null) ? series : undefined;
}

function theoremOf(
  row: StudyRow,
  { origin, formulation }: Entrant,
  steps: readonly TracePoint[],
): Curve["theorem"] {
  const { bound_of = "", claimed_rate, period, bound, tolerance } = row;
  const about = {
    isLinear: claimed_rate !== undefined,
    isOnBest: bound_of.startsWith("best"),
    isViolated: row.bound_check === "violated",
  };
  if (origin === "paper" && period && bound) {
    // A period halves f, and a smooth f is a squared violation. The last period ends at the tolerance.
    const factor = formulation === "smooth" ? Math.SQRT1_2 : 0.5,
      first = Number((tolerance / factor ** (bound / period)).toPrecision(4));
    return { ...about, of: "violation", stairs: [period, first, factor] };
  }
  const bounds = packed(steps.map((step) => step.bound));
  const of = ERRORS.find((name) => bound_of.endsWith(name)) ??
    (formulation === "smooth" ? "f" : "violation");
  return bounds && { ...about, of, bounds };
}

/** The runs on one instance. */
function curvesOf(rows: readonly StudyRow[], entrantOf: (row: StudyRow) => Entrant): Curve[] {
  const hasFirstOrder = rows.some((row) => entrantOf(row).hasIterations);
  const runs = rows.map((row) => {
    const steps = row.trace.filter(({ iteration }) => iteration > 0), entrant = entrantOf(row);
    return { row, steps, entrant, theorem: theoremOf(row, entrant, steps) };
  });
  const showsF = runs.some(({ theorem }) => theorem?.of === "f");
  return runs.map(({ row, steps, entrant, theorem }) => {
    const column = (name: keyof TracePoint): Series | undefined =>
      packed(steps.map((step) => step[name]));
    const optimizes = row.task === "optimize";
    return {
      method: row.method,
      places: {
        // Iterations that factor a matrix compare only with each other.
        iterations: entrant.hasIterations || !hasFirstOrder
          ? steps.map(({ iteration }) => iteration)
          : undefined,
        calls: entrant.hasCalls ? steps.map(({ oracle_calls }) => oracle_calls) : undefined,
        time: row.timing?.trace_seconds?.split(" ").slice(-steps.length).map(Number),
      },
      values: optimizes ? Object.fromEntries(ERRORS.map((name) => [name, column(name)])) : {
        violation: column("violation"),
        f: showsF && entrant.formulation === "smooth" ? column("objective") : undefined,
      },
      // An optimiser's trace does not have the ends of its phases.
      restarts: optimizes
        ? []
        : steps.flatMap(({ phase }, i) =>
          steps[i + 1]?.phase > phase && phase <= MOST_PHASES ? i : []
        ),
      isOnSystem: entrant.countsOn === "system" || undefined,
      isPreconditioned: row.preconditioned || undefined,
      theorem,
    };
  });
}

/** Before version 3, a trace has none of an optimiser's errors. */
function hasCurve({ tightest, task, trace }: StudyRow): boolean {
  return tightest &&
    trace.some((point) =>
      point.iteration > 0 && (task === "feasibility" || point.primal_error !== undefined)
    );
}

/** For each instance, the settings of each grid in order of merit, in the ranking that has the instance. */
function settingsByInstance(study: Study): Map<string, string[][]> {
  return new Map(
    testSetsOf(study).flatMap((testSet) => {
      const orders = ordersOfMerit(testSet);
      return testSet.instances.map(([row]) => [problemKey(row), orders]);
    }),
  );
}

export function instanceCurves(study: Study): InstanceCurves[] {
  const entrantOf = entrantsOf(study), orders = settingsByInstance(study);
  return Array.from(Map.groupBy(study.rows.filter(hasCurve), problemKey), ([key, rows]) => {
    const tuned = ({ method, theorem }: Curve): Curve["tuned"] => {
      const order = orders.get(key)?.find((names) => names.includes(method));
      if (!order || study.methods.get(method)!.isPicked) return undefined;
      // A violation is never left out.
      return method === order[0] ? tunedName(method) : theorem?.isViolated ? undefined : false;
    };
    const [{ suite, instance, tolerance }] = rows;
    const curves = curvesOf(rows, entrantOf).map((curve) => ({ ...curve, tuned: tuned(curve) }));
    return { suite, instance, tolerance, curves };
  });
}

/** What some run on an instance can show, with first the subject of a violated theorem, and then of any of the author's. */
export function quantitiesOf({ curves }: InstanceCurves): Quantity[] {
  const weight = (quantity: Quantity): number =>
    Math.max(
      ...curves.map(({ theorem }) =>
        theorem?.bounds && theorem.of === quantity ? 1 + Number(theorem.isViolated) : 0
      ),
    );
  return QUANTITIES.filter((quantity) => curves.some(({ values }) => values[quantity])).sort((
    a,
    b,
  ) => weight(b) - weight(a));
}
