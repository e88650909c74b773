import { z } from "zod";
import { inputsSchema } from "./inputs.ts";
import type { Plan } from "./plan.ts";
import { instanceKey, type Measurement, resultSchema, RUN_FORMAT, RUN_FORMATS } from "./rows.ts";

/** What an unsolved run counts as in a mean: a multiple of the dearest solved one, the time limit, or its own time. */
export const FAILURE_RULES = ["penalty", "limit", "own"] as const;

const parameters = z.record(z.string(), z.union([z.number(), z.string()]));

const provenanceSchema = z.object({
  lmibench: z.string(),
  /** Of the repository with the suite, or that the run was started in. In version 1 it was lmibench's. */
  commit: z.string().optional(),
  lmibenchCommit: z.string().optional(),
  deno: z.string(),
  machine: z.object({ os: z.string(), arch: z.string(), cpu: z.string(), cores: z.number() }),
  date: z.string(),
  command: z.string(),
  peers: z.record(
    z.string(),
    z.object({
      version: z.string(),
      startupSeconds: z.number().optional(),
      blas: z.object({ library: z.string(), kernel: z.string().optional() }).optional(),
    }),
  ),
  /** With native kernels: those that lmibench's own methods ran on. */
  blas: z.object({ library: z.string(), kernel: z.string(), threads: z.int() }).optional(),
  /** Whether any row ran beside another, so that its time is not to be trusted. */
  sharedMachine: z.boolean(),
  /** Rows that an earlier run left in the folder, with their times. */
  reusedRows: z.number(),
  /** How the report averages times, where the command line says. */
  means: z.object({ shift: z.number().optional(), failures: z.enum(FAILURE_RULES).optional() })
    .optional(),
  /** The author's own words for the top of the report. */
  heading: z.object({ title: z.string(), question: z.string(), note: z.string() }).partial()
    .optional(),
  /** `plan` is a hash of all that the shards of one run must agree on. */
  shard: z.object({ index: z.int(), count: z.int(), plan: z.string(), command: z.string() })
    .optional(),
  /** What `rerun` needs. Versions 1 and 2 have none. */
  inputs: inputsSchema.optional(),
});

export const manifestSchema = z.object({
  format: z.literal("lmibench-run"),
  version: z.literal(RUN_FORMATS).transform(() => RUN_FORMAT),
  ...provenanceSchema.shape,
  rows: z.int(),
  suites: z.array(z.object({
    name: z.string(),
    summary: z.string(),
    task: resultSchema.shape.task,
    /** The tightest of `tolerances`, which version 1 did not have. */
    tolerance: z.number(),
    tolerances: z.array(z.number()).readonly().optional(),
    maxIterations: z.number(),
    timeLimit: z.number().optional(),
    billing: z.enum(["own", "all"]).optional(),
    constants: z.boolean().optional(),
    precondition: z.boolean().optional(),
    kernels: resultSchema.shape.kernels,
  })),
  methods: z.array(z.object({
    name: z.string(),
    summary: z.string(),
    origin: z.string(),
    formulation: z.string(),
    label: z.string().optional(),
    latex: z.string().optional(),
    grid: z.object({ name: z.string(), parameters }).optional(),
    /** Whether it optimises by itself. One that does not is run on the primal-dual system. */
    optimizes: z.boolean().optional(),
    /** Of a program's language and libraries, as it reported them. */
    versions: z.record(z.string(), z.string()).optional(),
  })),
  instances: z.array(z.object({
    suite: z.string(),
    instance: z.string(),
    family: z.string(),
    parameters,
    hash: z.string(),
  })),
});

export type Provenance = z.infer<typeof provenanceSchema>;
export type Manifest = z.infer<typeof manifestSchema>;

export function manifestOf(
  provenance: Provenance,
  plans: readonly Plan[],
  measurements: readonly Measurement[],
): Manifest {
  const results = measurements.map(({ result }) => result);
  const versions = new Map(
    measurements.flatMap(({ result, versions }) => versions ? [[result.method, versions]] : []),
  );
  const hashes = new Map(results.map((row) => [instanceKey(row), row.instance_hash]));
  const methods = new Map(plans.flatMap((plan) => plan.methods).map((item) => [item.name, item]));
  return {
    format: "lmibench-run",
    version: RUN_FORMAT,
    ...provenance,
    rows: results.length,
    suites: plans.map(({ suite, summary, settings }) => ({
      name: suite,
      summary,
      tolerance: settings.tolerances.at(-1)!,
      ...settings,
    })),
    methods: [...methods.values()].map((
      { name, summary, origin, formulation, shown, optimize },
    ) => ({
      name,
      summary,
      origin,
      formulation,
      ...shown,
      optimizes: optimize !== undefined,
      versions: versions.get(name),
    })),
    instances: plans.flatMap(({ suite, cases }) =>
      cases.flatMap(({ name: instance, family, parameters }) => {
        const hash = hashes.get(instanceKey({ suite, instance }));
        return hash ? [{ suite, instance, family, parameters, hash }] : [];
      })
    ),
  };
}

export function shortCommit(commit: string): string {
  return commit.replace(/^([\da-f]{12})[\da-f]{28,}/, "$1");
}
