import { join } from "node:path";
import { formatCsv } from "../../formats/csv.ts";
import { InputError } from "../../problem/input_error.ts";
import { resultSchema, timingSchema, traceSchema } from "../rows.ts";
import type { RunRecord } from "../run_record.ts";
import { exists, fileError, readText, writeAtomically } from "./files.ts";

export const REPORT_FILE = "index.html";
const FILES = ["manifest.json", "results.csv", "timings.csv", "traces.csv", REPORT_FILE];

function holdsRun(folder: string): boolean {
  const path = join(folder, "manifest.json");
  return exists(path) && /"format":\s*"lmibench-run"/.test(readText(path));
}

/** Makes the folder, and refuses one where a run would replace somebody else's file. */
export function claimFolder(folder: string): void {
  try {
    Deno.mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError("make this folder", folder, error);
  }
  const foreign = !holdsRun(folder) && FILES.map((name) => join(folder, name)).find(exists);
  if (foreign) throw new InputError(`${foreign} is not from lmibench; choose another --out`);
}

export function writeRun(folder: string, { manifest, results, timings, traces }: RunRecord): void {
  const write = (name: string, text: string): void => writeAtomically(join(folder, name), text);
  write("manifest.json", `${JSON.stringify(manifest, null, 2)}\n`);
  write("results.csv", formatCsv(resultSchema.keyof().options, results));
  write("timings.csv", formatCsv(timingSchema.keyof().options, timings));
  write("traces.csv", formatCsv(traceSchema.keyof().options, traces));
}
