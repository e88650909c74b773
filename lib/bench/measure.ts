import type { Instance } from "../instances/family.ts";
import { run } from "../methods/driver.ts";
import type { Method } from "../methods/method.ts";
import type { Outcome } from "../methods/outcome.ts";
import { Trace } from "../methods/trace.ts";
import { prepare, type Prepared } from "../problem/prepared.ts";
import { isLinearSystem, totalSize } from "../problem/problem.ts";
import { Audit, type Finding } from "../theory/audit.ts";
import { guaranteeFor } from "../theory/theorems.ts";
import { hashProblem } from "./hash.ts";
import type { Case, Plan } from "./plan.ts";
import type { Measurement, ResultRow } from "./rows.ts";

/** A case whose instance is in memory, with the set-up that its methods share. */
export interface LoadedCase extends Case, Instance {
  readonly prepared: Prepared;
  readonly hash: string;
}

export async function loadCase(item: Case): Promise<LoadedCase> {
  const instance = await item.load();
  return {
    ...item,
    ...instance,
    prepared: prepare(instance.problem),
    hash: hashProblem(instance.problem),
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

/** Runs one method on one instance, under the audit where a theorem covers the pair. */
export function measure(
  { suite, settings }: Pick<Plan, "suite" | "settings">,
  loaded: LoadedCase,
  method: Method,
): Measurement {
  const { known, problem, prepared, misjudge, parameters: { seed } } = loaded;
  const audit = auditFor(method, loaded, settings.tolerance), trace = new Trace();
  const ran = run(method, prepared, {
    ...settings,
    ...known && { [known.name]: known.constant * misjudge },
    observe(progress) {
      audit?.observe(progress);
      trace.observe(progress);
    },
  });
  const opposite = loaded.expected === "feasible" ? "infeasible" : "feasible";
  const outcome: Outcome = loaded.expected && ran.status === opposite
    ? { ...ran, status: "wrong", reason: `it answers ${opposite}, against the known verdict` }
    : ran;
  const key = { suite, instance: loaded.name, method: method.name };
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
      misjudge,
      strict: outcome.verification?.strict,
      instance_hash: loaded.hash,
      expected: loaded.expected,
      note: outcome.reason ?? loaded.note,
      ...auditColumns(outcome, outcome.x && audit?.finish(outcome.status === "feasible")),
    },
    timing: {
      ...key,
      setup_seconds: rounded(outcome.setupSeconds),
      solve_seconds: rounded(outcome.solveSeconds),
    },
    trace: trace.points().map(({ iteration, oracleCalls, phase, objective, violation }) => ({
      ...key,
      iteration,
      oracle_calls: oracleCalls,
      phase,
      objective: rounded(objective),
      violation: rounded(violation),
    })),
  };
}
