import { decodeText } from "../../formats/decode_text.ts";
import type { ProblemFile } from "../../formats/problem_file.ts";
import { formatOf, isGzip, isMat } from "../../formats/recognise.ts";
import { readBytes } from "./read_file.ts";

const READERS = {
  sdpa: async () => (await import("../../formats/read_sdpa.ts")).readSdpa,
  json: async () => (await import("../../formats/problem_json.ts")).readProblemJson,
  cbf: async () => (await import("../../formats/read_cbf.ts")).readCbf,
  mps: async () => (await import("../../formats/read_mps.ts")).readMps,
};

/** Does a piece of work that may take long, or throws. */
export type Guard = <Result>(work: () => Result) => Result;

/** As `readProblem`, but it loads only the code that this file needs. */
export async function loadProblem(path: string, guard: Guard): Promise<ProblemFile> {
  let bytes = guard(() => readBytes(path));
  if (isGzip(bytes, path)) {
    const { unpack } = await import("../../formats/unpack.ts");
    bytes = guard(() => unpack(bytes, path));
  }
  if (isMat(bytes)) {
    const { readSedumi } = await import("../../formats/read_sedumi.ts");
    return guard(() => readSedumi(bytes, path));
  }
  const text = guard(() => decodeText(bytes, path)),
    read = await READERS[guard(() => formatOf(text, path))]();
  return guard(() => read(text, path));
}
