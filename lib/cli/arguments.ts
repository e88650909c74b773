import { parseNumber } from "../formats/numbers.ts";
import { InputError, unknownChoice } from "../problem/input_error.ts";

export interface Flag {
  /** What stands for its value in the help. A switch has none. */
  readonly value?: string;
  readonly help: string;
}

/** The numbers that a flag allows. */
export interface Range {
  readonly words: string;
  allows(value: number): boolean;
}

export const ANY: Range = { words: "a number", allows: () => true };
export const POSITIVE: Range = { words: "a number above 0", allows: (value) => value > 0 };
const NOT_NEGATIVE: Range = { words: "a number from 0 up", allows: (value) => value >= 0 };

export function wholeFrom(least: number, most: number = Number.MAX_SAFE_INTEGER): Range {
  return {
    words: `a whole number from ${least} ${most < Number.MAX_SAFE_INTEGER ? `to ${most}` : "up"}`,
    allows: (value) => Number.isInteger(value) && value >= least && value <= most,
  };
}

function numberOf(flag: string, text: string, range: Range): number {
  const value = parseNumber(text);
  if (Number.isFinite(value) && range.allows(value)) return value;
  throw new InputError(`--${flag} must be ${range.words}, not ${JSON.stringify(text)}`);
}

/** A command line, checked against the flags that its command has. */
export class Arguments {
  readonly positionals: string[] = [];
  /** The flag that each word belongs to. */
  readonly #owners: string[] = [];
  readonly #values = new Map<string, string[]>();

  constructor(readonly words: readonly string[], flags: Readonly<Record<string, Flag>>) {
    for (let index = 0; index < words.length; index++) {
      const word = words[index];
      if (word === "--") {
        this.positionals.push(...words.slice(index + 1));
        break;
      }
      if (!/^-./s.test(word)) {
        this.positionals.push(word);
        continue;
      }
      const [, rawName = word, name = "", inlineValue] = /^(--([^=]+))(?:=(.*))?$/s.exec(word) ??
        [];
      if (!Object.hasOwn(flags, name)) {
        throw unknownChoice(
          "flag",
          rawName,
          [...Object.keys(flags), "help"].map((key) => `--${key}`),
        );
      }
      this.#owners[index] = name;
      // The next word is the value even if it has a minus sign.
      const value = inlineValue ?? (flags[name].value ? words[++index] : undefined);
      this.#owners[index] = name;
      if (!flags[name].value && value !== undefined) {
        throw new InputError(`${rawName} takes no value`);
      }
      if (flags[name].value && (!value || (!inlineValue && value.startsWith("--")))) {
        throw new InputError(`${rawName} needs a value: ${flags[name].help}`);
      }
      this.#values.set(name, [...this.all(name), value ?? ""]);
    }
  }

  /** The operands, of which there must be `count`, or else at least one. `what` describes them. */
  operands(what: string, count?: number): string[] {
    const { length } = this.positionals;
    if (count === undefined ? length > 0 : length === count) return this.positionals;
    throw new InputError(
      length === 0 ? `expected ${what}` : `expected ${what}, but got ${this.positionals.join(" ")}`,
    );
  }

  /** The command line without some flags and their values. */
  without(...names: string[]): string[] {
    return this.words.filter((_, i) => !names.includes(this.#owners[i]));
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  /** The values of a flag that may be repeated. */
  all(name: string): string[] {
    return this.#values.get(name) ?? [];
  }

  text(name: string): string | undefined {
    const values = this.all(name);
    if (values.length > 1) throw new InputError(`--${name} is given twice; give it once`);
    return values[0];
  }

  list(name: string): string[] | undefined {
    if (!this.has(name)) return undefined;
    return this.all(name).flatMap((text) => text.split(",")).map((item) => item.trim());
  }

  number(name: string, range: Range): number | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : numberOf(name, text, range);
  }

  /** A number that may be given as a percentage. */
  share(name: string): number | undefined {
    const text = this.text(name);
    if (!text?.endsWith("%")) return this.number(name, NOT_NEGATIVE);
    // Dividing by 100 would make 0.7% another double than 0.007.
    const [digits, exponent] = numberOf(name, text.slice(0, -1).trim(), NOT_NEGATIVE)
      .toExponential().split("e");
    return Number(`${digits}e${Number(exponent) - 2}`);
  }

  numbers(name: string, range: Range): number[] | undefined {
    return this.list(name)?.map((text) => numberOf(name, text, range));
  }
}
