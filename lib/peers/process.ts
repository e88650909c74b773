import { spawnSync } from "node:child_process";
import { closeSync, openSync, statSync } from "node:fs";
import { join } from "node:path";
import { isFile } from "./find_program.ts";
import type { Answer } from "./peer.ts";

/** A program that prints more than this on either stream is ended. */
export const MOST_OUTPUT_BYTES = 100e6;
const STREAMS = [".stdout", ".stderr"];

/** However short the limit, a program has this long to start, and for its files and its printing. */
export const HANDLING_SECONDS = 5;

export const FLOODED = `it printed over ${MOST_OUTPUT_BYTES / 1e6} MB`;

/** Whether the program that runs in a work folder has printed too much. */
export function isFlooded(folder: string): boolean {
  return STREAMS.some((name) =>
    (statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0) > MOST_OUTPUT_BYTES
  );
}

/** What holds a program to one thread, and its numbers to a decimal point. */
export const PLAIN_ENVIRONMENT: Readonly<Record<string, string>> = {
  OPENBLAS_NUM_THREADS: "1",
  OMP_NUM_THREADS: "1",
  MKL_NUM_THREADS: "1",
  LC_NUMERIC: "C",
};

export interface Exit {
  /** Null if a signal ended it. */
  readonly code: number | null;
  readonly timedOut: boolean;
  readonly output: string;
  readonly errors: string;
  readonly seconds: number;
}

/** A temporary folder in which programs run, with no shell and one thread. */
export class WorkFolder {
  readonly folder: string = Deno.makeTempDirSync({ prefix: "lmibench-" });

  write(name: string, text: string): void {
    Deno.writeTextFileSync(join(this.folder, name), text);
  }

  /** A file's text, or nothing if the program did not write it. */
  read(name: string): string {
    try {
      return Deno.readTextFileSync(join(this.folder, name));
    } catch (error) {
      if (error instanceof Deno.errors.NotFound) return "";
      throw error;
    }
  }

  /** The same a line at a time, since a large solution is more than a string can hold. */
  *lines(name: string): Generator<string> {
    if (!isFile(join(this.folder, name))) return;
    using file = Deno.openSync(join(this.folder, name));
    const chunk = new Uint8Array(1 << 20), decoder = new TextDecoder();
    let rest = "";
    for (let count; (count = file.readSync(chunk)) !== null;) {
      const lines = (rest + decoder.decode(chunk.subarray(0, count), { stream: true })).split("\n");
      rest = lines.pop()!;
      yield* lines;
    }
    if (rest !== "") yield rest;
  }

  /** Runs a program, and kills it after `timeLimit` seconds. */
  run(
    program: string,
    args: readonly string[],
    timeLimit: number,
    env: Record<string, string> = {},
  ): Exit {
    // Files, not pipes: a child of the program could hold a pipe open after the kill.
    const streams = STREAMS.map((name) => openSync(join(this.folder, name), "w"));
    const start = performance.now();
    const { status, error, pid } = spawnSync(program, args, {
      cwd: this.folder,
      env: { ...Deno.env.toObject(), ...PLAIN_ENVIRONMENT, ...env },
      stdio: ["ignore", ...streams],
      timeout: Number.isFinite(timeLimit)
        ? Math.min(Math.ceil(1000 * timeLimit), 2_000_000_000)
        : undefined,
      killSignal: "SIGKILL",
    });
    const seconds = (performance.now() - start) / 1000;
    try {
      // Under a time limit it led a group, in which it may have left something running.
      if (pid) Deno.kill(-pid, "SIGKILL");
    } catch { /* As a rule there is nothing. */ }
    streams.forEach((stream) => closeSync(stream));
    const timedOut = (error as { code?: string } | undefined)?.code === "ETIMEDOUT";
    if (error && !timedOut) throw error;
    if (isFlooded(this.folder)) throw new Error(FLOODED);
    return {
      code: status,
      timedOut,
      output: this.read(".stdout"),
      errors: this.read(".stderr"),
      seconds,
    };
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.folder, { recursive: true });
  }
}

/** The answer of a program that ended with no result. */
export function failure({ code, output, errors, seconds }: Exit): Answer {
  const all = `${output}\n${errors}`.trim(),
    last = all.slice(all.lastIndexOf("\n") + 1).trim().slice(0, 200);
  return {
    status: "error",
    reason: `it ended with ${code === null ? "a signal" : `code ${code}`}: ${last}`,
    seconds,
  };
}
