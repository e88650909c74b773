import { messageOf } from "../problem/input_error.ts";

const LIBRARY = new URL("..", import.meta.url).href;
const FRAME = /^\s+at .*?((?:file|https?):\/\/.*?):(\d+):(\d+)\)?$/gm;

/** The message, and the innermost line of a user's code that led to it. The file has no folder, so that results are the same anywhere. */
export function placedMessageOf(error: unknown): string {
  const frames = [...String((error as Error | undefined)?.stack).matchAll(FRAME)];
  const [, url, line, column] = frames.find(([, url]) => !url.startsWith(LIBRARY)) ?? [];
  const place = url &&
    ` (${decodeURIComponent(url.slice(url.lastIndexOf("/") + 1))}:${line}:${column})`;
  return messageOf(error) + (place ?? "");
}
