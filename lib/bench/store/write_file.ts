// Writing whole files, with errors that a user can act on.
import { dirname } from "node:path";
import { fileError } from "./read_file.ts";
import { type Contents, writeAll } from "./write_all.ts";

export { type Contents, writeAll };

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
export function replaceFiles(
  files: readonly (readonly [path: string, contents: Contents])[],
): void {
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

export function writeAtomically(path: string, contents: Contents): void {
  replaceFiles([[path, contents]]);
}
