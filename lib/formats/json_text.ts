/** A long list is written this many numbers at a time, and the text handed on at about this length. */
const NUMBERS = 4096, PART = 65_536;

/** JSON on one line, in which a Float64Array is a plain array. */
export function jsonText(whole: unknown): string {
  return JSON.stringify(whole, (_, value) => value instanceof Float64Array ? [...value] : value);
}

function* tokensOf(value: unknown): Generator<string> {
  if (value instanceof Float64Array) {
    yield "[";
    for (let at = 0; at < value.length; at += NUMBERS) {
      const numbers = JSON.stringify(Array.from(value.subarray(at, at + NUMBERS))).slice(1, -1);
      yield at > 0 ? `,${numbers}` : numbers;
    }
    yield "]";
  } else if (Array.isArray(value)) {
    yield "[";
    for (let at = 0; at < value.length; at++) {
      if (at > 0) yield ",";
      yield* tokensOf(value[at]);
    }
    yield "]";
  } else if (typeof value === "object" && value !== null) {
    yield "{";
    const fields = Object.entries(value).filter(([, own]) => own !== undefined);
    for (const [at, [name, own]] of fields.entries()) {
      yield `${at > 0 ? "," : ""}${JSON.stringify(name)}:`;
      yield* tokensOf(own);
    }
    yield "}";
  } else yield JSON.stringify(value ?? null);
}

/** The same for plain data, as a line in parts, so that one of millions of numbers is never held whole. */
export function* jsonLine(whole: unknown): Generator<string> {
  let part = "";
  for (const token of tokensOf(whole)) {
    part += token;
    if (part.length < PART) continue;
    yield part;
    part = "";
  }
  yield `${part}\n`;
}
