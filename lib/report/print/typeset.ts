// Sets the LaTeX names of a drawn legend: italics, small capitals, and raised and lowered text.
import { markup } from "../html.ts";
import { type Piece, readLatex } from "../latex_name.ts";
import type { Style } from "../latex_commands.ts";
import { partsOf } from "../marked_text.ts";
import { emsOf, LEGEND_FONT_SIZE } from "./legend.ts";

/** As shares of the size of the text around. */
const SCRIPT_SIZE = 0.75, SMALL_CAPITAL = 0.8, RISES = { "^": 0.38, "_": -0.2 };

export const FAMILIES = { mono: "monospace", calligraphic: "math, serif" };

interface Span extends Style {
  readonly text: string;
  readonly size: number;
  readonly rise: number;
  /** How far to the right of the span before it starts. */
  readonly shift?: number;
}

/** The PDF would lose a sign of no width, so an accent is a sign of its own that is moved back. */
const SPACING_ACCENTS: Readonly<Record<string, string>> = {
  "\u0300": "`",
  "\u0301": "´",
  "\u0302": "ˆ",
  "\u0303": "˜",
  "\u0304": "¯",
  "\u0307": "˙",
  "\u0308": "¨",
  "\u030a": "˚",
  "\u030c": "ˇ",
  "\u0327": "¸",
};
const ACCENT_EMS = 0.45, OVER_TALL_LETTER = 0.2;

function withAccentApart(span: Span): Span[] {
  const [letter, mark] = span.text, accent = SPACING_ACCENTS[mark];
  if (!accent) return [span];
  const { size, rise } = span, width = 0.9 * emsOf(letter);
  const lift = /[\p{Lu}bdfhkltβδζθλξ]/u.test(letter) ? OVER_TALL_LETTER * size : 0;
  return [
    { ...span, text: letter },
    { ...span, text: accent, rise: rise + lift, shift: -size * (width + ACCENT_EMS) / 2 },
    { ...span, text: "\u200a", shift: size * ((width - ACCENT_EMS) / 2 - 0.05) },
  ];
}

function spansOf(pieces: readonly Piece[], size: number, rise: number): Span[] {
  return pieces.flatMap((piece) => {
    if ("script" in piece) {
      return spansOf(piece.pieces, SCRIPT_SIZE * size, rise + RISES[piece.script] * size);
    }
    const text = piece.face === "capitals" ? piece.text.toUpperCase() : piece.text;
    return withAccentApart({
      ...piece,
      text,
      rise,
      size: text === piece.text ? size : SMALL_CAPITAL * size,
    });
  });
}

function attributesOf({ size, italic, bold, face }: Span): string {
  const family = (face === "mono" || face === "calligraphic") && FAMILIES[face];
  return ` font-size="${+size.toFixed(2)}px"${italic ? ' font-style="italic"' : ""}${
    bold ? ' font-weight="bold"' : ""
  }${family ? ` font-family="${family}"` : ""}`;
}

function spansMarkup(label: string): string {
  const pieces = partsOf(label).flatMap(({ plain, latex }) =>
    latex ? readLatex(latex).pieces : { text: plain }
  );
  const spans = spansOf(pieces, LEGEND_FONT_SIZE, 0);
  return spans.map((span, k) => {
    const before = spans[k - 1], drop = +((before?.rise ?? 0) - span.rise).toFixed(2);
    // A space at the edge of a span would be dropped.
    const text = markup`${span.text.replaceAll(" ", "\u00a0")}`.markup;
    return before && drop === 0 && !span.shift && attributesOf(before) === attributesOf(span)
      ? text
      : `${before ? "</tspan>" : ""}<tspan${attributesOf(span)} dx="${+(span.shift ?? 0).toFixed(
        2,
      )}" dy="${drop}">${text}`;
  }).join("") + "</tspan>";
}

/** `labels` are those of `legendOf`. */
export function typeset(svg: string, labels: readonly string[]): string {
  return svg.replace(
    /(<g class="mark-text role-mark label(\d+)_marks"[^>]*><text[^>]*>)[^<]*/g,
    (whole, opening, k) =>
      partsOf(labels[k]).some(({ latex }) => latex) ? opening + spansMarkup(labels[k]) : whole,
  );
}
