// What some tests need beyond the checkout. They are ignored without it, except under .ci/run.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { exists } from "../lib/bench/store/read_file.ts";
import { findProgram } from "../lib/peers/find_program.ts";

export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));

const DATA = Deno.env.get("LMIBENCH_DATA") ?? join(ROOT, "..", "shared", "data");

export function dataPath(...parts: string[]): string {
  return join(DATA, ...parts);
}

/** Test options that ignore a test when what it needs is absent. */
export function needs(present: boolean): { ignore: boolean } {
  return { ignore: !present && !Deno.env.has("LMIBENCH_RUN_ALL") };
}

export const NEEDS_DATA: { ignore: boolean } = needs(exists(DATA));

export function needsPrograms(...names: string[]): { ignore: boolean } {
  return needs(names.every((name) => findProgram(name) !== undefined));
}

/** For a test of signals, process groups or shell scripts. Windows can have an `sh`, and still lack these. */
export const NEEDS_UNIX: { ignore: boolean } = needs(Deno.build.os !== "windows");

function hasPackage(interpreter: string, name: string): boolean {
  const python = findProgram(interpreter);
  return python !== undefined &&
    new Deno.Command(python, {
      args: ["-c", `import importlib.util as u; assert u.find_spec('${name}')`],
    }).outputSync().success;
}

export const NEEDS_NUMPY: { ignore: boolean } = needs(hasPackage("python3", "numpy"));

/** It takes a process to find out, which only the tests that ask should pay for. */
export function needsClarabel(): { ignore: boolean } {
  return needs(hasPackage(Deno.env.get("LMIBENCH_CLARABEL_PYTHON") || "python3", "clarabel"));
}

/**
 * For a test that takes five seconds or more. It runs under .ci/run and `deno task test-all`.
 * `others` is what else it needs.
 */
export function slow<Options extends { ignore?: boolean }>(
  others?: Options,
): Options & { ignore: boolean } {
  const isWanted = Deno.env.has("LMIBENCH_SLOW") || Deno.env.has("LMIBENCH_RUN_ALL");
  return { ...others!, ignore: !isWanted || others?.ignore === true };
}
