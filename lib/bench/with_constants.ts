// What a method is told and held to, where lmibench has to work the constant out.
import type { Method } from "../methods/method.ts";
import { prepare, type Prepared } from "../oracles/prepared.ts";
import type { Problem } from "../problem/problem.ts";
import type { ConstantBracket } from "../constants/bracket.ts";
import { constantsNeeded } from "../solve/declared_constants.ts";
import { takesPreconditioner } from "../precondition/drive_scaled.ts";
import { Preconditioner } from "../precondition/preconditioner.ts";
import { whyRefused } from "../solve/refusal.ts";
import type { LoadedCase } from "./loaded_case.ts";
import type { Settings } from "./plan.ts";

export function isPreconditioned({ precondition }: Settings, method: Method): boolean {
  return precondition === true && takesPreconditioner(method);
}

export function usesConstant(method: Method, problem: Problem): boolean {
  return method.guarantee !== undefined || constantsNeeded(method, problem).length > 0;
}

/** One case, as each of its methods is to see it. What is worked out is shared by them, and billed to none. */
export class CaseConstants {
  #scaled?: Prepared;
  readonly #brackets = new Map<Problem, ConstantBracket>();

  constructor(
    readonly loaded: LoadedCase,
    readonly settings: Settings,
    readonly find: (problem: Problem, original?: Problem) => ConstantBracket,
  ) {}

  for(method: Method): LoadedCase {
    const { loaded, settings } = this, { problem, known } = loaded;
    const isScaled = isPreconditioned(settings, method);
    if (settings.task === "optimize" || !(isScaled || settings.constants)) return loaded;
    if (whyRefused(method, problem, false)) return loaded;
    if (!isScaled) {
      if (known?.name === "mu") return loaded;
      if (!known) return this.#bracketed(loaded, problem);
      // From a stated H follows the μ that the non-smooth methods need.
      return {
        ...loaded,
        bracket: { name: known.name, status: "bracketed", upper: known.constant },
      };
    }
    // All that the instance knows of distances is in its own variables.
    const bare = { ...loaded, known: undefined, distance: undefined };
    if (!settings.constants && !usesConstant(method, problem)) return bare;
    const scaled = this.#scaled ??= prepare(new Preconditioner(problem, false).problem);
    return this.#bracketed({ ...bare, scaled }, scaled.problem);
  }

  #bracketed(loaded: LoadedCase, problem: Problem): LoadedCase {
    if (!this.#brackets.has(problem)) {
      this.#brackets.set(problem, this.find(problem, loaded.scaled && loaded.problem));
    }
    const bracket = this.#brackets.get(problem)!, { name, upper, ball } = bracket;
    const known = upper === undefined ? undefined : { name, constant: upper, ball, exact: false };
    return { ...loaded, bracket, known };
  }
}
