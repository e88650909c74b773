import { InputError } from "../problem/input_error.ts";

/** Reads a text line by line, and words errors with the place where it stands. */
export class Lines {
  /** The number of the line last read, from 1. */
  number = 0;
  #offset = 0;

  constructor(readonly text: string, readonly file: string) {}

  next(): string | undefined {
    const { text } = this, start = this.#offset;
    if (start >= text.length) return undefined;
    const end = text.indexOf("\n", start);
    this.#offset = end < 0 ? text.length : end + 1;
    this.number++;
    return text.slice(start, end < 0 ? text.length : end);
  }

  /** Whether a global pattern matches anywhere in what is still to be read. */
  hasAhead(pattern: RegExp): boolean {
    pattern.lastIndex = this.#offset;
    return pattern.test(this.text);
  }

  /** Another reader, at the same place. */
  fork(): Lines {
    const copy = new Lines(this.text, this.file);
    copy.number = this.number;
    copy.#offset = this.#offset;
    return copy;
  }

  at(message: string, line: number = this.number): string {
    return `${this.file}:${Math.max(line, 1)}: ${message}`;
  }

  fail(cause: string, line: number = this.number): never {
    throw new InputError(this.at(cause, line));
  }
}

/** A piece of a file, short and harmless enough to stand in a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
