import { constantFor, type Instance } from "../instances/family.ts";
import type { Method, Task } from "../methods/method.ts";
import { prepare, type Prepared } from "../oracles/prepared.ts";
import { InputError } from "../problem/input_error.ts";
import { type ConstantBracket, constantsIn } from "../constants/bracket.ts";
import type { GivenConstants } from "../solve/declared_constants.ts";
import { ownProblem } from "../solve/own_problem.ts";
import { Audit } from "../theory/audit.ts";
import { Facts } from "../theory/facts.ts";
import { hashProblem } from "./hash.ts";
import { checkedSolution } from "./known_answers.ts";
import type { Case } from "./plan.ts";
import { RUN_AS_DUAL, RunAsDual } from "./run_as_dual.ts";

/** A case whose instance is in memory, with the set-up that its methods share. */
export interface LoadedCase extends Case, Instance {
  readonly prepared: Prepared;
  /** What puts an outcome in a file's own terms, where `problem` is its dual. */
  readonly asDual?: RunAsDual;
  readonly hash: string;
  readonly solution?: Float64Array;
  /** What lmibench found of the constant, where it looked. `known` then follows from it. */
  readonly bracket?: ConstantBracket;
  /** The preconditioned problem, if the constant belongs to that. */
  readonly scaled?: Prepared;
}

export function loadCase(item: Case, task: Task = "feasibility"): LoadedCase {
  const given = item.load();
  // The dual has the file's optimum, but says nothing of its feasible points.
  const asDual = task === "optimize" ? RunAsDual.of(given) : undefined,
    problem = asDual ? given.problem : ownProblem(given);
  const { known, expected, optimum, noOptimum, note = asDual && RUN_AS_DUAL, certificate } = given;
  if (task === "optimize" && !problem.objective) {
    throw new InputError(
      `${item.name}: it has no objective to optimise; the suite optima has such instances`,
    );
  }
  const instance = { problem, known, expected, optimum, noOptimum, note, certificate };
  const hash = hashProblem(problem, task === "optimize" ? problem.objective : undefined);
  return {
    ...item,
    ...instance,
    prepared: prepare(problem),
    asDual,
    hash,
    solution: task === "optimize" ? checkedSolution(given, item.name) : undefined,
  };
}

/** The instance's constant for a method's formulation, times a factor. */
export function constantsFor(
  { known, bracket, problem }: LoadedCase,
  method: Method,
  factor: number,
): GivenConstants {
  const own = bracket
    ? constantsIn(bracket, problem)
    : known && { [known.name]: constantFor(known, method.formulation) };
  return Object.fromEntries(
    Object.entries(own ?? {}).map(([name, value]) => [name, value * factor]),
  );
}

/** Any constant above the true one is valid too, so a method told such a one is held to it. */
export function auditFor(
  method: Method,
  loaded: LoadedCase,
  task: Task,
  isScaled = false,
): Audit | undefined {
  const { known, problem, misjudge, solution, scaled: prepared = loaded.prepared } = loaded;
  if (!method.guarantee) return undefined;
  const given = constantsFor(loaded, method, 1);
  const told = method.needs?.(problem).some((name) => name in given);
  if (told && misjudge < 1) return undefined;
  const truth = {
    ...constantsFor(loaded, method, told ? misjudge : 1),
    ball: known?.ball,
    solution,
    isScaled,
    distance: (x: Float64Array) => loaded.distance?.(x, loaded),
  };
  return new Audit(new Facts(method, prepared, truth, task));
}
