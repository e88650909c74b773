/** Every way to take one value from each axis. An axis may be a single value. */
export function combinations(axes: Readonly<Record<string, unknown>>): Record<string, unknown>[] {
  return Object.entries(axes).reduce<Record<string, unknown>[]>(
    (partial, [name, values]) =>
      partial.flatMap((chosen) => [values].flat().map((value) => ({ ...chosen, [name]: value }))),
    [{}],
  );
}
