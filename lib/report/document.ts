import { type Content, Html, markup } from "./html.ts";
import { STYLE } from "./style.ts";

/** The browser itself refuses to load anything. Vega compiles its expressions, and so needs eval. */
const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline' 'unsafe-eval'; img-src data:";

/** A whole page in the reports' style. */
export function htmlDocument(title: string, body: Content): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="generator" content="lmibench">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}"><link rel="icon" href="data:,">
<title>${title}</title><style>${new Html(STYLE)}</style></head>
<body>${body}</body></html>
`.markup;
}
