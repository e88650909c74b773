// What the two kinds of a user's command share: finding the program, its words, and its input.
import { basename, isAbsolute } from "node:path";
import { type Format, writeProblem } from "../formats/write_problem.ts";
import { declinesMatrices } from "../methods/method.ts";
import { InputError } from "../problem/input_error.ts";
import type { Problem } from "../problem/problem.ts";
import { findProgram, isFile } from "./find_program.ts";
import type { Mentioned, Peer } from "./peer.ts";
import type { WorkFolder } from "./process.ts";

const FILES: Record<Format, string> = {
  sdpa: "problem.dat-s",
  mps: "problem.mps",
  cbf: "problem.cbf",
  json: "problem.json",
};

/** Words with each {name} that has a value replaced by it. Other braces may be the program's own. */
export function filledIn(
  words: readonly string[],
  values: Readonly<Record<string, number | string>>,
): string[] {
  return words.map((word) =>
    word.replace(
      /\{(\w+)\}/g,
      (whole, name) => Object.hasOwn(values, name) ? `${values[name]}` : whole,
    )
  );
}

export class UsersCommand {
  readonly #program: string;
  readonly #args: string[];

  /** `here` is the folder from which its own paths are meant. */
  constructor(readonly words: readonly string[], readonly format: Format, readonly here: string) {
    [this.#program, ...this.#args] = filledIn(words, { here });
  }

  get path(): string | undefined {
    const program = this.#program;
    return findProgram(/^\.\.?[\\/]/.test(program) ? `${this.here}/${program}` : program);
  }

  mentions(name: string): boolean {
    return this.#args.some((word) => word.includes(`{${name}}`));
  }

  /** Writes the problem into the folder, and returns the arguments for a run on it. */
  argumentsFor(
    workFolder: WorkFolder,
    problem: Problem,
    values: Readonly<Record<string, number | string>>,
  ): string[] {
    const file = FILES[this.format];
    workFolder.write(file, writeProblem(problem, this.format).text);
    return filledIn(this.#args, { ...values, file });
  }

  /** What a method needs of it, apart from its runs. */
  described(
    name: string,
    summary?: string,
  ): Pick<Peer, "name" | "summary" | "origin" | "declines" | "load" | "files" | "mentioned"> {
    return {
      name,
      summary: summary ?? `the command ${basename(this.words[0])}`,
      origin: "user",
      declines: this.format === "mps" ? declinesMatrices : undefined,
      load: () => {
        if (!this.path) {
          throw new InputError(`${name}: cannot find the program ${JSON.stringify(this.#program)}`);
        }
        if (!this.mentions("file")) {
          throw new InputError(`${name}: its command must mention {file}`);
        }
        return { version: "unknown" };
      },
      files: () =>
        [this.path!, ...this.#args].filter((path) => isAbsolute(path) && isFile(path)).map((path) =>
          Deno.readFileSync(path)
        ),
      mentioned: () => this.#mentioned(),
    };
  }

  /** A path may be a whole word, follow an `=`, or stand in a line for a shell. */
  #mentioned(): Mentioned {
    const { here, words } = this;
    const inWords = words.flatMap((word) => [
      word,
      word.slice(word.indexOf("=") + 1),
      ...word.match(/(?<=["'])\{here\}[^"']*/g) ?? [],
    ]);
    const spelt = this.#args.flatMap((word) => word.split(here).slice(1))
      .map((rest) => here + /^[^\s"'`:;,|&()<>]*/.exec(rest)![0]);
    const own = /^\.\.?[\\/]/.test(words[0]) ? [`${here}/${words[0]}`] : [];
    const modules = Array.from(words.join(" ").matchAll(/\s-m ([\w.]+)/g), ([, name]) => name);
    return {
      paths: [...new Set([...own, ...filledIn(inWords, { here }), ...spelt])].filter(isAbsolute),
      code: [...words, ...modules.map((name) => `import ${name}.__main__`)],
    };
  }
}
