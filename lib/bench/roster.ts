import type { Method } from "../methods/method.ts";
import { PLAIN_LEVEL_METHODS } from "../methods/paper/bundle_level.ts";
import { METHODS } from "../methods/registry.ts";
import { externalSolver } from "../peers/external.ts";
import { PEERS } from "../peers/registry.ts";
import { InputError, unknownChoice } from "../problem/input_error.ts";
import type { Suite } from "./suite.ts";

/** In a list of methods, this word stands for whichever peers are installed. */
export const ALL_PEERS = "peers";

/** The level methods without their restarts are there for the `accuracy` suite, and run only by name. */
const TWINS = PLAIN_LEVEL_METHODS.map(({ name }) => name);

/** Names that suites could give their own methods before built-in ones had them, and still can. */
const NOT_RESERVED = ["interior-point", "auto", "low-rank", "admm", "pdhg", ...TWINS];

/** `auto` would mostly repeat the rows of the method that it chooses, and `low-rank` is for far larger problems. */
export const USUAL: readonly string[] = METHODS.map(({ name }) => name).filter((name) =>
  name !== "auto" && name !== "low-rank" && !TWINS.includes(name)
);

export interface Roster {
  readonly methods: readonly Method[];
  /** The peers that were not asked for by name, and may be missing. */
  readonly optional: readonly Method[];
}

type Entry = NonNullable<Suite["methods"]>[number];

function usersMethod(entry: Exclude<Entry, string>, here: string): Method {
  if ("command" in entry) return externalSolver(entry, here);
  return {
    name: entry.name,
    summary: entry.summary ?? "a user's method",
    origin: "user",
    formulation: entry.formulation ?? "smooth",
    seeksInterior: entry.seeksInterior,
    needs: (problem) => entry.needs?.(problem) ?? [],
    declines: (problem) => entry.declines?.(problem),
    guarantee: entry.guarantee && ((premises) => entry.guarantee!(premises)),
    iterate: (context) => entry.iterate(context),
    needsFeasibleStart: entry.needsFeasibleStart,
    optimize: entry.optimize && ((context) => entry.optimize!(context)),
  };
}

/** A suite's methods, or those that the command line names among them and the built-in ones. */
export function chooseMethods(
  listed: Suite["methods"],
  asked: readonly string[] | undefined,
  here: string,
): Roster {
  const known = new Map(
    [...METHODS, ...PEERS].map((method): [string, Method] => [method.name, method]),
  );
  for (const entry of listed ?? []) {
    if (typeof entry === "string") continue;
    if ((known.has(entry.name) && !NOT_RESERVED.includes(entry.name)) || entry.name === ALL_PEERS) {
      throw new InputError(`the method name ${JSON.stringify(entry.name)} is taken`);
    }
    known.set(entry.name, usersMethod(entry, here));
  }
  const names = asked ??
    (listed ?? USUAL).map((entry) => typeof entry === "string" ? entry : entry.name);
  const optional = names.includes(ALL_PEERS)
    ? PEERS.filter(({ name }) => !names.includes(name))
    : [];
  const named = [...new Set(names)].filter((name) => name !== ALL_PEERS).map((name) => {
    const method = known.get(name);
    if (method) return method;
    throw unknownChoice("method", name, [...known.keys(), ALL_PEERS]);
  });
  return { methods: [...named, ...optional], optional };
}
