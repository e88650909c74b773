import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { VERSION } from "../version.ts";
import type { Provenance } from "../bench/manifest.ts";

/** What git prints in a folder, or nothing where there is no git or no repository. */
export function git(folder: string, ...args: string[]): string | undefined {
  try {
    const { success, stdout } = new Deno.Command("git", { args, cwd: folder }).outputSync();
    return success ? new TextDecoder().decode(stdout).trim() : undefined;
  } catch {
    return undefined;
  }
}

/** The commit of lmibench's own checkout. An installed copy has none, whatever folder it is in. */
function ownCommit(): string | undefined {
  if (!import.meta.url.startsWith("file:")) return undefined;
  const root = fileURLToPath(new URL("../..", import.meta.url));
  if (git(root, "rev-parse", "--show-prefix") !== "") return undefined;
  const commit = git(root, "rev-parse", "HEAD");
  const changed = git(root, "status", "--porcelain", "--", "lib", "suites/*.ts", "deno.json");
  return commit && changed ? `${commit}-modified` : commit;
}

export function shellWord(word: string): string {
  return /^[\w./:=,+@%-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The command as one would type it: as a task where lmibench has a `commit`, and so is a checkout. */
export function commandLine(words: readonly string[], commit: string | undefined): string {
  return [commit ? "deno task" : "lmibench", ...words.map(shellWord)].join(" ");
}

export function provenance(command: string, words: readonly string[]): Provenance {
  const commit = ownCommit();
  return {
    lmibench: VERSION,
    commit,
    deno: Deno.version.deno,
    machine: thisMachine(),
    date: new Date().toISOString(),
    command: commandLine([command, ...words], commit),
    peers: {},
    sharedMachine: false,
    reusedRows: 0,
  };
}

function thisMachine(): Provenance["machine"] {
  const { os, arch } = Deno.build;
  return { os, arch, cpu: cpus()[0]?.model.trim() ?? "unknown", cores: availableParallelism() };
}
