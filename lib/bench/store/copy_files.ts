// Which of a run's files are copied, and which are only named by their hashes.
import { InputError } from "../../problem/input_error.ts";
import { sha256 } from "../hash.ts";
import type { Copies, InputFile } from "../inputs.ts";
import { sortedBy } from "../rows.ts";
import { hashOfFile, isFolder, isWithin } from "./inspect.ts";
import { readBytes } from "./read_file.ts";
import { isFile } from "../../peers/find_program.ts";

export interface Found extends Pick<InputFile, "role" | "origin"> {
  /** Its path on this machine. */
  readonly place: string;
}

export interface Limits {
  /** Files and folders of which only the hashes are kept. */
  readonly private: readonly string[];
  readonly mostBytes: number;
}

/** A misspelt name must not pass, or what it meant would be published. */
function privateAmong(found: readonly Found[], words: readonly string[]): Set<string> {
  return new Set(words.flatMap((word) => {
    const real = (isFile(word) || isFolder(word)) && Deno.realPathSync(word);
    const meant = found.map(({ place }) => place).filter((place) =>
      isWithin(place, word) || (real && isWithin(Deno.realPathSync(place), real))
    );
    if (meant.length > 0) return meant;
    throw new InputError(`--private ${word}: the run uses no such file, and none in such a folder`);
  }));
}

/** A file that cannot be read is left to the row that needs it, which will say so. */
function isReadable({ place }: Found): boolean {
  try {
    Deno.openSync(place).close();
    return true;
  } catch {
    return false;
  }
}

/** `found` has the files by their paths in the run. */
export function copyFiles(
  found: ReadonlyMap<string, Found>,
  limits: Limits,
): { files: InputFile[]; copies: Copies } {
  const hidden = privateAmong([...found.values()], limits.private);
  const copies = new Map<string, Uint8Array>();
  let room = limits.mostBytes;
  // Sources come first and then the smallest, so that the limit leaves out as little as it can.
  const queue = sortedBy(found, ([path]) => path).filter(([, file]) => isReadable(file))
    .map(([path, file]) => ({ path, ...file, stat: Deno.statSync(file.place) }))
    .sort((a, b) =>
      Number(a.role === "data") - Number(b.role === "data") || a.stat.size - b.stat.size
    );
  const files = queue.map(({ path, role, origin, place, stat: { size, mode } }): InputFile => {
    const executable = (role === "source" && ((mode ?? 0) & 0o100) !== 0) || undefined;
    const described = { path, role, bytes: size, executable, origin };
    const omitted = origin ? "public" : hidden.has(place) ? "private" : size > room && "large";
    if (omitted) return { ...described, sha256: hashOfFile(place), omitted };
    copies.set(path, readBytes(place));
    room -= size;
    return { ...described, sha256: sha256(copies.get(path)!) };
  });
  return { files: sortedBy(files, ({ path }) => path), copies };
}
