import type { Instance } from "../instances/family.ts";
import type { Method } from "../methods/method.ts";
import { prepare, type Prepared } from "../oracles/prepared.ts";
import { isLinearSystem, totalSize } from "../problem/problem.ts";
import { run } from "../solve/driver.ts";
import { isVerdict, type Outcome } from "../solve/outcome.ts";
import type { Progress } from "../solve/progress.ts";
import { Trace } from "../solve/trace.ts";
import { Audit, type Finding } from "../theory/audit.ts";
import { guaranteeFor } from "../theory/theorems.ts";
import { hashProblem } from "./hash.ts";
import { median } from "./median.ts";
import type { Case, Plan } from "./plan.ts";
import { type Measurement, type ResultRow, RUN_FORMAT } from "./rows.ts";

/** A case whose instance is in memory, with the set-up that its methods share. */
export interface LoadedCase extends Case, Instance {
  readonly prepared: Prepared;
  readonly hash: string;
}

export function loadCase(item: Case): LoadedCase {
  const instance = item.load();
  const { problem, known, expected, note } = instance;
  return {
    ...item,
    problem,
    known,
    expected,
    note,
    prepared: prepare(problem),
    hash: hashProblem(problem),
  };
}

const rounded = (value: number): number => Number(value.toPrecision(6));

/** Any constant above the true one is valid too, so a method told such a one is held to it. */
function auditFor(method: Method, loaded: LoadedCase, tolerance: number): Audit | undefined {
  const { known, problem, prepared, misjudge } = loaded;
  if (known?.name !== (isLinearSystem(problem) ? "hoffman" : "mu")) return undefined;
  const told = method.needs?.(problem).includes(known.name);
  if (told && misjudge < 1) return undefined;
  const guarantee = guaranteeFor(method.name, prepared, known.constant * (told ? misjudge : 1));
  return guarantee && new Audit(guarantee, known, tolerance);
}

function auditColumns(outcome: Outcome, finding?: Finding): Partial<ResultRow> {
  if (!finding) return {};
  const { theorem, period, bound, stepBoundUsed, checks, violations, leftBall } = finding;
  if (violations === 0 && (leftBall || checks === 0)) {
    const why = leftBall
      ? "a phase began outside the ball where μ holds"
      : "it ended before any check";
    return { checks, note: outcome.reason ?? why };
  }
  return {
    bound,
    bound_check: violations > 0 ? "violated" : "holds",
    bound_used: bound > 0 ? rounded(outcome.iterations / bound) : undefined,
    step_bound_used: stepBoundUsed && rounded(stepBoundUsed),
    checks,
    violations,
    theorem,
    period,
    note: finding.firstViolation ?? outcome.reason,
  };
}

/** The row of an outcome, before any audit. */
export function measurementOf(
  suite: string,
  loaded: LoadedCase,
  method: Method,
  outcome: Outcome,
): Measurement {
  const { known, problem, prepared, parameters: { seed } } = loaded;
  const key = { suite, instance: loaded.name, method: method.name },
    seconds = rounded(outcome.solveSeconds);
  return {
    result: {
      ...key,
      family: loaded.family,
      size: totalSize(problem),
      variables: problem.variables,
      condition: known && rounded(known.constant * prepared.operatorNorm().value),
      seed: typeof seed === "number" ? seed : undefined,
      status: outcome.status,
      iterations: outcome.iterations,
      oracle_calls: outcome.oracleCalls,
      phases: outcome.phases,
      violation: outcome.verification?.violation,
      bound_check: "no-theorem",
      checks: 0,
      violations: 0,
      constant: known?.constant,
      misjudge: loaded.misjudge,
      strict: outcome.verification?.strict,
      expected: loaded.expected,
      instance_hash: loaded.hash,
      note: outcome.reason ?? loaded.note,
      format_version: RUN_FORMAT,
    },
    timing: {
      ...key,
      setup_seconds: rounded(outcome.setupSeconds),
      solve_seconds: seconds,
      solve_seconds_min: seconds,
      solve_seconds_max: seconds,
      repeats: 1,
    },
    trace: [],
  };
}

function againstVerdict(outcome: Outcome, expected: Instance["expected"]): Outcome {
  if (!expected || outcome.status !== (expected === "feasible" ? "infeasible" : "feasible")) {
    return outcome;
  }
  return {
    ...outcome,
    status: "wrong",
    reason: `it answers ${outcome.status}, against the known verdict`,
  };
}

/**
 * Runs one method on one instance, under the audit where a theorem covers the pair. A run that
 * reaches a verdict is done `repeats` times in all, for its time alone.
 */
export function measure(
  { suite, settings }: Pick<Plan, "suite" | "settings">,
  loaded: LoadedCase,
  method: Method,
  { repeats = 1, runner = run } = {},
): Measurement {
  const { known, prepared, misjudge, expected } = loaded;
  const audit = auditFor(method, loaded, settings.tolerance), trace = new Trace();
  const options = { ...settings, ...known && { [known.name]: known.constant * misjudge } };
  const observe = (progress: Progress): void => {
    audit?.observe(progress);
    trace.observe(progress);
  };
  const outcome = againstVerdict(runner(method, prepared, { ...options, observe }), expected);
  const seconds = [outcome.solveSeconds];
  while (seconds.length < repeats && isVerdict(outcome.status)) {
    seconds.push(runner(method, prepared, options).solveSeconds);
  }
  const { result, timing } = measurementOf(suite, loaded, method, outcome);
  return {
    result: {
      ...result,
      ...auditColumns(outcome, outcome.x && audit?.finish(outcome.status === "feasible")),
    },
    timing: {
      ...timing,
      solve_seconds: rounded(median(seconds)),
      solve_seconds_min: rounded(Math.min(...seconds)),
      solve_seconds_max: rounded(Math.max(...seconds)),
      repeats: seconds.length,
    },
    trace: trace.points().map(({ iteration, oracleCalls, phase, objective, violation }) => ({
      iteration,
      oracle_calls: oracleCalls,
      phase,
      objective: Number(objective.toPrecision(4)),
      violation: Number(violation.toPrecision(4)),
    })),
  };
}
