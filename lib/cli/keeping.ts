// What `bench`, `merge` and `site` ask and tell of the sources and data that they keep.
import { relative } from "node:path";
import { type Copies, type InputFile, type Inputs, keptFiles } from "../bench/inputs.ts";
import { isFolder } from "../bench/store/inspect.ts";
import type { Keeping, Taken } from "../bench/store/take_inputs.ts";
import { pathsIn } from "../bench/without_paths.ts";
import { counted, listed } from "../report/wording.ts";
import type { Arguments, Flag } from "./arguments.ts";
import { warn } from "./terminal.ts";

const MOST_MEGABYTES = 20, MOST_NAMED = 6;

export const KEEPING_FLAGS: Record<string, Flag> = {
  keep: {
    value: "PATH",
    help: "also keep this file or folder with the run, for `rerun`; may be repeated",
  },
  private: {
    value: "PATH",
    help: "keep only the hashes of this file, or of those in this folder; may be repeated",
  },
  "keep-limit": {
    value: "MB",
    help: `the size of the sources and data that the run keeps, at most (${MOST_MEGABYTES})`,
  },
};

export function keepingOf(args: Arguments): Keeping {
  const range = { words: "a number of megabytes from 0 up", allows: (size: number) => size >= 0 };
  return {
    keep: args.all("keep"),
    private: args.all("private"),
    mostBytes: 1e6 * (args.number("keep-limit", range) ?? MOST_MEGABYTES),
  };
}

/** The first few of some names, and how many more there are. */
export function someOf(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  return listed(more > 1 ? [...names.slice(0, MOST_NAMED), `${more} more`] : [...names]);
}

const namesOf = (files: readonly InputFile[]): string =>
  someOf(files.map(({ path }) => path.slice(path.indexOf("/") + 1)));

/** What is kept in `folder` and what is not, if the run has any file of a user's. */
export function keptSentences(inputs: Inputs | undefined, folder: string): string[] {
  const kept = keptFiles(inputs), { source = [], data = [] } = Object.groupBy(kept, (f) => f.role);
  const left = Object.groupBy(inputs?.files ?? [], ({ omitted }) => omitted ?? "none");
  const parts = [
    source.length > 0 && `the source of ${namesOf(source)}`,
    data.length > 0 && `the data of ${namesOf(data)}`,
  ].filter(Boolean);
  const kilobytes = Math.ceil(kept.reduce((sum, { bytes }) => sum + bytes, 0) / 1000);
  return [
    kept.length > 0 && `Kept in ${folder} (${kilobytes} kB): ${parts.join("; ")}.`,
    left.public && `Named by hash and origin: ${counted(left.public.length, "public file")}.`,
    left.private && `Named by hash alone, as private: ${namesOf(left.private)}.`,
    left.large && `Named by hash alone, as over --keep-limit: ${namesOf(left.large)}.`,
  ].filter((sentence) => typeof sentence === "string");
}

/** A path under these tells nothing of anyone. */
const SYSTEM = /^\/(usr|s?bin|lib|lib64|etc|dev|proc|sys)\//;

/** A regular expression, or a run of compressed bytes, can look like a path too. */
function isPersonal(path: string): boolean {
  const [top] = /^(\w:)?[\\/]+[^\\/]+/.exec(path) ?? [""];
  return path.startsWith("file:") || /[\\/](home|Users)$/.test(top) ||
    (isFolder(top) && !SYSTEM.test(path));
}

/** Kept files are never altered, so their author must look at a path in one. `nameOf` says where a file is. */
export function warnOfPaths(copies: Copies, nameOf: (path: string) => string): void {
  for (const [path, contents] of copies) {
    const text = new TextDecoder().decode(contents);
    const own = pathsIn(text).find(isPersonal);
    if (!own) continue;
    const line = text.slice(0, text.indexOf(own)).split("\n").length;
    warn(
      `${
        nameOf(path)
      }:${line}: it holds the absolute path ${own}, and is kept as it is; take that out before you publish`,
    );
  }
}

export function warnOfInputs({ warnings, copies, places }: Taken): void {
  warnings.forEach(warn);
  warnOfPaths(copies, (path) => relative(".", places.get(path)!));
}
