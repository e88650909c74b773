import type { Family, Instance, Parameters } from "../instances/family.ts";
import { completeParameters, instanceName } from "../instances/parameters.ts";
import { FAMILIES } from "../instances/registry.ts";
import type { Method, Task } from "../methods/method.ts";
import { isPeer } from "../peers/peer.ts";
import { checkProblem } from "../problem/check_problem.ts";
import { findByName, InputError } from "../problem/input_error.ts";
import { DEFAULT_MAX_ITERATIONS } from "../solve/driver.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { combinations } from "./combinations.ts";
import { placedMessageOf } from "./place_of_error.ts";
import { chooseMethods, type Listed, type Roster, USUAL } from "./roster.ts";
import type { Suite, Sweep } from "./suite.ts";

export interface Settings {
  readonly task: Task;
  /** From the loosest to the tightest. */
  readonly tolerances: readonly number[];
  readonly maxIterations: number;
  readonly timeLimit?: number;
  /** Whether a method pays for its own steps, or for the stopping tests and the verifier too, as peers do. */
  readonly billing: "own" | "all";
  /** Whether constants are worked out where an instance lacks them, and whether first-order methods are preconditioned. */
  readonly constants?: boolean;
  readonly precondition?: boolean;
  /** Absent for the portable ones. */
  readonly kernels?: "native";
}

/** One instance of a suite, not yet generated or read. */
export interface Case {
  readonly name: string;
  readonly family: string;
  readonly parameters: Parameters;
  readonly misjudge: number;
  /** The file that it is read from, if any. */
  readonly path?: string;
  /** The `optima.csv` beside that file, if there is one and it is read. */
  readonly optimaPath?: string;
  /** The file with its known solution, if there is one and it is read. */
  readonly solutionPath?: string;
  /** Where the problem file is published, if it is one of a public collection's. */
  readonly origin?: { readonly collection: string; readonly url: string };
  readonly hasUsersDistance?: boolean;
  load(): Instance;
  distance?(x: Float64Array, instance: Instance): number | undefined;
}

/** A suite with every name looked up and every sweep written out. */
export interface Plan extends Roster {
  readonly suite: string;
  readonly summary: string;
  readonly settings: Settings;
  readonly cases: readonly Case[];
}

/** What the command line says, which goes before what a suite says. */
export interface Overrides extends Partial<Omit<Settings, "billing">> {
  readonly methods?: readonly string[];
  /** Methods from other files, which join the suite's own. */
  readonly borrowed?: readonly Listed[];
}

/** Whether a row's numbers rest on code that no hash can cover. An instance itself is known by its content. */
export function hasUsersCode(item: Case, method: Method): boolean {
  return method.origin === "user" || item.hasUsersDistance === true;
}

function usersInstance(family: Family, parameters: Parameters): Instance {
  try {
    const instance = family.generate(parameters);
    checkProblem(instance?.problem);
    return instance;
  } catch (error) {
    throw new InputError(
      `family ${family.name}, ${instanceName(family, parameters)}: ${placedMessageOf(error)}`,
    );
  }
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
      hasUsersDistance: typeof chosen !== "string" && family.distance !== undefined,
      load: () =>
        typeof chosen === "string"
          ? family.generate(parameters)
          : usersInstance(family, parameters),
      distance: (x, instance) => family.distance?.(x, instance, parameters),
    };
  });
}

/** A plan for the given cases, with the suite's methods and settings. `here` is the suite's folder. */
export function planCases(
  suite: Suite,
  cases: readonly Case[],
  overrides: Overrides = {},
  here = ".",
): Plan {
  const task = overrides.task ?? suite.task ?? "feasibility",
    roster = chooseMethods(
      [{ methods: suite.methods ?? USUAL, here }, ...overrides.borrowed ?? []],
      overrides.methods,
    );
  const tolerances = overrides.tolerances ?? [suite.tolerance ?? DEFAULT_TOLERANCE].flat();
  return {
    suite: suite.name,
    summary: suite.summary ?? "",
    settings: {
      task,
      tolerances: [...new Set(tolerances)].sort((a, b) => b - a),
      maxIterations: overrides.maxIterations ?? suite.maxIterations ?? DEFAULT_MAX_ITERATIONS,
      timeLimit: overrides.timeLimit ?? suite.timeLimit,
      billing: task === "optimize" || roster.methods.some(isPeer) ? "all" : "own",
      ...(overrides.constants || suite.constants) && task === "feasibility" && { constants: true },
      ...(overrides.precondition || suite.precondition) && { precondition: true },
      ...overrides.kernels && { kernels: overrides.kernels },
    },
    ...roster,
    cases,
  };
}

export function planSuite(suite: Suite, overrides: Overrides = {}, here = "."): Plan {
  const cases = (suite.instances ?? []).flatMap((sweep, index) => {
    try {
      return casesOf(sweep);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`suite ${suite.name}, instances[${index}]: ${error.message}`);
    }
  });
  // Sweeps may cross at an instance, which then runs once.
  return planCases(
    suite,
    [...new Map(cases.map((item) => [item.name, item])).values()],
    overrides,
    here,
  );
}
