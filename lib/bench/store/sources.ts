// Finds the author's own files behind a run: by following what refers to what, never by listing a folder unasked.
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { findProgram, isFile } from "../../peers/find_program.ts";
import type { Mentioned } from "../../peers/peer.ts";
import { InputError } from "../../problem/input_error.ts";
import { isCode } from "../inputs.ts";
import { commonFolder, contentsOf, headOf, isFolder, isWithin } from "./inspect.ts";
import { exists, readText } from "./read_file.ts";
import {
  climbOf,
  juliaReferences,
  pythonFiles,
  pythonFolders,
  pythonModules,
  scriptReferences,
} from "./references.ts";

/** lmibench's own folder, unless it runs from the web. */
const LIBRARY = import.meta.url.startsWith("file:") &&
  fileURLToPath(new URL("../../..", import.meta.url));

const SECRET_NAME =
  /^\.|^id_(rsa|dsa|ecdsa|ed25519)|\.(pem|key|lic|p12|pfx|env)$|(^|[._-])(secrets?|credentials?|passwords?|token|api_?keys?)([._-]|$)/i;
const INSTALLED = ["node_modules", "site-packages", "__pycache__"];
const SYSTEM = /^\/(usr|s?bin|lib|lib64|etc|opt|nix|dev|proc|sys)\/[^/]*/;

const hasAny = (folder: string, names: readonly string[]): boolean =>
  isFolder(folder) && names.some((name) => exists(join(folder, name)));
const isEnvironment = (folder: string): boolean => hasAny(folder, ["pyvenv.cfg", "conda-meta"]);
const isOutput = (folder: string): boolean => hasAny(folder, [".lmibench", "site.json"]);
const isBinary = (path: string): boolean => isFile(path) && headOf(path).includes(0);

/** A file that is no text refers to nothing, and its own language will say what is wrong with it. */
function textOf(path: string): string {
  try {
    return readText(path);
  } catch (error) {
    if (error instanceof InputError) return "";
    throw error;
  }
}

export class Sources {
  readonly files = new Set<string>();
  /** lmibench's own modules, each with its path in lmibench. */
  readonly library = new Map<string, string>();
  readonly programs = new Set<string>();
  readonly withheld = new Set<string>();
  /** Files that are named by an absolute path, which no other machine has. */
  readonly distant = new Set<string>();
  /** Folders within which files must keep their places, to find each other again. */
  readonly #anchors = new Set<string>();
  /** For each folder with code, the highest one that this code could name by a relative path. */
  readonly #reaches: [folder: string, highest: string][] = [];
  readonly #followed = new Set<string>();
  readonly #scriptFolders = new Set<string>();
  #texts = "";

  /** The anchors that no other one holds. */
  get roots(): string[] {
    const all = [...this.#anchors];
    return all.filter((folder) =>
      !all.some((other) => other !== folder && isWithin(folder, other))
    );
  }

  /** The way from a root to a path. A folder that the sources climb out of, and never name, is renamed. */
  wayTo(path: string, root: string): string[] {
    if (relative(root, path) === "") return [];
    const folder = resolve(path), own = [...this.#scriptFolders], name = basename(folder);
    const k = own.findIndex((inner) => isWithin(inner, folder));
    const isClimbed = k >= 0 && !own.some((outer) => isWithin(dirname(folder), outer));
    const shown = isClimbed && !this.#texts.includes(name) ? `folder${k + 1}` : name;
    return [...this.wayTo(dirname(folder), root), shown];
  }

  addScript(path: string): void {
    this.#scriptFolders.add(dirname(path));
    this.#anchors.add(dirname(path));
    this.#add(path, []);
  }

  addCommand({ paths, code }: Mentioned): void {
    const own = paths.filter((path) => !this.#isOfMachine(path));
    const near = own.filter((path) => this.reaches(path)).map((path) => resolve(path));
    const folders = near.filter(isFolder);
    for (const path of own.map((path) => resolve(path)).filter(isFile)) {
      if (!near.includes(path)) this.distant.add(path);
      else if (!this.#isInstalled(path)) this.#addFound(path, [dirname(path), ...folders]);
      else if (findProgram(path)) this.programs.add(path);
    }
    const mains = folders.map((folder) => join(folder, "__main__.py")).filter(isFile);
    const modules = code.flatMap(pythonModules).flatMap((name) => pythonFiles(name, "", folders));
    for (const path of [...mains, ...modules]) this.#addFound(path, [dirname(path), ...folders]);
  }

  /** A file that the author names, whatever it is, or all that is the author's in a folder. */
  addNamed(word: string): void {
    const path = resolve(word);
    if (!isFile(path) && !isFolder(path)) {
      throw new InputError(`--keep ${word}: there is no such file or folder`);
    }
    if (!isAbsolute(word)) this.#anchor(Deno.cwd(), word);
    else if (!this.reaches(path)) this.#anchors.add(isFile(path) ? dirname(path) : path);
    if (isFile(path)) this.#add(path, [dirname(path)]);
    else this.#addFolder(path, new Set());
  }

  /** Whether the sources can have named a path from their own place. If so, that place is kept. */
  reaches(path: string): boolean {
    const [, start, rest] = /^(.*?)[\\/](\.\.(?:[\\/].*)?)$/.exec(path) ?? [];
    const holds = (inner: string): boolean => this.roots.some((root) => isWithin(inner, root));
    if (start && holds(start)) this.#anchor(start, rest);
    if (holds(path)) return true;
    const [folder] = this.#reaches.find(([, highest]) => isWithin(path, highest)) ?? [];
    if (folder) this.#anchors.add(commonFolder(folder, path));
    return folder !== undefined;
  }

  #anchor(folder: string, spelling: string): void {
    this.#anchors.add(resolve(folder, /^(\.\.([\\/]|$))*/.exec(join(spelling))![0]));
  }

  /** The names that lead to a path from the nearest anchor. */
  #stepsTo(path: string): [from: string, steps: string[]] {
    const from = [...this.#anchors].filter((folder) => isWithin(path, folder))
      .reduce((a, b) => b.length > a.length ? b : a);
    return [from, relative(from, path).split(sep)];
  }

  /** The author's work may be under /usr or /opt too, as in a container. */
  #isSystems(path: string): boolean {
    const [top] = SYSTEM.exec(path) ?? [];
    return top !== undefined && ![...this.#scriptFolders].some((own) => isWithin(own, top));
  }

  /** Whether a path, as a command spells it, is of a system's file or a compiled program from elsewhere. */
  #isOfMachine(path: string): boolean {
    if (path === Deno.execPath()) return true;
    if (this.#reaches.some(([own]) => path.startsWith(own + sep))) return false;
    return this.#isSystems(path) || (isBinary(path) && findProgram(path) !== undefined);
  }

  #isInstalled(path: string): boolean {
    const [from, steps] = this.#stepsTo(path), real = Deno.realPathSync(path);
    const leadsOut = isBinary(path) && findProgram(path) !== undefined &&
      !this.roots.some((root) => isWithin(real, Deno.realPathSync(root)));
    return leadsOut || this.#isSystems(real) || steps.some((name) => INSTALLED.includes(name)) ||
      steps.slice(2).some((_, k) => isEnvironment(join(from, ...steps.slice(0, k + 1))));
  }

  #isSecret(path: string): boolean {
    const steps = this.#stepsTo(path)[1];
    return [...steps, basename(Deno.realPathSync(path))].some((name) => SECRET_NAME.test(name)) ||
      (isFile(path) && new TextDecoder().decode(headOf(path)).includes("PRIVATE KEY-----"));
  }

  #addFolder(folder: string, seen: Set<string>): void {
    const real = Deno.realPathSync(folder);
    if (seen.has(real)) return;
    seen.add(real);
    for (const path of contentsOf(folder)) {
      if (!(isFile(path) || isFolder(path)) || this.#isSecret(path) || this.#isInstalled(path)) {
        continue;
      }
      if (isFile(path)) this.#add(path, [folder]);
      else if (!isOutput(path) && !isEnvironment(path)) this.#addFolder(path, seen);
    }
  }

  #addFound(path: string, folders: readonly string[]): void {
    if (!this.files.has(path) && this.#isSecret(path)) this.withheld.add(path);
    else this.#add(path, folders);
  }

  /** `folders` are where Python looks for the modules that it imports. */
  #add(path: string, folders: readonly string[]): void {
    this.files.add(path);
    this.withheld.delete(path);
    const isPython = /\.py$/i.test(path) ||
      /^#!.*python/.test(new TextDecoder().decode(headOf(path)));
    const visit = JSON.stringify([path, isPython && folders.toSorted()]);
    if (this.#followed.has(visit) || !(isPython || isCode(path))) return;
    this.#followed.add(visit);
    const text = textOf(path), here = dirname(path);
    this.#texts += text;
    this.#reaches.push([here, resolve(here, "../".repeat(climbOf(text)))]);
    if (isPython) return this.#followPython(path, text, folders);
    for (const spelling of (path.endsWith(".jl") ? juliaReferences : scriptReferences)(text)) {
      this.#follow(here, spelling);
    }
  }

  #followPython(path: string, text: string, given: readonly string[]): void {
    const folders = [...new Set([...given, ...pythonFolders(text, path)])];
    for (const module of pythonModules(text).flatMap((name) => pythonFiles(name, path, folders))) {
      if (!this.reaches(module)) this.#anchors.add(commonFolder(dirname(path), module));
      if (!this.#isInstalled(module)) this.#addFound(module, folders);
    }
  }

  #follow(here: string, spelling: string): void {
    const path = resolve(here, spelling);
    if (!isFile(path)) return;
    const module = LIBRARY ? relative(LIBRARY, path).replaceAll(sep, "/") : "";
    const isOurs = /^lib\/.*\.[jt]s$/.test(module);
    if (isAbsolute(spelling) && (isOurs || !this.roots.some((root) => isWithin(path, root)))) {
      return void (isOurs || this.distant.add(path));
    }
    if (!isAbsolute(spelling)) this.#anchor(here, spelling);
    if (isOurs) this.library.set(path, module.replace(/\.[jt]s$/, ""));
    else if (!this.#isInstalled(path)) this.#addFound(path, []);
  }
}
