import { InputError } from "../problem/input_error.ts";

function encodingOf(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? "utf-32" : "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return "utf-32";
  // Without a mark, UTF-16 shows by the zero half of each ASCII character.
  if (a !== 0 && b === 0 && c !== 0 && d === 0) return "utf-16le";
  if (a === 0 && b !== 0 && c === 0 && d !== 0) return "utf-16be";
  return "utf-8";
}

function decode(bytes: Uint8Array, encoding: string): string {
  if (encoding !== "utf-8") return new TextDecoder(encoding).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Numbers and keywords are ASCII in every code page; only comments and names can differ.
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder("windows-1252").decode(bytes.subarray(marked ? 3 : 0));
  }
}

/** A file's text, however it was saved, with \n between its lines. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const encoding = encodingOf(bytes);
  if (encoding === "utf-32") {
    throw new InputError(`${file}:1: UTF-32 is not read; save it as UTF-8`);
  }
  let text = decode(bytes, encoding).replace(/\r\r?\n|\r/g, "\n").replaceAll("\ufeff", "");
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  const zero = text.indexOf("\0");
  if (zero < 0) return text;
  const line = text.slice(0, zero).split("\n").length;
  throw new InputError(`${file}:${line}: a zero byte, so this is not a text file`);
}
