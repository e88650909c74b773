import type { Instance, Parameters } from "../instances/family.ts";
import { completeParameters, instanceName } from "../instances/parameters.ts";
import { FAMILIES } from "../instances/registry.ts";
import { DEFAULT_MAX_ITERATIONS } from "../methods/driver.ts";
import type { Method } from "../methods/method.ts";
import { METHODS } from "../methods/registry.ts";
import { findByName, InputError } from "../problem/input_error.ts";
import { DEFAULT_TOLERANCE } from "../problem/verify.ts";
import type { Suite, Sweep } from "./suite.ts";

export interface Settings {
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly timeLimit?: number;
}

/** One instance of a suite, not yet generated or read. */
export interface Case {
  readonly name: string;
  readonly family: string;
  readonly parameters: Parameters;
  readonly misjudge: number;
  load(): Instance;
}

/** A suite with every name looked up and every sweep written out. */
export interface Plan {
  readonly suite: string;
  readonly summary: string;
  readonly settings: Settings;
  readonly methods: readonly Method[];
  readonly cases: readonly Case[];
}

/** What the command line says, which goes before what a suite says. */
export interface Overrides extends Partial<Settings> {
  readonly methods?: readonly string[];
}

function combinations(axes: Omit<Sweep, "family">): Record<string, unknown>[] {
  return Object.entries(axes).reduce<Record<string, unknown>[]>(
    (partial, [name, values]) =>
      partial.flatMap((chosen) => [values].flat().map((value) => ({ ...chosen, [name]: value }))),
    [{}],
  );
}

function casesOf({ family: chosen, ...axes }: Sweep): Case[] {
  const family = typeof chosen === "string" ? findByName("family", chosen, FAMILIES) : chosen;
  return combinations(axes).map(({ misjudge = 1, ...given }) => {
    const parameters = completeParameters(family, given);
    return {
      name: instanceName(family, parameters) + (misjudge === 1 ? "" : `-misjudge${misjudge}`),
      family: family.name,
      parameters,
      misjudge: misjudge as number,
      load: () => family.generate(parameters),
    };
  });
}

/** A plan for the given cases, with the suite's methods and settings. */
export function planCases(
  suite: Omit<Suite, "instances">,
  cases: readonly Case[],
  overrides: Overrides = {},
): Plan {
  const names = overrides.methods ?? suite.methods ?? METHODS.map(({ name }) => name);
  return {
    suite: suite.name,
    summary: suite.summary ?? "",
    settings: {
      tolerance: overrides.tolerance ?? suite.tolerance ?? DEFAULT_TOLERANCE,
      maxIterations: overrides.maxIterations ?? suite.maxIterations ?? DEFAULT_MAX_ITERATIONS,
      timeLimit: overrides.timeLimit ?? suite.timeLimit,
    },
    methods: [...new Set(names)].map((name) => findByName("method", name, METHODS)),
    cases,
  };
}

export function planSuite(suite: Suite, overrides: Overrides = {}): Plan {
  const cases = suite.instances.flatMap((sweep, index) => {
    try {
      return casesOf(sweep);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`suite ${suite.name}, instances[${index}]: ${error.message}`);
    }
  });
  // Sweeps may cross at an instance, which then runs once.
  return planCases(suite, [...new Map(cases.map((item) => [item.name, item])).values()], overrides);
}
