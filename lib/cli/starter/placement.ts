// Where a benchmark's workflow goes. GitHub reads workflows only at the root of a repository.
import { dirname, join, relative, resolve, sep } from "node:path";
import { digest } from "../../bench/hash.ts";
import { namesIn } from "../../bench/store/find_files.ts";
import { exists, fileError, readText } from "../../bench/store/read_file.ts";
import { ROOT } from "../installation.ts";
import { git } from "../provenance.ts";

export interface Placement {
  /** The benchmark's folder, with no link in its path. */
  readonly path: string;
  /** The workflow's file, from there. */
  readonly file: string;
  /** The benchmark's folder from the repository's root, or "" if it is the root. */
  readonly folder: string;
  /** What sets its workflow and its history's branch apart from those of other folders. */
  readonly suffix: string;
  /** The workflow that publishes the repository's one Pages site already, if any. */
  readonly publisher?: string;
}

/** The folder with no link in its path, and the root of the repository that will track it. */
function locate(folder: string): { real: string; root: string } {
  let present = resolve(folder);
  while (!exists(present)) present = dirname(present);
  const real = join(realPath(present), relative(present, resolve(folder)));
  const top = git(present, "rev-parse", "--show-toplevel"), root = top && realPath(top);
  // A folder in lmibench's checkout, or one that git ignores, is to be a repository of its own.
  const isTracked = root && root !== (ROOT && realPath(ROOT)) &&
    git(root, "check-ignore", "--", join(real, "suite.ts")) === undefined;
  return { real, root: isTracked ? root : real };
}

function realPath(path: string): string {
  try {
    return Deno.realPathSync(path);
  } catch (error) {
    throw fileError("open it", path, error);
  }
}

/** No two folders get the same, and it suits both a file and a branch. */
function suffixOf(folder: string): string {
  if (/^[a-z\d/-]{0,80}$/.test(folder)) return folder && `-${folder.replaceAll("/", "_")}`;
  const letters = folder.toLowerCase().replace(/[^a-z\d]+/g, "-").slice(0, 80);
  return `-${letters}.${digest(folder).slice(0, 6)}`;
}

export function placementOf(benchmark: string): Placement {
  const { real, root } = locate(benchmark), workflows = join(root, ".github", "workflows");
  const folder = relative(root, real).replaceAll(sep, "/"), suffix = suffixOf(folder);
  return {
    path: real,
    file: relative(real, join(workflows, `benchmark${suffix}.yml`)),
    folder,
    suffix,
    publisher: (exists(workflows) ? namesIn(workflows) : []).find((name) =>
      /\.ya?ml$/.test(name) &&
      /^[^#\n]*actions\/deploy-pages/m.test(readText(join(workflows, name)))
    ),
  };
}
