// The folder `kept` of a run: the copies of its sources and data.
import { rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../problem/input_error.ts";
import { sha256 } from "../hash.ts";
import { type Copies, type InputFile, type Inputs, KEPT_FOLDER, keptFiles } from "../inputs.ts";
import { isFile } from "../../peers/find_program.ts";
import { isWithin } from "./inspect.ts";
import { exists, fileError, readBytes, readText } from "./read_file.ts";
import { type Contents, replaceFiles } from "./write_file.ts";

const NOTICE_FILE = "README.txt", SIGNATURE = "Made by lmibench";
const NOTICE =
  `${SIGNATURE}: the sources and data of the run in the folder above, as they were at its start.
Its manifest has their hashes, and \`lmibench rerun\` repeats it from them.
The next run in that folder replaces all that is here.
`;

/** The folder's files, by their paths from the run's. */
export function filesOfCopies(inputs: Inputs | undefined, copies: Copies): [string, Contents][] {
  const files = keptFiles(inputs).map(({ path }): [string, Contents] => [path, copies.get(path)!]);
  return files.length === 0 ? [] : [[NOTICE_FILE, NOTICE] as const, ...files].map((
    [path, contents],
  ) => [`${KEPT_FOLDER}/${path}`, contents]);
}

export function hasKeptFolder(run: string): boolean {
  const notice = join(run, KEPT_FOLDER, NOTICE_FILE);
  return isFile(notice) && readText(notice).startsWith(SIGNATURE);
}

/** Whether a path, as far up as it is spelt, is in the `kept` of a run. */
export function isKeptCopy(path: string): boolean {
  const above = dirname(path);
  return above !== path &&
    ((basename(path) === KEPT_FOLDER && hasKeptFolder(above)) || isKeptCopy(above));
}

export function refuseForeignKept(run: string): void {
  if (exists(join(run, KEPT_FOLDER)) && !hasKeptFolder(run)) {
    throw new InputError(
      `${join(run, KEPT_FOLDER)} is not from lmibench, and is left alone; write somewhere else`,
    );
  }
}

/** Writes the files under `drafts`, and returns what puts them in the place of the run's old ones. */
export function draftKeptFolder(
  run: string,
  drafts: string,
  files: readonly [string, Contents][],
): () => void {
  const draft = join(drafts, KEPT_FOLDER), folder = join(run, KEPT_FOLDER);
  const clear = (): void => rmSync(draft, { recursive: true, force: true });
  if (files.length > 0) refuseForeignKept(run);
  clear();
  replaceFiles(files.map(([name, contents]) => [join(drafts, name), contents]));
  return () => {
    try {
      if (hasKeptFolder(run)) rmSync(folder, { recursive: true });
      if (files.length > 0) Deno.renameSync(draft, folder);
    } catch (error) {
      throw fileError("replace it", folder, error);
    }
  };
}

/** The contents of a kept file, unless it is gone. One that has changed, or is a link to elsewhere, is refused. */
export function readCopy(run: string, file: InputFile): Uint8Array | undefined {
  const path = join(run, KEPT_FOLDER, file.path);
  if (!isFile(path)) return undefined;
  if (!isWithin(Deno.realPathSync(path), Deno.realPathSync(run))) {
    throw new InputError(`${path}: it is a link that leads outside the run's folder`);
  }
  const contents = readBytes(path);
  if (sha256(contents) === file.sha256) return contents;
  throw new InputError(
    `${path}: it has changed since the run, as its SHA-256 is not the manifest's; get the folder again, and see that nothing reformats it or changes its line ends`,
  );
}

/** All that a run keeps of `inputs`, checked. */
export function readCopies(run: string, inputs: Inputs | undefined): Copies {
  return new Map(
    keptFiles(inputs).map((file) => {
      const contents = readCopy(run, file);
      if (contents) return [file.path, contents];
      throw new InputError(`${join(run, KEPT_FOLDER, file.path)}: the run kept it, but it is gone`);
    }),
  );
}
