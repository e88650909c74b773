/** JSON on one line, in which a Float64Array is a plain array. */
export function jsonText(whole: unknown): string {
  return JSON.stringify(whole, (_, value) => value instanceof Float64Array ? [...value] : value);
}
