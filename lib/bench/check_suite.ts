import { z } from "zod";
import { InputError, unknownChoice } from "../problem/input_error.ts";
import type { Suite } from "./suite.ts";

const value = z.union([z.number(), z.string()]);
const factor = z.number().positive();

const family = z.looseObject({
  name: z.string().min(1),
  parameters: z.record(z.string(), z.looseObject({ default: value })),
  generate: z.function(),
  distance: z.function().optional(),
});
const named = { name: z.string().min(1), summary: z.string().optional() };
const method = z.union(
  [
    z.string(),
    z.looseObject({
      ...named,
      iterate: z.function(),
      formulation: z.enum(["smooth", "nonsmooth"]).optional(),
      optimize: z.function().optional(),
      guarantee: z.function().optional(),
    }),
    z.strictObject({
      ...named,
      command: z.array(z.string()).min(1),
      format: z.enum(["sdpa", "mps"]).optional(),
    }),
  ],
  'expected a name, { name, iterate, formulation?: "smooth" | "nonsmooth", guarantee?: () => ({ bound }) } or { name, command: [...], format?: "sdpa" | "mps" }',
);

const schema = z.strictObject({
  name: z.string().min(1),
  summary: z.string().optional(),
  task: z.enum(["feasibility", "optimize"]).optional(),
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
  tolerance: z.union(
    [factor, z.array(factor).min(1)],
    "expected a positive number, or a list of them",
  ).optional(),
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
