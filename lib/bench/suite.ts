import { z } from "zod";
import type { Family } from "../instances/family.ts";
import type { Method } from "../methods/method.ts";
import type { ExternalSolver } from "../peers/external.ts";
import { InputError, unknownChoice } from "../problem/input_error.ts";

/** One value, or several to sweep over. */
export type Axis = number | string | readonly (number | string)[];

/** A family and values for its parameters. Every combination of the listed values is an instance. */
export interface Sweep {
  /** A built-in family's name, or a family of your own. */
  readonly family: string | Family;
  /** The factor by which the constant that methods are told differs from the true one. */
  readonly misjudge?: number | readonly number[];
  /** The family's parameters. One that is left out takes its default. */
  readonly [parameter: string]: Axis | Family | undefined;
}

/** A method of your own. Its oracle evaluates the smooth objective unless it says otherwise. */
export type UserMethod = Pick<Method, "name" | "iterate"> & Partial<Omit<Method, "origin">>;

/** What to run: the default export of a suite file. */
export interface Suite {
  /** Its name in results. */
  readonly name: string;
  /** One line on what it shows. */
  readonly summary?: string;
  /** The instances. With none, the suite's methods and settings apply to `--data`. */
  readonly instances?: readonly Sweep[];
  /** Built-in names, `peers` for those installed, and solvers of your own. All built-in methods by default. */
  readonly methods?: readonly (string | UserMethod | ExternalSolver)[];
  /** The violation at which a point counts as feasible. 1e-6 by default. */
  readonly tolerance?: number;
  /** For each run. 100,000 by default. */
  readonly maxIterations?: number;
  /** Seconds for each run. None by default, which keeps the results the same on any machine. */
  readonly timeLimit?: number;
}

const value = z.union([z.number(), z.string()]);
const factor = z.number().positive();

const family = z.looseObject({
  name: z.string().min(1),
  parameters: z.record(z.string(), z.looseObject({ default: value })),
  generate: z.function(),
});
const named = { name: z.string().min(1), summary: z.string().optional() };
const method = z.union(
  [
    z.string(),
    z.looseObject({
      ...named,
      iterate: z.function(),
      formulation: z.enum(["smooth", "nonsmooth"]).optional(),
    }),
    z.strictObject({
      ...named,
      command: z.array(z.string()).min(1),
      format: z.enum(["sdpa", "mps"]).optional(),
    }),
  ],
  'expected a name, { name, iterate, formulation?: "smooth" | "nonsmooth" } or { name, command: [...], format?: "sdpa" | "mps" }',
);

const schema = z.strictObject({
  name: z.string().min(1),
  summary: z.string().optional(),
  instances: z.array(
    z.object({
      family: z.union(
        [z.string(), family],
        "expected a name, or an object with name, parameters and generate",
      ),
      misjudge: z.union([factor, z.array(factor).min(1)], "expected positive numbers").optional(),
    }).catchall(
      z.union([value, z.array(value).min(1)], "expected a number, a word or a list of them")
        .optional(),
    ),
  ).min(1).optional(),
  methods: z.array(method).min(1).optional(),
  tolerance: z.number().positive().optional(),
  maxIterations: z.int().nonnegative().optional(),
  timeLimit: z.number().positive().optional(),
});

/** Checks the shape of what a suite file exports. */
export function checkSuite(exported: unknown, file: string): Suite {
  if (exported === undefined) throw new InputError(`${file}: a suite must be the default export`);
  const { error } = schema.safeParse(exported);
  if (!error) return exported as Suite;
  const [issue] = error.issues;
  const cause = issue.code === "unrecognized_keys"
    ? unknownChoice("setting", issue.keys[0], Object.keys(schema.shape)).message
    : `${z.core.toDotPath(issue.path) || "the suite"}: ${issue.message}`;
  throw new InputError(`${file}: ${cause}`);
}
