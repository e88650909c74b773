import type { Method } from "../methods/method.ts";
import { PLAIN_LEVEL_METHODS } from "../methods/paper/bundle_level.ts";
import { METHODS } from "../methods/registry.ts";
import { PEERS } from "../peers/registry.ts";
import { InputError } from "../problem/input_error.ts";
import { isPattern, namesMatching } from "./name_pattern.ts";
import type { Suite } from "./suite.ts";
import { usersMethods } from "./users_method.ts";

/** In a list of methods, this word stands for whichever peers are installed. */
export const ALL_PEERS = "peers";

/** The level methods without their restarts are there for the `accuracy` suite, and run only by name. */
const TWINS = PLAIN_LEVEL_METHODS.map(({ name }) => name);

/** Names that suites could give their own methods before built-in ones had them, and still can. */
const NOT_RESERVED = ["interior-point", "auto", "low-rank", "admm", "pdhg", "clarabel", ...TWINS];

/** `auto` would mostly repeat the rows of the method that it chooses, and `low-rank` is for far larger problems. */
export const USUAL: readonly string[] = METHODS.map(({ name }) => name).filter((name) =>
  name !== "auto" && name !== "low-rank" && !TWINS.includes(name)
);

export interface Roster {
  readonly methods: readonly Method[];
  /** The peers that were not asked for by name, and may be missing. */
  readonly optional: readonly Method[];
}

/** Methods as a suite lists them, and the folder of its file. */
export interface Listed {
  readonly methods: NonNullable<Suite["methods"]>;
  readonly here: string;
}

/** The methods of some lists, or those that the command line names among them and the built-in ones. */
export function chooseMethods(
  lists: readonly Listed[],
  asked: readonly string[] | undefined,
): Roster {
  const known = new Map(
    [...METHODS, ...PEERS].map((method): [string, Method] => [method.name, method]),
  );
  // A word that stands for several methods: a grid's name for its points.
  const groups = new Map([[ALL_PEERS, PEERS.map(({ name }) => name)]]);
  // A file may be both a suite and a lender of its methods.
  const entries = new Map(
    lists.flatMap(({ methods, here }) => methods.map((entry) => [entry, here] as const)),
  );
  for (const [entry, here] of entries) {
    if (typeof entry === "string") continue;
    const own = usersMethods(entry, here), names = own.map(({ name }) => name);
    const taken = [...names.includes(entry.name) ? [] : [entry.name], ...names].find((
      name,
      k,
      all,
    ) =>
      groups.has(name) || all.indexOf(name) < k ||
      (known.has(name) && (known.get(name)!.origin === "user" || !NOT_RESERVED.includes(name)))
    );
    if (taken !== undefined) {
      throw new InputError(`the method name ${JSON.stringify(taken)} is taken`);
    }
    for (const method of own) known.set(method.name, method);
    groups.set(entry.name, names);
  }
  const words = asked ??
    [...entries.keys()].map((entry) => typeof entry === "string" ? entry : entry.name);
  const namesOf = (word: string): string[] =>
    groups.get(word) ??
      namesMatching("method", word, [...known.keys(), ...isPattern(word) ? [] : [ALL_PEERS]]);
  const chosen = [...new Set(words.flatMap(namesOf))].map((name) => known.get(name)!);
  const optional = chosen.filter(({ name, origin }) => origin === "peer" && !words.includes(name));
  return {
    methods: [...chosen.filter((method) => !optional.includes(method)), ...optional],
    optional,
  };
}
