// What a file is, by its content. It loads no reader, so that a command can load the one that it needs.
import { InputError } from "../problem/input_error.ts";
import { Lines, quoted } from "./lines.ts";

const OTHER_PACKINGS = [["PK\x03\x04", "zip"], ["BZh", "bzip2"], ["\xfd7zXZ", "xz"], [
  "\x28\xb5\x2f\xfd",
  "zstd",
], ["\x1f\x9d", "compress"]];

export type ReadFormat = "sdpa" | "json" | "mps" | "cbf";

/** Throws if the bytes are packed in another way. */
export function isGzip(bytes: Uint8Array, file: string): boolean {
  const head = String.fromCharCode(...bytes.subarray(0, 6));
  const other = OTHER_PACKINGS.find(([magic]) => head.startsWith(magic));
  if (other) throw new InputError(`${file}: it is packed with ${other[1]}; unpack it, or use gzip`);
  return head.startsWith("\x1f\x8b");
}

/** By its header: the text that MATLAB writes there, or the version and byte order at its end. */
export function isMat(bytes: Uint8Array): boolean {
  const head = String.fromCharCode(...bytes.subarray(0, 128));
  return /^MATLAB \d\.\d MAT-file/.test(head) || ["\0\x01IM", "\x01\0MI"].includes(head.slice(124));
}

/** By the first line that is not a comment. */
export function formatOf(text: string, file: string): ReadFormat {
  const lines = new Lines(text, file);
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    if (line.startsWith("# Created by Octave")) {
      lines.fail("Octave's own text is not read; save it with save -v7");
    }
    if (/^\s*([*"#]|$)/.test(line)) continue;
    if (/^\s*VER\s*(#|$)/i.test(line)) return "cbf";
    if (/^[\s{(]*[+-]?\.?\d/.test(line)) return "sdpa";
    if (/^\s*[{[]/.test(line)) return "json";
    if (/^\s*(NAME|ROWS|OBJSENSE?|OBJNAME)\b/i.test(line)) return "mps";
    lines.fail(`${quoted(line.trim())} starts none of the formats SDPA, SeDuMi, CBF, MPS and JSON`);
  }
  return lines.fail("the file is empty, or has only comments");
}
