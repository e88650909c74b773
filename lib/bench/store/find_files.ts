// The problem files that a path, a pattern or a part of a public collection stands for.
import { globSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative } from "node:path";
import { isFile } from "../../peers/find_program.ts";
import { InputError } from "../../problem/input_error.ts";
import { isPattern } from "../name_pattern.ts";
import { sortedBy } from "../rows.ts";
import { COLLECTIONS, entriesNamed, type Entry, publicFolder } from "./catalogue.ts";
import { isFolder } from "./inspect.ts";
import { isKeptCopy } from "./kept_folder.ts";
import { exists, fileError } from "./read_file.ts";

export interface FoundFile {
  /** From the working folder, as messages show it. */
  readonly path: string;
  /** What it must be, if it was named as one of a collection's. */
  readonly entry?: Entry;
}

const SOLUTION = /\.sol(\.gz)?$/i;
const NO_PROBLEM = /^\.|^(readme|licen[cs]e)\b|\.(csv|md|html|pdf|xlsx?|m?[jt]s|py|jl|m|sh)$/i;

/** Public files that have not been fetched. `remedy` is the words of the command that does it. */
class NotFetched extends InputError {
  constructor(missing: readonly FoundFile[], readonly remedy: readonly string[]) {
    const [{ path }, ...others] = missing;
    super(
      others.length > 0
        ? `${path} and ${others.length} more of the public files are not fetched yet`
        : `the public file ${path} is not fetched yet`,
    );
  }
}

/** `asker` is the suite file or the word that named them. */
export function refuseUnfetched(files: readonly FoundFile[], asker: string): void {
  const missing = [...new Map(files.map((file) => [file.path, file])).values()]
    .filter(({ path, entry }) => entry && !exists(path));
  if (missing.length > 0) throw new NotFetched(missing, ["public-data", asker]);
}

/** The names of what a folder holds, but for folders. */
export function namesIn(folder: string): string[] {
  try {
    const entries = [...Deno.readDirSync(folder)].filter(({ isDirectory }) => !isDirectory);
    return sortedBy(entries.map(({ name }) => name), String);
  } catch (error) {
    throw fileError("read it", folder, error);
  }
}

function problemsAmong(paths: readonly string[], otherwise: string): FoundFile[] {
  const kept = paths.filter((path) => !NO_PROBLEM.test(basename(path)) && !SOLUTION.test(path));
  if (kept.length === 0) throw new InputError(otherwise);
  return kept.map((path) => ({ path }));
}

function matching(pattern: string): string[] {
  // The folders that are there are no part of the pattern, whatever signs their names have.
  let cwd = dirname(pattern);
  while (cwd !== dirname(cwd) && !isFolder(cwd)) cwd = dirname(cwd);
  try {
    const paths = globSync(relative(cwd, pattern), { cwd }).map((path) => join(cwd, path));
    // A broken link stays, to be reported when it is read.
    return sortedBy(
      paths.filter((path) => !isFolder(path) && (isKeptCopy(cwd) || !isKeptCopy(path))),
      String,
    );
  } catch (error) {
    throw fileError("search it", cwd, error);
  }
}

/** `here` is the folder that the word is relative to. A file of a collection may not be there yet. */
export function findFiles(word: string, here: string): FoundFile[] {
  const path = isAbsolute(word) ? word : join(here, word);
  if (isFolder(path)) {
    const paths = namesIn(path).map((name) => join(path, name));
    return problemsAmong(paths, `${path}: the folder holds no problem file`);
  }
  if (isFile(path) && SOLUTION.test(path)) {
    throw new InputError(`${path} is a solution; name the problem file that it stands beside`);
  }
  if (isFile(path)) return [{ path }];
  const entries = entriesNamed(word);
  if (entries) {
    return entries.map((entry) => ({
      path: join(publicFolder(here), entry.collection, entry.file),
      entry,
    }));
  }
  if (isPattern(word)) return problemsAmong(matching(path), `${path} matches no problem file`);
  if (exists(path)) return [{ path }];
  const hint = Object.hasOwn(COLLECTIONS, word) ? `; the public collection is ${word}:*` : "";
  throw new InputError(`${path}: cannot read it: No such file or directory${hint}`);
}
