import { Buffer } from "node:buffer";
// @ts-types="@types/pdfkit"
import PDFDocument from "pdfkit";
import drawOnPdf from "svg-to-pdfkit";

/** A drawing as one page of its own size, with the font embedded, and the same bytes each time. */
export async function pdfOf(svg: string, font: Uint8Array): Promise<Uint8Array> {
  const size = /<svg[^>]* width="([\d.]+)" height="([\d.]+)"/.exec(svg)!.slice(1).map(Number);
  const page = new PDFDocument({
    size,
    margin: 0,
    info: { Creator: "Made by lmibench", CreationDate: new Date(0) },
  });
  page.registerFont("text", Buffer.from(font));
  drawOnPdf(page, svg, 0, 0, { assumePt: true, fontCallback: () => "text" });
  page.end();
  return Buffer.concat(await Array.fromAsync<Uint8Array>(page as AsyncIterable<Uint8Array>));
}
