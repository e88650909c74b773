// An outcome, written as the rows of the stored tables.
import { constantFor } from "../instances/family.ts";
import { ERRORS } from "../methods/guarantee.ts";
import type { Method } from "../methods/method.ts";
import { totalSize } from "../problem/problem.ts";
import { CUT_SHORT, type Outcome } from "../solve/outcome.ts";
import type { TracePoint } from "./trace.ts";
import type { Finding } from "../theory/audit.ts";
import type { Dimacs } from "../verify/dimacs.ts";
import type { LoadedCase } from "./loaded_case.ts";
import { median } from "../linalg/median.ts";
import type { Plan } from "./plan.ts";
import {
  type Measurement,
  type ResultRow,
  type RowKey,
  RUN_FORMAT,
  type TimingRow,
} from "./rows.ts";
import { isPreconditioned, usesConstant } from "./with_constants.ts";

/** One method on one instance of a plan. */
export interface Job extends Pick<Plan, "suite" | "settings"> {
  readonly loaded: LoadedCase;
  readonly method: Method;
}

const rounded = (value: number): number => Number(value.toPrecision(6));

/** `reason` is the run's own note. */
export function auditColumns(
  { iterations, reason }: Pick<Outcome, "iterations" | "reason">,
  finding: Finding,
  method: Method,
): Partial<ResultRow> {
  const {
    verdict,
    theorem,
    period,
    bound,
    stepBoundUsed,
    checks,
    violations,
    note,
    fault,
    of,
    rates,
  } = finding;
  // That the paper's theorems do not cover most instances goes without saying.
  const isUsers = method.origin === "user", unchecked = isUsers ? finding.unchecked : undefined;
  if (fault) return { status: "error", note: fault, unchecked };
  if (!theorem) return { unchecked, ...isUsers && note && { note: reason ?? note } };
  const claim = {
    bound_of: of === "f" ? undefined : of,
    bound_by_phase: finding.isByPhase || undefined,
    claimed_rate: rates?.claimed,
    fitted_rate: rates?.fitted,
    unchecked,
  };
  if (verdict === "no-theorem") {
    const own = { checks, period, bound, theorem: checks > 0 || bound ? theorem : undefined };
    return { ...claim, ...own, note: reason ?? note };
  }
  return {
    ...claim,
    bound,
    bound_check: verdict,
    bound_used: bound ? rounded(iterations / bound) : undefined,
    step_bound_used: stepBoundUsed && rounded(stepBoundUsed),
    checks,
    violations,
    theorem,
    period,
    note: note ?? reason,
  };
}

/** The times of a row, from those of its repeated runs. */
export function timesOf(
  runs: readonly Pick<Outcome, "solveSeconds" | "clock">[],
): Omit<TimingRow, keyof RowKey | "setup_seconds"> {
  const seconds = runs.map(({ solveSeconds }) => solveSeconds);
  const middle = (part: "processSeconds" | "resolution"): number | undefined => {
    const values = runs.flatMap(({ clock }) => clock?.[part] ?? []);
    return values.length > 0 ? rounded(median(values)) : undefined;
  };
  return {
    solve_seconds: rounded(median(seconds)),
    solve_seconds_min: rounded(Math.min(...seconds)),
    solve_seconds_max: rounded(Math.max(...seconds)),
    repeats: seconds.length,
    process_seconds: middle("processSeconds"),
    resolution_seconds: middle("resolution"),
    own_clock: runs[0].clock?.isOwn || undefined,
  };
}

function dimacsColumns({ errors, worst, objective, dualValue }: Dimacs): Partial<ResultRow> {
  const finite = (value?: number): number | undefined => Number.isFinite(value) ? value : undefined;
  return {
    objective_value: finite(objective),
    dual_value: finite(dualValue),
    dimacs_error: worst,
    ...Object.fromEntries(errors.map((error, i) => [`dimacs_${i + 1}`, error && rounded(error)])),
  };
}

/** The trace's times go with the timings, since traces.csv is the same from run to run. */
export function withTrace(row: Measurement, points: readonly TracePoint[]): Measurement {
  const times = points.map(({ seconds }) => Number(seconds.toPrecision(3)));
  // What is not a number could not be read back.
  const brief = (value: number): number =>
    Number.isNaN(value) ? Infinity : Number(value.toPrecision(4));
  return {
    ...row,
    timing: { ...row.timing, trace_seconds: points.length > 1 ? times.join(" ") : undefined },
    trace: points.map((
      { iteration, oracleCalls, phase, objective, violation, errors = {}, bound },
    ) => ({
      iteration,
      oracle_calls: oracleCalls,
      phase,
      objective: brief(objective),
      violation: brief(violation),
      ...Number.isFinite(errors.objective_value) &&
        { objective_value: Number(errors.objective_value!.toPrecision(12)) },
      ...Object.fromEntries(
        ERRORS.flatMap((name) => errors[name] === undefined ? [] : [[name, brief(errors[name])]]),
      ),
      ...Number.isFinite(bound) && { bound: brief(bound!) },
    })),
  };
}

/** Why a method that could have used a constant has none, or a looser one than need be. */
function remarkOn({ bracket, problem, scaled }: LoadedCase, method: Method): string | undefined {
  if (!bracket || !usesConstant(method, problem)) return undefined;
  if (bracket.isCutShort) return `the search for its constant was ${CUT_SHORT}`;
  return bracket.reason &&
    `the ${scaled ? "preconditioned " : ""}instance has no known constant, as ${bracket.reason}`;
}

export function measurementOf(
  { suite, settings, loaded, method }: Job,
  tolerance: number,
  outcome: Outcome,
  finding?: Finding,
): Measurement {
  const { known, bracket, problem, scaled: prepared = loaded.prepared } = loaded;
  const { seed } = loaded.parameters, { task } = settings;
  const key = { suite, instance: loaded.name, method: method.name, task, tolerance };
  const constant = known && task === "feasibility"
    ? constantFor(known, method.formulation)
    : undefined;
  const row: Measurement = {
    result: {
      ...key,
      family: loaded.family,
      size: totalSize(problem),
      variables: problem.variables,
      condition: constant && rounded(constant * prepared.operatorNorm().value),
      seed: typeof seed === "number" ? seed : undefined,
      status: outcome.status,
      iterations: outcome.isUncounted ? undefined : outcome.iterations,
      oracle_calls: outcome.oracleCalls,
      phases: outcome.phases,
      violation: outcome.verification?.violation,
      bound_check: "no-theorem",
      checks: 0,
      violations: 0,
      constant,
      misjudge: loaded.misjudge,
      strict: outcome.verification?.strict,
      expected: loaded.expected,
      instance_hash: loaded.hash,
      note: outcome.reason ?? loaded.note,
      constant_lower: bracket?.lower,
      constant_scope: bracket?.scope,
      preconditioned: isPreconditioned(settings, method) || undefined,
      too_large: outcome.status === "not-applicable" ? outcome.lacks === "memory" : undefined,
      kernels: settings.kernels,
      format_version: RUN_FORMAT,
      optimum: task === "optimize" ? loaded.optimum : undefined,
      ...outcome.dimacs && dimacsColumns(outcome.dimacs),
      ...finding && auditColumns(outcome, finding, method),
    },
    timing: {
      ...key,
      setup_seconds: rounded(outcome.setupSeconds),
      ...timesOf([outcome]),
    },
    trace: [],
    versions: outcome.versions,
  };
  const remark = remarkOn(loaded, method);
  const note = [row.result.note, remark].filter(Boolean).join("; ");
  return remark ? { ...row, result: { ...row.result, note } } : row;
}
