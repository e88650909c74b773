import { join } from "node:path";
import { JsonDocument } from "../../formats/json_document.ts";
import { InputError } from "../../problem/input_error.ts";
import { historySchema } from "../history.ts";
import { manifestSchema } from "../manifest.ts";
import { instanceKey, resultSchema, RUN_FORMAT, timingSchema, traceSchema } from "../rows.ts";
import type { RunRecord } from "../run_record.ts";
import { parseTable, tableText } from "../tables.ts";
import { exists, fileError, makeFolder, readText, replaceFiles } from "./files.ts";

export const REPORT_FILE = "index.html",
  RESULTS_FILE = "results.csv",
  MANIFEST_FILE = "manifest.json";
const HISTORY_FILE = "history.csv";

/** How each of our files begins. One that begins otherwise is somebody else's. */
export const SIGNATURES: Readonly<Record<string, RegExp>> = {
  [MANIFEST_FILE]: /"format":\s*"lmibench-run"/,
  [RESULTS_FILE]: /^suite,instance,family,/,
  "timings.csv": /^suite,instance,method,setup_seconds/,
  "traces.csv": /^suite,instance,method,iteration,/,
  [REPORT_FILE]: /<meta name="generator" content="lmibench">/,
};

export function refuseForeign(path: string, signature: RegExp): void {
  if (!exists(path)) return;
  const head = new Uint8Array(1000);
  try {
    using file = Deno.openSync(path);
    file.readSync(head);
  } catch (error) {
    throw fileError("read it", path, error);
  }
  if (!signature.test(new TextDecoder().decode(head))) {
    throw new InputError(`${path} is not from lmibench, and is left alone; write somewhere else`);
  }
}

/** A folder that one run has to itself. The system frees the lock however the process ends. */
export class RunFolder {
  /** Where the lock, the journal and Slurm's scripts live. */
  readonly state: string;
  readonly #lock: Deno.FsFile;

  constructor(readonly path: string) {
    this.state = join(path, ".lmibench");
    makeFolder(path);
    this.#refuseForeign();
    makeFolder(this.state);
    try {
      this.#lock = Deno.openSync(join(this.state, "lock"), { write: true, create: true });
    } catch (error) {
      throw fileError("write in it", path, error);
    }
    if (!this.#lock.tryLockSync(true)) {
      this.#lock.close();
      throw new InputError(
        `${path}: another run is using this folder; wait, or choose another --out`,
      );
    }
    for (const { name } of Deno.readDirSync(path)) {
      if (name.replace(/\.\d+\.partial$/, "") in SIGNATURES && name.endsWith(".partial")) {
        Deno.removeSync(join(path, name));
      }
    }
  }

  write({ manifest, results, timings, traces }: RunRecord, page: string): void {
    this.#refuseForeign();
    const files = [
      [RESULTS_FILE, tableText(resultSchema, results)],
      ["timings.csv", tableText(timingSchema, timings)],
      ["traces.csv", tableText(traceSchema, traces)],
      [REPORT_FILE, page],
      [MANIFEST_FILE, `${JSON.stringify(manifest, null, 2)}\n`],
    ];
    replaceFiles(files.map(([name, text]) => [join(this.path, name), text]));
  }

  [Symbol.dispose](): void {
    this.#lock.close();
  }

  #refuseForeign(): void {
    for (const [name, signature] of Object.entries(SIGNATURES)) {
      refuseForeign(join(this.path, name), signature);
    }
  }
}

export function readStoredTable<Schema extends Parameters<typeof parseTable>[0]>(
  schema: Schema,
  path: string,
): ReturnType<typeof parseTable<Schema>> {
  return parseTable(schema, readText(path), path);
}

/** Reads a run's folder, and refuses one whose files are not of one run. */
export function readRun(folder: string): RunRecord {
  const at = (name: string): string => join(folder, name), path = at(MANIFEST_FILE);
  if (!exists(path)) {
    throw new InputError(`${folder}: it has no ${MANIFEST_FILE}, so it is not a finished run`);
  }
  const manifest = new JsonDocument(readText(path), path).parse(
    "lmibench-run",
    RUN_FORMAT,
    manifestSchema,
  );
  const results = readStoredTable(resultSchema, at(RESULTS_FILE));
  const hashes = new Map(manifest.instances.map((item) => [instanceKey(item), item.hash]));
  if (
    results.length !== manifest.rows ||
    results.some((row) => hashes.get(instanceKey(row)) !== row.instance_hash)
  ) {
    throw new InputError(
      `${
        at(RESULTS_FILE)
      }: its ${results.length} rows are not the ${manifest.rows} that the manifest describes`,
    );
  }
  return {
    manifest,
    results,
    timings: readStoredTable(timingSchema, at("timings.csv")),
    traces: readStoredTable(traceSchema, at("traces.csv")),
    history: exists(at(HISTORY_FILE))
      ? readStoredTable(historySchema, at(HISTORY_FILE))
      : undefined,
  };
}
