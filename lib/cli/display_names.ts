// The flags that name methods for display, and the words by which a command line means a method.
import type { LabelledRun } from "../analysis/study.ts";
import type { Manifest } from "../bench/manifest.ts";
import { namesMatching } from "../bench/name_pattern.ts";
import { filledIn } from "../peers/command.ts";
import { InputError } from "../problem/input_error.ts";
import { whyNotSet } from "../report/names.ts";
import type { Arguments, Flag } from "./arguments.ts";
import { warn } from "./terminal.ts";

type Described = Manifest["methods"][number];

export const NAME_FLAGS: Record<string, Flag> = {
  label: { value: "METHOD=TEXT", help: "show a method under this name; may be repeated" },
  latex: {
    value: "METHOD=TEX",
    help: "its name in LaTeX, for tables and legends; may be repeated",
  },
};

const methodsIn = (runs: readonly LabelledRun[]): Described[] =>
  runs.flatMap(({ manifest }) => manifest.methods);

/** The methods that a name, a grid's name or a pattern stands for. */
export function methodsMatching(word: string, runs: readonly LabelledRun[]): string[] {
  const names = runs.flatMap(({ results }) => results.map(({ method }) => method));
  const settings = methodsIn(runs).filter(({ grid }) => grid?.name === word);
  return settings.length > 0 && !names.includes(word)
    ? settings.map(({ name }) => name)
    : namesMatching("method", word, [...new Set(names)]);
}

/** The text that a flag gives each method. A later one goes over an earlier. */
function textsOf(flag: string, args: Arguments, runs: readonly LabelledRun[]): Map<string, string> {
  return new Map(
    args.all(flag).flatMap((given) => {
      const [, word, text] = /^([^=]+)=(.*\S.*)$/s.exec(given) ?? [];
      if (!word) {
        throw new InputError(
          `--${flag} must be ${NAME_FLAGS[flag].value}, not ${JSON.stringify(given)}`,
        );
      }
      return methodsMatching(word.trim(), runs).map((name) => [name, text.trim()] as const);
    }),
  );
}

/** The runs with the names that the flags give. A label alone replaces a stored LaTeX name too. */
export function withNames(runs: readonly LabelledRun[], args: Arguments): LabelledRun[] {
  const labels = textsOf("label", args, runs), latexes = textsOf("latex", args, runs);
  const named = (method: Described): Described => {
    const [label, latex] = [labels, latexes].map((texts) =>
      texts.has(method.name)
        ? filledIn([texts.get(method.name)!], method.grid?.parameters ?? {})[0]
        : undefined
    );
    const fault = whyNotSet({ latex });
    if (fault) throw new InputError(`--latex for ${method.name}: cannot set ${fault}`);
    return label ? { ...method, label, latex } : { ...method, latex: latex ?? method.latex };
  };
  return runs.map((run) => ({
    ...run,
    manifest: { ...run.manifest, methods: run.manifest.methods.map(named) },
  }));
}

/** The settings of a grid share their mistakes, so each grid is told of once. */
export function warnOfNames(methods: Iterable<Described>): void {
  const faulty = [...methods].filter(whyNotSet);
  for (const [name, [first]] of Map.groupBy(faulty, ({ name, grid }) => grid?.name ?? name)) {
    warn(
      `${name}: cannot set ${whyNotSet(first)}; ${
        first.latex ? "its label or plain name stands in" : "LaTeX shows its code"
      }, unless --latex gives another name`,
    );
  }
}
