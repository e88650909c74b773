import { InputError } from "../problem/input_error.ts";
import { decodeText } from "./decode_text.ts";
import { LIMITS } from "./limits.ts";
import { Lines, quoted } from "./lines.ts";
import type { ProblemFile } from "./problem_file.ts";
import { readProblemJson } from "./problem_json.ts";
import { readMps } from "./read_mps.ts";
import { readSdpa } from "./read_sdpa.ts";
import { unpack } from "./unpack.ts";

/** Picks the reader by the first line that is not a comment. */
function parseProblem(text: string, file: string): ProblemFile {
  const lines = new Lines(text, file);
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    if (/^\s*([*"#]|$)/.test(line)) continue;
    if (/^[\s{(]*[+-]?\.?\d/.test(line)) return readSdpa(text, file);
    if (/^\s*[{[]/.test(line)) return readProblemJson(text, file);
    if (/^\s*(NAME|ROWS|OBJSENSE?|OBJNAME)\b/i.test(line)) return readMps(text, file);
    lines.fail(`${quoted(line.trim())} starts none of the formats SDPA, MPS and JSON`);
  }
  return lines.fail("the file is empty, or has only comments");
}

/**
 * Reads SDPA (sparse or dense), MPS (fixed or free) or lmibench's JSON, gzipped or not, as the
 * content shows. `name` stands for the file in errors and warnings.
 */
export function readProblem(
  contents: Uint8Array | string,
  name = "input",
): ProblemFile {
  if (contents.length > LIMITS.bytes) {
    throw new InputError(`${name}: it is over the limit of ${LIMITS.bytes} bytes`);
  }
  const bytes = typeof contents === "string"
    ? new TextEncoder().encode(contents)
    : unpack(contents, name);
  return parseProblem(decodeText(bytes, name), name);
}
