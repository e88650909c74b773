// What makes a row `wrong` beyond the verifier: a claim against what is known of its instance.
import type { Instance } from "../instances/family.ts";
import { equal } from "../linalg/arrays.ts";
import { InputError } from "../problem/input_error.ts";
import { objectiveOf, senseSign } from "../problem/objective.ts";
import type { Outcome, Status } from "../solve/outcome.ts";
import { dimacsErrors } from "../verify/dimacs.ts";

/** What a solver's answer may miss by, in relative terms, and still serve as a known solution. */
export const SOLUTION_ERROR = 1e-5;

/** A unit in the last digit that an optimum was given with, up to 1% of it. */
function lastDigitOf(optimum: number): number {
  const [digits, exponent] = optimum.toExponential().split("e");
  const unit = Number(`1e${Number(exponent) - (digits.split(".")[1] ?? "").length}`);
  return Math.min(unit, Math.abs(optimum) / 100);
}

/**
 * An answer with errors of ε can be this far from the optimum, as a share of 1 + its size, with no
 * fault. Published optima come from runs to about 1e-6, so a tighter run is held no closer.
 */
function leeway(tolerance: number): number {
  return 5 * Math.sqrt(Math.max(tolerance, 1e-6));
}

/** The instance's solution. Distances to a point that is none would mislead, so such a one is refused. */
export function checkedSolution(
  { problem, solution, optimum }: Instance,
  name: string,
): Float64Array | undefined {
  if (!solution) return undefined;
  const x = Float64Array.from(solution),
    refuse = (cause: string): never => {
      throw new InputError(`${name}: its solution ${cause}`);
    };
  if (x.length !== problem.variables) refuse(`has ${x.length} entries, not ${problem.variables}`);
  const { errors: [, , miss, outside], objective } = dimacsErrors(problem, { x }),
    error = Math.max(miss!, outside!);
  if (!(error <= SOLUTION_ERROR)) {
    refuse(`is not feasible: its primal error is ${error.toExponential(1)}`);
  }
  if (
    optimum !== undefined &&
    !(Math.abs(objective - optimum) <=
      lastDigitOf(optimum) + SOLUTION_ERROR * (1 + Math.abs(optimum)))
  ) {
    refuse(`has the value ${Number(objective.toPrecision(8))}, but the optimum is ${optimum}`);
  }
  return x;
}

/** The one verdict that is right when optimising, if that is known and is not `optimal`. */
function withoutOptimum({ expected, noOptimum }: Instance): Instance["noOptimum"] {
  return expected === "infeasible" ? expected : noOptimum;
}

export function contradictsVerdict(status: Status | undefined, instance: Instance): boolean {
  const { expected, optimum } = instance, lack = withoutOptimum(instance);
  if (status === "infeasible") {
    return expected === "feasible" || optimum !== undefined || lack === "unbounded";
  }
  if (status === "unbounded") return lack === "infeasible" || optimum !== undefined;
  return status === "feasible" ? lack === "infeasible" : status === "optimal" && lack !== undefined;
}

/** A method that was stopped for its small errors has itself claimed nothing. */
function saidIn({ status, claimed }: Outcome): Status | undefined {
  return status === "optimal" ? claimed : claimed ?? status;
}

/**
 * A ray with no point says only that there is no optimum, and an infeasible problem can have one
 * too. CSDP gives its ray in the place of a point.
 */
function isBareRay({ status, claimed, x, ray }: Outcome): boolean {
  return claimed === "unbounded" && status === "iteration-limit" && ray !== undefined &&
    (!x || equal(x, ray));
}

export function againstVerdict(outcome: Outcome, instance: Instance): Outcome {
  const said = saidIn(outcome);
  if (isBareRay(outcome) ? instance.optimum !== undefined : contradictsVerdict(said, instance)) {
    return { ...outcome, status: "wrong", reason: `it answers ${said}, against the known verdict` };
  }
  // The errors are relative, so points far along a ray can make them small.
  if (outcome.status === "optimal" && withoutOptimum(instance)) {
    const reason = `its errors are small, but the problem is ${withoutOptimum(instance)}`;
    return { ...outcome, status: "iteration-limit", reason };
  }
  return outcome;
}

export function againstOptimum(outcome: Outcome, instance: Instance, tolerance: number): Outcome {
  const { status, dimacs } = outcome, { optimum } = instance, said = saidIn(outcome);
  if (optimum === undefined || !dimacs || (said !== "optimal" && status !== "optimal")) {
    return outcome;
  }
  const allowed = lastDigitOf(optimum) + leeway(tolerance) * (1 + Math.abs(optimum));
  if (Math.abs(dimacs.objective - optimum) <= allowed) return outcome;
  const reason = `its value ${
    Number(dimacs.objective.toPrecision(8))
  } is far from the known optimum ${optimum}`;
  // A point that is exactly feasible and better shows the known value to be at fault.
  const beats = senseSign(objectiveOf(instance.problem)) * (dimacs.objective - optimum) < 0 &&
    outcome.verification?.exact;
  return { ...outcome, status: said === "optimal" && !beats ? "wrong" : status, reason };
}
