import type { Blas } from "../linalg/native/openblas.ts";

const NOTHING = "–";

export function whole(value: number | undefined): string {
  if (value === undefined || Number.isNaN(value)) return NOTHING;
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  // Setting up Intl.NumberFormat takes as long as a small solve.
  return BigInt(Math.sign(value) * Math.round(Math.abs(value))).toString().replace(
    /\B(?=(\d{3})+$)/g,
    ",",
  );
}

/** Three significant digits, and all the digits before the point. */
export function brief(value: number | undefined): string {
  if (value === undefined || Number.isNaN(value)) return NOTHING;
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e9)) return value.toExponential(1);
  return size >= 100 ? whole(value) : String(Number(value.toPrecision(3)));
}

/** A width, a margin or the like, as it would be typed. */
export function smallText(value: number): string {
  return value > 0 && value < 0.01 ? value.toExponential() : String(value);
}

export function percent(share: number | undefined): string {
  if (share === undefined) return NOTHING;
  return share > 0 && share < 0.001 ? "<0.1%" : `${(100 * share).toFixed(1)}%`;
}

/** A count with its noun, such as "1 run" or "2 runs". */
export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${whole(count)} ${count === 1 ? noun : plural}`;
}

export function milliseconds(seconds: number | undefined): string {
  return brief(seconds === undefined ? undefined : 1000 * seconds);
}

/** Up to `most` items as a phrase, and a count of the rest. */
export function listed(items: readonly string[], most = 4): string {
  const shown = items.length > most
    ? [...items.slice(0, most - 1), `${items.length - most + 1} more`]
    : items;
  const comma = shown.some((item) => item.includes(", ")) ? "; " : ", ";
  return shown.length > 1 ? `${shown.slice(0, -1).join(comma)} and ${shown.at(-1)}` : shown.join();
}

/** "dimacs_error" as "DIMACS error". */
export function inWords(name: string): string {
  return name.replace("dimacs", "DIMACS").replace("_", " ");
}

export function methodsIn(rows: readonly { readonly method: string }[]): string {
  return listed([...new Set(rows.map((row) => row.method))]);
}

/** The least and the most of some values, or one figure if they round alike. */
export function range(values: readonly number[], decimals: number): string {
  const ends = [Math.min(...values), Math.max(...values)].map((value) => value.toFixed(decimals));
  return [...new Set(ends)].join(" to ");
}

/** "1st", "12th", "22nd". */
export function ordinal(place: number): string {
  const isTeen = Math.floor(place / 10) % 10 === 1;
  return `${place}${!isTeen && ["st", "nd", "rd"][place % 10 - 1] || "th"}`;
}

export function blasText({ library, kernel, threads }: Blas): string {
  return `${library} on its ${kernel} kernel, ${counted(threads, "thread")}`;
}
