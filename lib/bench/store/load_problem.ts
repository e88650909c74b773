import { decodeText } from "../../formats/decode_text.ts";
import type { ProblemFile } from "../../formats/problem_file.ts";
import { formatOf, isGzip } from "../../formats/recognise.ts";
import { readBytes } from "./read_file.ts";

const READERS = {
  sdpa: async () => (await import("../../formats/read_sdpa.ts")).readSdpa,
  json: async () => (await import("../../formats/problem_json.ts")).readProblemJson,
  mps: async () => (await import("../../formats/read_mps.ts")).readMps,
};

/** What reads a file as `readProblem` does, with only the code loaded that this file needs. */
export async function readerOf(path: string): Promise<() => ProblemFile> {
  let bytes = readBytes(path);
  if (isGzip(bytes, path)) bytes = (await import("../../formats/unpack.ts")).unpack(bytes, path);
  const text = decodeText(bytes, path), read = await READERS[formatOf(text, path)]();
  return () => read(text, path);
}
