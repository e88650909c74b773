import type { Measurement, ResultRow } from "../rows.ts";
import type { Request } from "../store/request.ts";

/** One run, with a row for each tolerance: indices into the plans, and the method's name and the hash of its code. */
export interface RowTask {
  readonly plan: number;
  readonly item: number;
  readonly method: string;
  readonly code: string;
}

export interface Setup {
  readonly request: Request;
  readonly repeats: number;
  /** The keys of the rows that need not run again. */
  readonly stored: readonly string[];
  /** When the running method's time is up, on the clock of Date.now. The pool reads it as it runs. */
  readonly deadline: Float64Array;
}

/** The columns that name a row, and are no part of its key. */
export type Names = Pick<ResultRow, "suite" | "instance" | "family" | "seed">;

export type Reply =
  | { readonly type: "warning"; readonly message: string }
  | { readonly type: "unreadable"; readonly message: string }
  | { readonly type: "stored"; readonly key: string; readonly names: Names }
  /** `blanks` are the rows to fill in if the worker has to be ended, unless they were `reached`. */
  | { readonly type: "started"; readonly key: string; readonly blanks: readonly Measurement[] }
  | { readonly type: "reached"; readonly measurement: Measurement }
  | { readonly type: "overran" }
  | { readonly type: "finished"; readonly measurements: readonly Measurement[] };
