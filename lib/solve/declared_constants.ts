import type { Constants, Method } from "../methods/method.ts";
import type { Prepared } from "../oracles/prepared.ts";
import { unknownChoice } from "../problem/input_error.ts";
import type { Problem } from "../problem/problem.ts";

/** The error-bound constants that a caller may know. */
export type GivenConstants = Partial<Pick<Constants, "mu" | "hoffman">>;

export const CONSTANT_NAMES = ["mu", "hoffman", "operatorNorm", "subgradientBound"] as const;

/** The same values, but any other name throws, where it would turn a run into NaN. `probes` are what the language itself looks for. */
export function refusingOthers<Values extends object>(
  what: string,
  values: Values,
  choices: readonly string[],
  probes: readonly string[],
): Values {
  return new Proxy(values, {
    get(own, name) {
      if (typeof name === "symbol" || name in own || probes.includes(name)) {
        return Reflect.get(own, name);
      }
      throw unknownChoice(what, name, choices);
    },
  });
}

export function spellChecked(constants: Constants): Constants {
  return refusingOthers("constant", constants, CONSTANT_NAMES, ["toJSON", "then"]);
}

/** The error-bound constants among those that the method reads. */
export function constantsNeeded(method: Method, problem: Problem): (keyof GivenConstants)[] {
  return (method.needs?.(problem) ?? []).filter((name) => name === "mu" || name === "hoffman");
}

/** The constants that the method declares, and the time that it took to compute them. */
export function declaredConstants(
  method: Method,
  prepared: Prepared,
  given: GivenConstants,
): { constants: Constants; seconds: number } {
  const declared = method.needs?.(prepared.problem) ?? [], constants = {};
  let total = 0;
  for (const name of CONSTANT_NAMES) {
    const refuse = (): never => {
      throw new Error(`${method.name} reads the constant ${name} without listing it in its needs`);
    };
    if (!declared.includes(name)) {
      Object.defineProperty(constants, name, { get: refuse });
      continue;
    }
    const { value, seconds } = name === "mu" || name === "hoffman"
      ? { value: given[name], seconds: 0 }
      : prepared[name]();
    Object.defineProperty(constants, name, { value, enumerable: true });
    total += seconds;
  }
  return { constants: spellChecked(constants as Constants), seconds: total };
}
