// Looking at files and folders without reading them whole.
import { createHash } from "node:crypto";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileError } from "./read_file.ts";

/** A file's first bytes. */
export function headOf(path: string, bytes = 1000): Uint8Array {
  try {
    using file = Deno.openSync(path);
    const head = new Uint8Array(bytes);
    return head.subarray(0, file.readSync(head) ?? 0);
  } catch (error) {
    throw fileError("read it", path, error);
  }
}

/** The SHA-256 of a file of any size. */
export function hashOfFile(path: string): string {
  try {
    using file = Deno.openSync(path);
    const hash = createHash("sha256"), chunk = new Uint8Array(1 << 20);
    for (let count; (count = file.readSync(chunk)) !== null;) hash.update(chunk.subarray(0, count));
    return hash.digest("hex");
  } catch (error) {
    throw fileError("read it", path, error);
  }
}

export function isFolder(path: string): boolean {
  try {
    return Deno.statSync(path).isDirectory;
  } catch {
    return false;
  }
}

/** The paths of all that a folder holds, in order. */
export function contentsOf(folder: string): string[] {
  try {
    return Array.from(Deno.readDirSync(folder), ({ name }) => join(folder, name)).sort();
  } catch (error) {
    throw fileError("read it", folder, error);
  }
}

/** Whether a path is the folder or lies in it, by its spelling. */
export function isWithin(path: string, folder: string): boolean {
  const steps = relative(folder, path);
  return steps.split(sep)[0] !== ".." && !isAbsolute(steps);
}

/** The deepest folder, from this one up, that holds the path. */
export function commonFolder(folder: string, path: string): string {
  let common = resolve(folder);
  while (relative(common, path).split(sep)[0] === "..") common = dirname(common);
  return common;
}
