// How this copy of lmibench was installed, and so how it is started.
import { isAbsolute, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { findProgram } from "../peers/find_program.ts";
import { PERMISSIONS } from "./self_command.ts";
import { shellWord } from "./shell_word.ts";

/** Its folder, unless it runs from the web. */
export const ROOT: string | undefined = import.meta.url.startsWith("file:")
  ? fileURLToPath(new URL("../..", import.meta.url))
  : undefined;

export const IS_PACKAGE: boolean = ROOT?.split(sep).includes("node_modules") ?? false;

/** The working folder from the root of lmibench's checkout, if it is inside that. */
export function placeInCheckout(): string | undefined {
  const path = ROOT && !IS_PACKAGE ? relative(ROOT, Deno.cwd()) : "..";
  return path.split(sep)[0] === ".." || isAbsolute(path) ? undefined : path;
}

/** The words that a user types here to start it. */
export function typedName(): string[] {
  if (placeInCheckout() === "") return ["deno", "task"];
  if (IS_PACKAGE) return ["npx", "lmibench"];
  return findProgram("lmibench") ? ["lmibench"] : ["deno", "run", ...PERMISSIONS, Deno.mainModule];
}

/** A command of lmibench, as a user types it here. */
export function typedLine(words: readonly string[]): string {
  return [...typedName(), ...words].map(shellWord).join(" ");
}
