// A name in LaTeX travels through titles, cells and sentences between marks, beside its plain form.

/** Noncharacters, which Unicode keeps for a program's own use. */
const MARKED = /\ufdd0([^\ufdd1]*)\ufdd1([^\ufdd2]*)\ufdd2|([^]+?)(?=\ufdd0|$)/g;

export interface Part {
  readonly plain: string;
  readonly latex?: string;
}

export function marked({ plain, latex }: Part): string {
  return latex === undefined ? plain : `\ufdd0${plain}\ufdd1${latex}\ufdd2`;
}

export function partsOf(text: string): Part[] {
  return Array.from(
    text.matchAll(MARKED),
    ([, plain, latex, rest]) => ({ plain: plain ?? rest, latex }),
  );
}

export function plainText(text: string): string {
  return partsOf(text).map(({ plain }) => plain).join("");
}
