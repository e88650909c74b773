import type { Measurement } from "../rows.ts";
import { digest } from "../hash.ts";
import { pathRemover } from "../without_paths.ts";
import { exists, fileError } from "./read_file.ts";
import { writeAll, writeAtomically } from "./write_file.ts";

export interface Entry {
  /** A row for each tolerance. */
  readonly measurements: readonly Measurement[];
  /** Whether other rows ran beside it. */
  readonly shared: boolean;
}

/** Rows that the last run did not use are kept, for a return to older settings, up to this many. */
const MOST_STALE = 10_000;

/**
 * Finished runs, a line each, appended as they finish. A line carries its own checksum, so one that
 * a kill or a full disk tore is passed over, and its row runs again.
 */
export class Journal {
  readonly #lines = new Map<string, string>();
  readonly #used = new Set<string>();
  readonly #file: Deno.FsFile;
  #written = 0;

  /**
   * `run` tells one run from the next. An unfinished one that is taken up again keeps it.
   * `withoutPaths` is for its notes, since the journal travels with a copy of the folder.
   */
  constructor(readonly path: string, readonly run: string, readonly withoutPaths = pathRemover()) {
    try {
      const text = exists(path) ? Deno.readTextFileSync(path) : "";
      for (const line of text.split("\n")) {
        if (line.slice(0, 32) === digest(line.slice(33))) this.#lines.set(line.slice(33, 65), line);
        this.#written++;
      }
      this.#file = Deno.openSync(path, { append: true, create: true });
      if (text !== "" && !text.endsWith("\n")) writeAll(this.#file, "\n");
    } catch (error) {
      throw fileError("use it", path, error);
    }
  }

  keys(): string[] {
    return [...this.#lines.keys()];
  }

  has(key: string): boolean {
    return this.#lines.has(key);
  }

  isOfThisRun(key: string): boolean {
    return this.#lines.get(key)!.startsWith(`{"run":"${this.run}"`, 66);
  }

  get(key: string): Entry {
    this.#used.add(key);
    return JSON.parse(
      this.#lines.get(key)!.slice(66),
      (_, value) => value === null ? Infinity : value,
    );
  }

  add(key: string, entry: Entry): void {
    const text = JSON.stringify(
      { run: this.run, ...entry },
      (name, value) => name === "note" && value ? this.withoutPaths(value) : value,
    );
    const body = `${key} ${text}`,
      line = `${digest(body)} ${body}`;
    try {
      writeAll(this.#file, `${line}\n`);
    } catch (error) {
      throw fileError("add a row (the same command will resume)", this.path, error);
    }
    this.#lines.set(key, line);
    this.#used.add(key);
    this.#written++;
  }

  /** After a complete run: drops what has piled up. */
  tidy(): void {
    if (this.#written <= 2 * this.#used.size + MOST_STALE) return;
    writeAtomically(this.path, [...this.#used].map((key) => `${this.#lines.get(key)}\n`).join(""));
  }

  [Symbol.dispose](): void {
    this.#file.close();
  }
}
