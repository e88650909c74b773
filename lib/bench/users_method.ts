// A suite's entry as methods: one for each point of its grid, whose mistakes name their place.
import type { Guarantee, Premises, Step } from "../methods/guarantee.ts";
import type { Claim, Context, Method } from "../methods/method.ts";
import { filledIn } from "../peers/command.ts";
import { externalSolver } from "../peers/external.ts";
import { iteratingProgram } from "../peers/iterating_program.ts";
import { refusingOthers, spellChecked } from "../solve/declared_constants.ts";
import { isGenerator } from "../solve/driver.ts";
import { NotKnown } from "../theory/facts.ts";
import { gridOf } from "./check_method.ts";
import { combinations } from "./combinations.ts";
import { refuseSlips } from "./misspelling.ts";
import { placedMessageOf } from "./place_of_error.ts";
import type { OwnMethod, UserMethod } from "./suite.ts";

type Parameters = NonNullable<Context["parameters"]>;

const CLAIM_KEYS = [
  "status",
  "x",
  "certificate",
  "dual",
  "dualMatrix",
  "slack",
  "ray",
  "reason",
  "iterations",
  "overhead",
];
const CANDIDATE_KEYS = ["x", "dual", "dualMatrix", "ray", "gap", "low"];

function placed<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof NotKnown ? error : new Error(placedMessageOf(error), { cause: error });
  }
}

/** The same steps. Anything else is passed on as it is, for the driver to refuse. */
function placedSteps<Steps extends Generator<unknown, Claim | void, never>>(
  begin: () => Steps,
): Steps {
  const steps = placed(begin);
  if (!isGenerator(steps)) return steps;
  let isFirst = true;
  const own: Pick<Generator, "next" | "return"> = {
    next(sent) {
      const next = placed(() => steps.next(sent as never));
      if (next.done) refuseSlips("its claim", next.value, CLAIM_KEYS);
      else if (isFirst && Object.hasOwn(Object(next.value), "x")) {
        refuseSlips("its iterate", next.value, CANDIDATE_KEYS);
      }
      isFirst = false;
      return next;
    },
    return: () => steps.return?.(),
  };
  return { ...own, [Symbol.iterator]: () => own } as Steps;
}

function guaranteeOf(
  entry: Pick<UserMethod, "guarantee">,
  parameters: Parameters,
): Method["guarantee"] {
  return entry.guarantee && ((premises: Premises): Guarantee | undefined => {
    // `problem` is copied only if it is read.
    const told = Object.create(premises, {
      constants: { value: spellChecked(premises.constants) },
      parameters: { value: parameters },
    });
    const given = placed(() => entry.guarantee!(told));
    if (typeof given?.bound !== "function") return given;
    return Object.assign(Object.create(given), given, {
      bound: (step: Step) => placed(() => given.bound(step)),
    });
  });
}

function methodOf(entry: OwnMethod, name: string, values: Parameters, here: string): Method {
  const parameters = refusingOthers("parameter", values, Object.keys(values), ["toJSON"]);
  if ("command" in entry) {
    const own = { name, command: filledIn(entry.command, values) };
    return "protocol" in entry
      ? iteratingProgram({ ...entry, ...own, guarantee: guaranteeOf(entry, parameters) }, here)
      : externalSolver({ ...entry, ...own }, here);
  }
  return {
    name,
    summary: entry.summary ?? "a method in TypeScript",
    origin: "user",
    formulation: entry.formulation ?? "smooth",
    seeksInterior: entry.seeksInterior,
    needs: (problem) =>
      placed(() => typeof entry.needs === "function" ? entry.needs(problem) : entry.needs) ?? [],
    declines: (problem) => placed(() => entry.declines?.(problem)),
    guarantee: guaranteeOf(entry, parameters),
    iterate: (context) =>
      placedSteps(() => (entry as UserMethod).iterate({ ...context, parameters })),
    onlyOptimizes: !("iterate" in entry),
    needsFeasibleStart: entry.needsFeasibleStart,
    optimize: entry.optimize &&
      ((context) => placedSteps(() => entry.optimize!({ ...context, parameters }))),
  };
}

/** A display name for one point of a grid. It gets the values that it does not mention. */
function displayName(
  text: unknown,
  values: Parameters,
  varied: Parameters,
  asText: (words: string) => string,
): string | undefined {
  if (typeof text !== "string" || text === "") return undefined;
  const others = Object.entries(varied).filter(([name]) => !text.includes(`{${name}}`));
  return [
    ...filledIn([text], values),
    ...others.map(([name, value]) => asText(`${name} = ${value}`)),
  ].join(", ");
}

/** Each is named after the parameters that have a list of values. `here` is the folder of the entry's file. */
export function usersMethods(entry: OwnMethod, here: string): Method[] {
  const grid = gridOf(entry) ?? {}, [, stem, twin] = /^(.*?)(-plain)?$/s.exec(entry.name)!;
  return (combinations(grid) as Parameters[]).map((values) => {
    const listed = Object.entries(values).filter(([name]) => Array.isArray(grid[name])),
      varied = Object.fromEntries(listed);
    const parts = listed.map(([name, value]) =>
      typeof value === "string" ? value : `${name}${value}`
    );
    return {
      ...methodOf(entry, [stem, ...parts].join("-") + (twin ?? ""), values, here),
      shown: {
        label: displayName(entry.label, values, varied, String),
        latex: displayName(
          entry.latex,
          values,
          varied,
          (words) => words.replace(/[_#$%&]/g, "\\$&"),
        ),
        grid: listed.length > 0 ? { name: entry.name, parameters: varied } : undefined,
      },
    };
  });
}
