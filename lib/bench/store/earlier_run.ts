// A finished run whose folder is used for another moves into that folder's `earlier`.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { exists, fileError } from "./read_file.ts";
import { makeFolder } from "./write_file.ts";

const EARLIER_FOLDER = "earlier";

/**
 * Copies the `parts` of the run in `folder` to a new folder after `name`, and returns that. It
 * appears whole or not at all. `drafts` is a folder for work.
 */
export function keepEarlier(
  folder: string,
  parts: readonly string[],
  name: string,
  drafts: string,
): string {
  const draft = join(drafts, EARLIER_FOLDER), stem = join(folder, EARLIER_FOLDER, name);
  let target = stem;
  for (let k = 2; exists(target); k++) target = `${stem}-${k}`;
  makeFolder(join(folder, EARLIER_FOLDER));
  try {
    rmSync(draft, { recursive: true, force: true });
    for (const part of parts.filter((part) => exists(join(folder, part)))) {
      cpSync(join(folder, part), join(draft, part), { recursive: true });
    }
    Deno.renameSync(draft, target);
  } catch (error) {
    throw fileError("keep the earlier run there, so it stays where it was", target, error);
  }
  return target;
}
