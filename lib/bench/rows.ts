// The three tables of a run's folder. The order of the fields is the order of the columns.
import { z } from "zod";
import { isVerdict, STATUSES } from "../solve/outcome.ts";

/** The version of a run's folder, of a baseline and of a history. */
export const RUN_FORMAT = 3;
export const RUN_FORMATS = [1, 2, RUN_FORMAT] as const;

const key = { suite: z.string(), instance: z.string(), method: z.string() };
/** The rest of the key. Version 1 had neither, and its rows have a tolerance only within their folder. */
const asked = {
  task: z.enum(["feasibility", "optimize"]).default("feasibility"),
  tolerance: z.number().positive().optional(),
};
const count = z.int().nonnegative();
const measure = z.union([z.number(), z.literal(Infinity)]);

export const resultSchema = z.object({
  suite: key.suite,
  instance: key.instance,
  family: z.string(),
  size: count,
  variables: count,
  condition: measure.optional(),
  seed: z.number().optional(),
  method: key.method,
  status: z.enum(STATUSES),
  /** Absent where the solver told none, or was ended before it could. */
  iterations: count.optional(),
  oracle_calls: count,
  phases: count,
  violation: measure.optional(),
  bound: measure.optional(),
  bound_check: z.enum(["holds", "violated", "no-theorem"]),
  bound_used: measure.optional(),
  step_bound_used: measure.optional(),
  checks: count,
  violations: count,
  theorem: z.string().optional(),
  period: measure.optional(),
  constant: measure.optional(),
  misjudge: z.number(),
  strict: z.boolean().optional(),
  expected: z.string().optional(),
  instance_hash: z.string(),
  note: z.string().optional(),
  format_version: z.literal(RUN_FORMATS),
  ...asked,
  objective_value: z.number().optional(),
  dual_value: z.number().optional(),
  optimum: z.number().optional(),
  dimacs_error: measure.optional(),
  dimacs_1: measure.optional(),
  dimacs_2: measure.optional(),
  dimacs_3: measure.optional(),
  dimacs_4: measure.optional(),
  dimacs_5: measure.optional(),
  dimacs_6: measure.optional(),
  /** What the theorem bounds, where that is not f. */
  bound_of: z.string().optional(),
  /** Whether the run restarted, and the bound began anew each time. */
  bound_by_phase: z.boolean().optional(),
  /** What a step multiplies that by: in the theorem, if it claims a linear rate, and in the run. */
  claimed_rate: z.number().optional(),
  fitted_rate: z.number().optional(),
  /** Why a user's guarantee was not put to the test. */
  unchecked: z.string().optional(),
  /** Where lmibench worked the constant out: its lower bound, and where the upper one holds. */
  constant_lower: z.number().optional(),
  constant_scope: z.enum(["global", "local"]).optional(),
  /** Whether the method ran on the preconditioned problem, to which the constant then belongs. */
  preconditioned: z.boolean().optional(),
  /** With `not-applicable`: whether it was refused for its size, and not for its kind. */
  too_large: z.boolean().optional(),
  /** Of lmibench's own methods in this run. Absent for the portable ones. */
  kernels: z.literal("native").optional(),
});

/** The columns that a comparison reads. Time is not among them. */
export const comparedSchema = resultSchema.pick({
  suite: true,
  instance: true,
  method: true,
  status: true,
  iterations: true,
  oracle_calls: true,
  bound_check: true,
  instance_hash: true,
  format_version: true,
  task: true,
  tolerance: true,
  violation: true,
  preconditioned: true,
  kernels: true,
});

export type ComparedRow = z.infer<typeof comparedSchema>;

export const timingSchema = z.object({
  ...key,
  setup_seconds: z.number(),
  solve_seconds: z.number(),
  solve_seconds_min: z.number(),
  solve_seconds_max: z.number(),
  repeats: count,
  ...asked,
  process_seconds: z.number().optional(),
  resolution_seconds: z.number().optional(),
  /** Whether `solve_seconds` is what the solver itself reported. */
  own_clock: z.boolean().optional(),
  /** The billed time at each point of the row's trace, with spaces between. */
  trace_seconds: z.string().optional(),
});

export const traceSchema = z.object({
  ...key,
  iteration: count,
  oracle_calls: count,
  phase: count,
  objective: measure,
  violation: measure,
  ...asked,
  objective_value: z.number().optional(),
  primal_error: measure.optional(),
  dual_error: measure.optional(),
  gap: measure.optional(),
  dimacs_error: measure.optional(),
  distance: measure.optional(),
  /** What a user's theorem allows at this step. */
  bound: measure.optional(),
});

export type ResultRow = z.infer<typeof resultSchema>;
export type TimingRow = z.infer<typeof timingSchema>;
export type TraceRow = z.infer<typeof traceSchema>;
export type TracePoint = Omit<TraceRow, keyof RowKey>;
export type RowKey = Pick<ResultRow, keyof typeof key | keyof typeof asked>;

/** All that is kept of one method on one instance, at one tolerance. */
export interface Measurement {
  readonly result: ResultRow;
  readonly timing: TimingRow;
  readonly trace: readonly TracePoint[];
  /** What a program said of its language and libraries. */
  readonly versions?: Readonly<Record<string, string>>;
}

export function isSolved({ status }: Pick<ResultRow, "status">): boolean {
  return isVerdict(status);
}

/** A violated bound or a rejected claim: what makes a run exit with 1. */
export function failsCheck(
  { bound_check, status }: Pick<ResultRow, "bound_check" | "status">,
): boolean {
  return bound_check === "violated" || status === "wrong";
}

export function instanceKey({ suite, instance }: Pick<RowKey, "suite" | "instance">): string {
  return `${suite}\0${instance}`;
}

/** What the rows of one run of a method share. They differ in their tolerance. */
export function runKey(row: RowKey): string {
  return `${instanceKey(row)}\0${row.method}\0${row.task}`;
}

export function rowKey(row: RowKey): string {
  return `${runKey(row)}\0${row.tolerance}`;
}

export function keyOf({ suite, instance, method, task, tolerance }: RowKey): RowKey {
  return { suite, instance, method, task, tolerance };
}

/** In the order of the stored tables: by name, and then from the loosest tolerance to the tightest. */
export function sortedRows<Row extends RowKey>(rows: Iterable<Row>): Row[] {
  return sortedBy([...rows].sort((a, b) => (b.tolerance ?? 0) - (a.tolerance ?? 0)), runKey);
}

/** Sorts by a text in which numbers count by their value. No locale has a say. */
export function sortedBy<Item>(items: Iterable<Item>, textOf: (item: Item) => string): Item[] {
  return Array.from(items, (item) => {
    const text = textOf(item);
    const padded = text.replace(/(?<![.\d])\d+/g, (digits) => digits.padStart(16, "0"));
    return { item, order: `${padded}\0${text}` };
  }).sort((a, b) => a.order < b.order ? -1 : a.order > b.order ? 1 : 0).map(({ item }) => item);
}
