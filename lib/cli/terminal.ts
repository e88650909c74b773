import { writeAll } from "../bench/store/write_all.ts";
import { printable } from "../report/table.ts";

const ERASE_LINE = "\r\x1b[K";
let showing = false;

function write(text: string): void {
  Deno.stderr.writeSync(new TextEncoder().encode(text));
}

/** Rewrites one line of standard error, if that is a terminal. */
export function showProgress(text: string): void {
  if (!Deno.stderr.isTerminal()) return;
  write(ERASE_LINE + printable(text).slice(0, (Deno.consoleSize().columns || 80) - 1));
  showing = true;
}

export function clearProgress(): void {
  if (showing) write(ERASE_LINE);
  showing = false;
}

/** Writes to standard output, until whoever reads that has had enough. */
export function printParts(parts: Generator<string>): void {
  try {
    writeAll(Deno.stdout, parts);
  } catch (error) {
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}

/** One line on standard error. */
export function complain(label: string, message: string): void {
  clearProgress();
  console.error("%s", printable(`${label}: ${message}`));
}

const warned = new Set<string>();

/** Each worker reads its own copy of a file, but its warnings are given once. */
export function warn(message: string): void {
  if (!warned.has(message)) complain("warning", message);
  warned.add(message);
}
