import { unknownChoice } from "../problem/input_error.ts";

export function isPattern(word: string): boolean {
  return /[*?]/.test(word);
}

/** The names that a word stands for: itself if it is one, and else those that fit its * and ?. */
export function namesMatching(what: string, word: string, names: readonly string[]): string[] {
  if (names.includes(word)) return [word];
  const pattern = new RegExp(
    `^${word.split("*").map((part) => part.split("?").map(RegExp.escape).join(".")).join(".*")}$`,
    "s",
  );
  const found = names.filter((name) => pattern.test(name));
  if (found.length > 0) return found;
  throw unknownChoice(what, word, names);
}
