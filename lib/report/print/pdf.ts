import { Buffer } from "node:buffer";
// @ts-types="@types/pdfkit"
import PDFDocument from "pdfkit";
import drawOnPdf from "svg-to-pdfkit";
import { FAMILIES } from "./typeset.ts";

/** Reads one of the DejaVu fonts. */
export type Fonts = (name: string) => Uint8Array;

function fontName(family: string, bold: boolean, italic: boolean): string {
  if (family === FAMILIES.calligraphic) return "DejaVuMathTeXGyre";
  const variant = `${bold ? "Bold" : ""}${italic ? "Oblique" : ""}`;
  return `DejaVuSans${family === FAMILIES.mono ? "Mono" : "Condensed"}${variant && `-${variant}`}`;
}

/** A drawing as one page of its own size, with its fonts embedded, and the same bytes each time. */
export async function pdfOf(svg: string, fonts: Fonts): Promise<Uint8Array> {
  const size = /<svg[^>]* width="([\d.]+)" height="([\d.]+)"/.exec(svg)!.slice(1).map(Number);
  const page = new PDFDocument({
    size,
    margin: 0,
    info: { Creator: "Made by lmibench", CreationDate: new Date(0) },
  });
  const registered = new Set<string>();
  const fontCallback = (family: string, bold: boolean, italic: boolean): string => {
    const name = fontName(family, bold, italic);
    if (!registered.has(name)) page.registerFont(name, Buffer.from(fonts(name)));
    return (registered.add(name), name);
  };
  drawOnPdf(page, svg, 0, 0, { assumePt: true, fontCallback });
  page.end();
  return Buffer.concat(await Array.fromAsync<Uint8Array>(page as AsyncIterable<Uint8Array>));
}
