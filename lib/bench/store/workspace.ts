// A run's inputs, laid out again in a temporary folder. Code that runs there cannot alter the run's own copies.
import { rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { findProgram, isFile } from "../../peers/find_program.ts";
import type { InputFile, Inputs } from "../inputs.ts";
import { libraryUrl } from "./code_hash.ts";
import { contentsOf, hashOfFile, isFolder } from "./inspect.ts";
import { fileError } from "./read_file.ts";
import { isSuiteFile, type Request } from "./request.ts";
import { makeFolder } from "./write_file.ts";

/** A file's contents, or the path of a file that has them. */
export type Supply = ReadonlyMap<string, Uint8Array | string>;

function* filesUnder(path: string, seen: Set<string>): Generator<string> {
  if (isFile(path)) yield path;
  if (!isFolder(path) || seen.has(Deno.realPathSync(path))) return;
  seen.add(Deno.realPathSync(path));
  for (const inner of contentsOf(path)) yield* filesUnder(inner, seen);
}

/** The paths of those of the `wanted` that are in some files and folders, under any name, by their hashes. */
export function findByHash(
  wanted: readonly InputFile[],
  places: readonly string[],
): Map<string, string> {
  const found = new Map<string, string>(), seen = new Set<string>();
  let left = wanted;
  for (const place of places) {
    for (const path of left.length > 0 ? filesUnder(place, seen) : []) {
      const { size } = Deno.statSync(path);
      if (!left.some(({ bytes }) => bytes === size)) continue;
      found.set(hashOfFile(path), path);
      left = left.filter(({ sha256 }) => !found.has(sha256));
      if (left.length === 0) break;
    }
  }
  return found;
}

const PUBLIC_VARIABLE = "LMIBENCH_PUBLIC_DATA";

function setPublicFolder(path: string | undefined): void {
  if (path === undefined) Deno.env.delete(PUBLIC_VARIABLE);
  else Deno.env.set(PUBLIC_VARIABLE, path);
}

/** While it is in scope, this process and its workers work in it. */
export class Workspace implements Disposable {
  readonly folder: string = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "lmibench-" }));
  readonly #before = { folder: Deno.cwd(), publicFolder: Deno.env.get(PUBLIC_VARIABLE) };
  readonly #leave = (): void => this[Symbol.dispose]();

  constructor(readonly inputs: Inputs) {
    // An interruption exits from within the scope.
    addEventListener("unload", this.#leave);
  }

  /** What was asked for, of the files here. */
  get request(): Omit<Request, "builtIn"> {
    const { suites, lenders, data, folder: _, publicFolder: __, repeats: ___, ...settings } =
      this.inputs.request;
    return {
      ...settings,
      suites: suites.map((word) => isSuiteFile(word) ? this.#at(word) : word),
      lenders: lenders.map((path) => this.#at(path)),
      data: data.map((word) => /^[^/]+:/.test(word) ? word : this.#at(word)),
    };
  }

  enter(supply: Supply, warn: (message: string) => void): void {
    const { files, library, programs, request: { folder = "", publicFolder } } = this.inputs;
    for (const { path, executable } of files) this.#put(path, supply.get(path)!, executable);
    for (const path of this.inputs.unread) this.#put(path, new Uint8Array());
    for (const { path, module } of library) {
      const url = libraryUrl(module.replace(/^lib\//, ""));
      this.#put(path, new TextEncoder().encode(`export * from ${JSON.stringify(url)};\n`));
    }
    for (const path of programs) {
      const name = basename(path),
        own = findProgram(name) ?? findProgram(name.replace(/^python.*/, "python3"));
      if (!own) continue;
      warn(`${own} stands in for the author's ${path}`);
      const script = `#!/bin/sh\nexec '${own.replaceAll("'", "'\\''")}' "$@"\n`;
      this.#put(path, new TextEncoder().encode(script), true);
    }
    // Installed by npm, lmibench has no import map, and a source finds it in the folders above.
    const [packages] = /^file:.*\/node_modules(?=\/)/.exec(import.meta.url) ?? [];
    if (packages) {
      Deno.symlinkSync(fileURLToPath(packages), this.#at("node_modules"), { type: "junction" });
    }
    makeFolder(this.#at(folder));
    Deno.chdir(this.#at(folder));
    setPublicFolder(publicFolder && this.#at(publicFolder));
  }

  [Symbol.dispose](): void {
    removeEventListener("unload", this.#leave);
    Deno.chdir(this.#before.folder);
    setPublicFolder(this.#before.publicFolder);
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  #at(path: string): string {
    return join(this.folder, path);
  }

  #put(path: string, from: Uint8Array | string, executable = false): void {
    const target = this.#at(path);
    makeFolder(dirname(target));
    try {
      if (typeof from === "string") Deno.copyFileSync(from, target);
      else Deno.writeFileSync(target, from);
      if (executable && Deno.build.os !== "windows") Deno.chmodSync(target, 0o755);
    } catch (error) {
      throw fileError("write it", target, error);
    }
  }
}
