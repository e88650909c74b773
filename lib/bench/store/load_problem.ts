import { decodeText } from "../../formats/decode_text.ts";
import type { ProblemFile } from "../../formats/problem_file.ts";
import { formatOf, isGzip } from "../../formats/recognise.ts";
import { readBytes } from "./read_file.ts";

const READERS = {
  sdpa: async () => (await import("../../formats/read_sdpa.ts")).readSdpa,
  json: async () => (await import("../../formats/problem_json.ts")).readProblemJson,
  mps: async () => (await import("../../formats/read_mps.ts")).readMps,
};

/** As `readProblem`, but it loads only the code that this file needs. */
export async function loadProblem(path: string): Promise<ProblemFile> {
  let bytes = readBytes(path);
  if (isGzip(bytes, path)) bytes = (await import("../../formats/unpack.ts")).unpack(bytes, path);
  const text = decodeText(bytes, path);
  return (await READERS[formatOf(text, path)]())(text, path);
}
