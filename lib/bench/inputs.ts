// What a manifest says of all that its run was made from. Every path is from the folder `kept`.
import { z } from "zod";
import { resultSchema } from "./rows.ts";

export const KEPT_FOLDER = "kept";

/** A manifest may come from anyone, and its paths are read and written. */
export const innerPath = z.string().min(1).refine(
  (path) => !/^([\\/]|[a-z]:)|\0/i.test(path) && !path.split(/[\\/]/).includes(".."),
  "this path leads outside the folder",
);

const fileSchema = z.object({
  path: innerPath,
  /** Of a problem: its file, its table of optima, or its solution. All else is source. */
  role: z.enum(["source", "data"]),
  sha256: z.string().regex(/^[\da-f]{64}$/, "expected 64 hex digits"),
  bytes: z.int().nonnegative(),
  /** Copying a site, or serving it, loses a file's mode. */
  executable: z.boolean().optional(),
  origin: z.object({ collection: z.string(), url: z.string() }).optional(),
  /** Why the folder has no copy of it. */
  omitted: z.enum(["public", "private", "large"]).optional(),
});

const requestSchema = z.object({
  /** Names of built-in suites, and paths of suite files. */
  suites: z.array(innerPath),
  lenders: z.array(innerPath),
  data: z.array(innerPath),
  /** The working folder, if it was among the sources. */
  folder: innerPath.optional(),
  /** The folder of the public collections, if they were not beside the suite. */
  publicFolder: innerPath.optional(),
  task: resultSchema.shape.task.unwrap().optional(),
  methods: z.array(z.string()).readonly().optional(),
  tolerances: z.array(z.number().positive()).min(1).readonly().optional(),
  maxIterations: z.int().nonnegative().optional(),
  timeLimit: z.number().positive().optional(),
  gap: z.number().nonnegative().optional(),
  primalDual: z.boolean().optional(),
  constants: z.boolean().optional(),
  precondition: z.boolean().optional(),
  kernels: resultSchema.shape.kernels,
  repeats: z.int().positive().optional(),
});

export const inputsSchema = z.object({
  request: requestSchema,
  files: z.array(fileSchema),
  /** lmibench's own modules that a source imports by their place, and which they are. */
  library: z.array(z.object({ path: innerPath, module: innerPath })),
  /** Installed programs that a command names by their place, as a virtual environment's Python. */
  programs: z.array(innerPath),
  /** Files that were named as problems, and could not be read. */
  unread: z.array(innerPath),
  /** Files that look like secrets. Even a hash could give one away. */
  withheld: z.array(innerPath),
});

export type Inputs = z.infer<typeof inputsSchema>;
export type InputFile = z.infer<typeof fileSchema>;

/** The contents of the files that a run keeps, by path. */
export type Copies = ReadonlyMap<string, Uint8Array>;

export function keptFiles(inputs: Inputs | undefined): InputFile[] {
  return inputs?.files.filter(({ omitted }) => !omitted) ?? [];
}

export function isCode(path: string): boolean {
  return /\.(m?[jt]s|py|jl)$/i.test(path);
}
