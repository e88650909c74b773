import leven from "leven";

/** The known name that a word is probably a slip for, if any. */
export function meantFor(word: string, known: readonly string[]): string | undefined {
  const [nearest] = known.map((name) => ({
    name,
    slips: leven(word.toLowerCase(), name.toLowerCase()),
  }))
    .filter(({ name, slips }) => slips <= (name.length > 4 ? 2 : name.length > 2 ? 1 : 0))
    .sort((a, b) => a.slips - b.slips);
  return known.includes(word) ? undefined : nearest?.name;
}

/** Throws if an object has a slip for a known key in place of that key. */
export function refuseSlips(what: string, object: unknown, known: readonly string[]): void {
  for (const key of Object.keys(object ?? {})) {
    const meant = meantFor(key, known);
    if (meant && !(meant in (object as object))) {
      throw new TypeError(`${what} has ${key}; did you mean ${meant}?`);
    }
  }
}
