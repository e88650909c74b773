import { Buffer } from "node:buffer";
import { deserialize, serialize } from "node:v8";
import type { SoFar } from "../measure.ts";
import type { Measurement, ResultRow } from "../rows.ts";
import type { Request } from "../store/request.ts";

/** Those of native kernels: as many as a peer has. */
export const THREADS = 1;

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
  /** Where the constants that were worked out are kept, if anywhere. */
  readonly constantsFolder?: string;
  /** The keys of the rows that need not run again: of built-in code, and of a user's. */
  readonly stored: { readonly builtIn: readonly string[]; readonly users: readonly string[] };
}

/** The columns that name a row, and are no part of its key. */
export type Names = Pick<ResultRow, "suite" | "instance" | "family" | "seed">;

export type Reply =
  | { readonly type: "ready" }
  | { readonly type: "warning"; readonly message: string }
  | { readonly type: "unreadable"; readonly message: string }
  | { readonly type: "stored"; readonly key: string; readonly names: Names }
  /** `blanks` are the rows to fill in if the worker has to be ended, unless they were `reached`. */
  | { readonly type: "started"; readonly key: string; readonly blanks: readonly Measurement[] }
  /** The worker is to be ended if it says nothing else of the kind within so many seconds. */
  | { readonly type: "allowed"; readonly seconds: number }
  | { readonly type: "reached"; readonly measurement: Measurement }
  | { readonly type: "traced"; readonly news: SoFar }
  | { readonly type: "failed"; readonly message: string }
  | { readonly type: "finished"; readonly measurements: readonly Measurement[] };

/** A process replies on its standard error. This sets a reply apart from what a user's code prints there. */
export const REPLY_MARK = "\0lmibench:";

/** As one line. JSON would lose the numbers that are not finite. */
export function encoded(message: Setup | RowTask | Reply): string {
  return `${serialize(message).toString("base64")}\n`;
}

export function decoded<Message>(line: string): Message {
  return deserialize(Buffer.from(line, "base64"));
}
