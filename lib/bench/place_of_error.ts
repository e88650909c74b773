import { messageOf } from "../problem/input_error.ts";

const FRAME = /^\s+at .*?((?:file|https?):\/\/.*?):(\d+):(\d+)\)?$/gm;
const LIBRARY = new URL("..", import.meta.url).href;
/** A package's code, which may be another copy of lmibench: installed by npm, or in Deno's cache. */
const PACKAGE = /\/node_modules\/|\/npm\/[^/]+\/(@[^/]+\/)?[^/]+\/\d+\.\d+\.\d+[^/]*\//;

// A user's line may lie below many of ours, and the engine keeps ten.
Object.assign(Error, { stackTraceLimit: 100 });

/** A stack spells some letters of a path as they are, where a URL has their codes. */
function spelledOut(url: string): string {
  return url.replace(/(%[\dA-F]{2})+/gi, (codes) => {
    try {
      return decodeURIComponent(codes);
    } catch {
      return codes;
    }
  });
}

function isUsers(url: string): boolean {
  return !PACKAGE.test(url) &&
    ![url, spelledOut(url)].some((own) => own.startsWith(spelledOut(LIBRARY)));
}

/** The message, and the innermost line of a user's code that led to it. The file has no folder, so that results are the same anywhere. */
export function placedMessageOf(error: unknown): string {
  const frames = [...String((error as Error | undefined)?.stack).matchAll(FRAME)];
  const [, url, line, column] = frames.find(([, url]) => isUsers(url)) ?? [];
  const place = url && ` (${spelledOut(url.slice(url.lastIndexOf("/") + 1))}:${line}:${column})`;
  return messageOf(error) + (place ?? "");
}
