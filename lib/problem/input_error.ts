/** Input that cannot be used: a flag, a file or a matrix. The message names the cause and the place. */
export class InputError extends Error {
  /** The name of the class. */
  override name = "InputError";
}

/** The error for a name that is not among the valid ones. */
export function unknownChoice(what: string, name: string, choices: Iterable<string>): InputError {
  const known = [...choices].join(", ");
  return new InputError(
    `unknown ${what} ${JSON.stringify(name)}; ${known ? `choose from ${known}` : "there is none"}`,
  );
}

/** The word, as one of the choices. */
export function findChoice<Word extends string>(
  what: string,
  word: string,
  choices: readonly Word[],
): Word {
  if (choices.includes(word as Word)) return word as Word;
  throw unknownChoice(what, word, choices);
}

/** The item with the given name. */
export function findByName<Item extends { name: string }>(
  what: string,
  name: string,
  items: readonly Item[],
): Item {
  const found = items.find((item) => item.name === name);
  if (found) return found;
  throw unknownChoice(what, name, items.map((item) => item.name));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
