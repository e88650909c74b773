// Reading and writing whole files, with errors that a user can act on.
import { dirname } from "node:path";
import { decodeText } from "../../formats/decode_text.ts";
import { LIMITS } from "../../formats/limits.ts";
import type { ProblemFile } from "../../formats/problem_file.ts";
import { readProblem } from "../../formats/read_problem.ts";
import { InputError, messageOf } from "../../problem/input_error.ts";

/** The system's reason, without its error number and the name of the call. */
export function fileError(action: string, path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const cause = messageOf(error).replace(/ \(os error \d+\).*/s, "");
  return new InputError(`${path}: cannot ${action}: ${cause}`, { cause: error });
}

export function exists(path: string): boolean {
  try {
    Deno.lstatSync(path);
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw fileError("open it", path, error);
  }
}

function readBytes(path: string): Uint8Array {
  try {
    const { size } = Deno.statSync(path);
    if (size <= LIMITS.bytes) return Deno.readFileSync(path);
    throw new InputError(`${path}: its ${size} bytes are over the limit of ${LIMITS.bytes}`);
  } catch (error) {
    throw fileError("read it", path, error);
  }
}

export function readText(path: string): string {
  return decodeText(readBytes(path), path);
}

export function writeAll(file: Deno.FsFile, contents: string): void {
  const bytes = new TextEncoder().encode(contents);
  for (let at = 0; at < bytes.length;) at += file.writeSync(bytes.subarray(at));
}

export function makeFolder(path: string): void {
  try {
    Deno.mkdirSync(path, { recursive: true });
  } catch (error) {
    throw fileError("make this folder", path, error);
  }
}

/**
 * Replaces files so that a reader or a crash never meets half of one. All are written out before
 * any is put in place, so a full disk leaves the old ones as they were.
 */
export function replaceFiles(files: readonly (readonly [path: string, contents: string])[]): void {
  const drafts: string[] = [];
  let current = "";
  try {
    for (const [path, contents] of files) {
      makeFolder(dirname(current = path));
      using file = Deno.createSync(`${path}.${Deno.pid}.partial`);
      drafts.push(`${path}.${Deno.pid}.partial`);
      writeAll(file, contents);
      file.syncDataSync();
    }
    for (const [path] of files) {
      Deno.renameSync(drafts[0], current = path);
      drafts.shift();
    }
  } catch (error) {
    for (const draft of drafts) Deno.removeSync(draft);
    throw fileError("write it", current, error);
  }
}

export function writeAtomically(path: string, contents: string): void {
  replaceFiles([[path, contents]]);
}

export function readProblemFile(path: string): ProblemFile {
  return readProblem(readBytes(path), path);
}
