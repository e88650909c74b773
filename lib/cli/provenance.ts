import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { isWithin } from "../bench/store/inspect.ts";
import { isKeptCopy } from "../bench/store/kept_folder.ts";
import { hasSignature, SIGNATURES } from "../bench/store/run_folder.ts";
import { isFile } from "../peers/find_program.ts";
import { VERSION } from "../version.ts";
import type { Provenance } from "../bench/manifest.ts";
import { ROOT, typedName } from "./installation.ts";
import { shellWord } from "./shell_word.ts";

export const MODIFIED = "-modified";
/** How a history, a site and its figures begin. */
const OTHER_OUTPUT = /^commit,date,suite,|Made by lmibench|"lmibench-site"/;

/** What git prints in a folder, or nothing where there is no git or no repository. */
export function git(folder: string, ...args: string[]): string | undefined {
  try {
    const { success, stdout } = new Deno.Command("git", { args, cwd: folder }).outputSync();
    return success ? new TextDecoder().decode(stdout).trim() : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a file is one that lmibench writes, whose change is none of the code's. */
function isOutput(path: string): boolean {
  return isKeptCopy(path) || isFile(path) &&
      [...Object.values(SIGNATURES), OTHER_OUTPUT].some((signature) =>
        hasSignature(path, signature)
      );
}

/** The commit of the repository that a folder is in. It ends in -modified if a tracked file has changed, or one of `files` is not tracked. */
function commitIn(folder: string, files: readonly string[]): string | undefined {
  const commit = git(folder, "rev-parse", "--verify", "--quiet", "HEAD"),
    root = git(folder, "rev-parse", "--show-toplevel");
  if (!commit || !root) return undefined;
  const changed = git(folder, "diff", "--name-only", "--no-relative", "-z", "HEAD")?.split("\0")
    .filter(Boolean);
  const isClean = changed?.every((path) => isOutput(join(root, path))) &&
    files.every((file) => git(dirname(file), "ls-files", "--", basename(file)) !== "");
  return isClean ? commit : `${commit}${MODIFIED}`;
}

/** The commit of the user's work: of the repository with their suite files, and else of the one that they are in. */
export function usersCommit(suiteFiles: readonly string[]): string | undefined {
  const files = suiteFiles.map((path) => resolve(path));
  return [...files.map((file) => dirname(file)), "."].reduce<string | undefined>(
    (found, folder) => found ?? commitIn(folder, files),
    undefined,
  );
}

/** The commit of lmibench's own checkout. A copy from a tarball has none, whatever folder it is in. */
function ownCommit(): string | undefined {
  if (!ROOT || git(ROOT, "rev-parse", "--show-prefix") !== "") return undefined;
  const commit = git(ROOT, "rev-parse", "HEAD");
  const changed = git(ROOT, "status", "--porcelain", "--", "lib", "suites/*.ts", "deno.json");
  return commit && changed ? `${commit}${MODIFIED}` : commit;
}

const home = (): string | undefined => Deno.env.get("HOME") ?? Deno.env.get("USERPROFILE");

/** Folders whose names may turn up in a run's messages. */
export function foldersOfMachine(): string[] {
  return [Deno.cwd(), home(), tmpdir(), ROOT].flatMap((folder) => folder ? resolve(folder) : []);
}

/** A word with its path as seen from the working folder, or only its name if it lies elsewhere. */
function withoutPlace(word: string): string {
  const [, flag, path] = /^(--[\w-]+=|)(.*)$/s.exec(word)!;
  const top = resolve(/^(\.\.[\\/])*/.exec(join(path))![0]), own = home();
  // A path that climbs to the root, or out of the home folder, spells out as much as an absolute one.
  const spellsOut = top !== Deno.cwd() &&
    (top === dirname(top) || (own !== undefined && isWithin(dirname(own), top)));
  if (!isAbsolute(path) && !spellsOut) return word;
  const isNear = isWithin(path, ".") && (own === undefined || !isWithin(dirname(own), "."));
  return flag + (isNear ? relative(".", path) || "." : basename(path));
}

/** The command as one would type it here, with no path of this machine. */
export function commandLine(words: readonly string[]): string {
  const typed = typedName(), name = typed.includes(Deno.mainModule) && ROOT ? ["lmibench"] : typed;
  return [...name, ...words.map(withoutPlace)].map(shellWord).join(" ");
}

export function provenance(
  command: string,
  words: readonly string[],
  suiteFiles: readonly string[] = [],
): Provenance {
  return {
    lmibench: VERSION,
    commit: usersCommit(suiteFiles),
    lmibenchCommit: ownCommit(),
    deno: Deno.version.deno,
    machine: thisMachine(),
    date: new Date().toISOString(),
    command: commandLine([command, ...words]),
    peers: {},
    sharedMachine: false,
    reusedRows: 0,
  };
}

function thisMachine(): Provenance["machine"] {
  const { os, arch } = Deno.build;
  return { os, arch, cpu: cpus()[0]?.model.trim() ?? "unknown", cores: availableParallelism() };
}
