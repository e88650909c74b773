import { z } from "zod";
import type { Grid } from "../peers/external.ts";
import { InputError, unknownChoice } from "../problem/input_error.ts";
import { CONSTANT_NAMES } from "../solve/declared_constants.ts";
import { meantFor } from "./misspelling.ts";
import type { OwnMethod, UserMethod } from "./suite.ts";

export const value = z.union([z.number(), z.string()]);
/** One value of a parameter, or several. */
export const axis = z.union(
  [value, z.array(value).min(1)],
  "expected a number, a word or a list of them",
);

const hook = z.function().optional();
const common = {
  name: z.string().min(1),
  summary: z.string().optional(),
  // A method written before there were display names may have its own use for these words.
  label: z.unknown().optional(),
  latex: z.unknown().optional(),
  grid: z.record(z.string(), axis).optional(),
};
const iterating = {
  formulation: z.enum(["smooth", "nonsmooth"]).optional(),
  declines: hook,
  guarantee: hook,
  seeksInterior: z.unknown().optional(),
};
const command = z.array(z.string()).min(1);

const SHAPES = {
  code: z.object({
    ...common,
    ...iterating,
    iterate: hook,
    optimize: hook,
    needs: z.union(
      [z.function(), z.array(z.string())],
      "expected a list of constants, or a function that gives one",
    ).optional(),
    needsFeasibleStart: z.unknown().optional(),
    origin: z.unknown().optional(),
  }),
  command: z.object({ ...common, command, format: z.enum(["sdpa", "mps"]).optional() }),
  program: z.object({
    ...common,
    ...iterating,
    command,
    protocol: z.literal("lines"),
    format: z.enum(["json", "sdpa", "mps"]).optional(),
  }),
};

const PLACES = {
  command: ["file", "here", "tolerance", "solution"],
  program: ["file", "here", "tolerance", "task", "maxIterations", "timeLimit", ...CONSTANT_NAMES],
};

/** Whether a method keeps something of its own under this key, for its code to read. */
function readsItself(entry: object, key: string): boolean {
  const code = [...Object.values(entry), entry.constructor].filter((part) =>
    typeof part === "function"
  ).join("\n");
  return code.includes(`this.${key}`) || (/=\s*this\b(?!\.)/.test(code) && code.includes(key));
}

/** A method written before there were grids may have its own use for the word. */
export function gridOf(entry: OwnMethod): Grid | undefined {
  return readsItself(entry, "grid") ? undefined : entry.grid;
}

function checkPlaces(
  entry: OwnMethod & { command: readonly string[] },
  known: readonly string[],
  fail: (cause: string) => never,
): void {
  const grid = Object.keys(entry.grid ?? {}), text = entry.command.join(" ");
  for (const [, word] of text.matchAll(/(?<!\$)\{(\w+)\}/g)) {
    const meant = meantFor(word, [...known, ...grid]);
    // A command of the plain kind may hold code, with braces of its own.
    if (meant && ("protocol" in entry || word.length > 5)) {
      fail(`its command has {${word}}; did you mean {${meant}}?`);
    }
  }
  for (const name of grid) {
    if (known.includes(name)) {
      fail(`{${name}} has a meaning already, so its grid needs another name for it`);
    }
    if (!text.includes(`{${name}}`)) fail(`its grid has ${name}, but its command has no {${name}}`);
  }
}

/** Checks one of a suite's own methods. `place` says where it stands. */
export function checkMethod(
  entry: unknown,
  place: string,
  warn: (message: string) => void,
): OwnMethod {
  const fail = (cause: string): never => {
    throw new InputError(`${place}: ${cause}`);
  };
  if (typeof entry !== "object" || !entry) {
    return fail("expected a name, { name, *iterate() {} } or { name, command: [...] }");
  }
  const has = (key: string): boolean =>
    key in entry || Object.keys(entry).some((own) => meantFor(own, [key]));
  const kind = "iterate" in entry || !has("command")
    ? "code"
    : has("protocol")
    ? "program"
    : "command";
  const known = Object.keys(SHAPES[kind].shape), method = entry as OwnMethod;
  for (
    const key of Object.keys(entry).filter((key) =>
      !known.includes(key) && !readsItself(entry, key)
    )
  ) {
    const meant = meantFor(key, known),
      choices = `it may have ${known.filter((own) => own !== "origin").join(", ")}`;
    if (meant && !(meant in entry)) fail(`it has ${key}; did you mean ${meant}?`);
    if (kind === "command" && key in SHAPES.program.shape) {
      fail(`${key} needs its iterates, so protocol: "lines"`);
    }
    if (kind !== "code") fail(`a command has no ${key}; ${choices}`);
    warn(`${place}: ${key} means nothing to lmibench; ${choices}`);
  }
  const [issue] =
    SHAPES[kind].safeParse(Object.create(entry, { grid: { value: gridOf(method) } })).error
      ?.issues ?? [];
  if (issue) fail(`${z.core.toDotPath(issue.path)}: ${issue.message}`);
  const { iterate, optimize } = entry as Partial<UserMethod>;
  if (kind === "code" && !iterate && !optimize) {
    fail(
      "it needs a generator, *iterate(context) for a feasible point or *optimize(context) for the optimum",
    );
  }
  if ("command" in method) checkPlaces(method, PLACES[kind as keyof typeof PLACES], fail);
  for (const name of "needs" in method && Array.isArray(method.needs) ? method.needs : []) {
    if (!CONSTANT_NAMES.includes(name)) {
      fail(`needs: ${unknownChoice("constant", name, CONSTANT_NAMES).message}`);
    }
  }
  return method;
}
