import { rmSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { JsonDocument } from "../../formats/json_document.ts";
import { InputError } from "../../problem/input_error.ts";
import { whatIsLost } from "../another_run.ts";
import { historySchema } from "../history.ts";
import { type Copies, KEPT_FOLDER } from "../inputs.ts";
import { type Manifest, manifestSchema } from "../manifest.ts";
import {
  type ComparedRow,
  comparedSchema,
  instanceKey,
  resultSchema,
  type RowKey,
  RUN_FORMAT,
  sortedBy,
  timingSchema,
  traceSchema,
} from "../rows.ts";
import type { RunRecord } from "../run_record.ts";
import { parseTable, tableText } from "../tables.ts";
import { withoutPaths } from "../without_paths.ts";
import { counterexamplesIn, VIOLATIONS_FOLDER } from "./counterexamples.ts";
import { keepEarlier } from "./earlier_run.ts";
import { draftKeptFolder, filesOfCopies, hasKeptFolder } from "./kept_folder.ts";
import { contentsOf, headOf, isFolder } from "./inspect.ts";
import { exists, fileError, readText } from "./read_file.ts";
import { makeFolder, replaceFiles, writeAtomically } from "./write_file.ts";

export const REPORT_FILE = "index.html",
  RESULTS_FILE = "results.csv",
  MANIFEST_FILE = "manifest.json";
export const HISTORY_FILE = "history.csv";
/** The folder for a run that nobody named, which the next one replaces. */
export const LATEST_FOLDER: string = join("reports", "latest");
const UNFINISHED = "unfinished";

/** How each of our files begins. One that begins otherwise is somebody else's. */
export const SIGNATURES: Readonly<Record<string, RegExp>> = {
  [MANIFEST_FILE]: /"format":\s*"lmibench-run"/,
  [RESULTS_FILE]: /^suite,instance,family,/,
  "timings.csv": /^suite,instance,method,setup_seconds/,
  "traces.csv": /^suite,instance,method,iteration,/,
  [REPORT_FILE]: /<meta name="generator" content="lmibench">/,
};

/** Whether it stands within the first so many bytes. */
export function hasSignature(path: string, signature: RegExp, bytes = 1000): boolean {
  return signature.test(new TextDecoder().decode(headOf(path, bytes)));
}

export function refuseForeign(path: string, signature: RegExp, bytes?: number): void {
  if (exists(path) && !hasSignature(path, signature, bytes)) {
    throw new InputError(`${path} is not from lmibench, and is left alone; write somewhere else`);
  }
}

/** A run's files, by name. The manifest comes last, since it marks a finished run. */
export function filesOfRun(
  { manifest, results, timings, traces }: RunRecord,
  page: string,
): [string, string][] {
  return [
    [RESULTS_FILE, tableText(resultSchema, results)],
    ["timings.csv", tableText(timingSchema, timings)],
    ["traces.csv", tableText(traceSchema, traces)],
    [REPORT_FILE, page],
    [MANIFEST_FILE, `${JSON.stringify(manifest, null, 2)}\n`],
  ];
}

/** Where a replaced run is now, and what it has that the new one has not. */
export interface Earlier {
  readonly folder: string;
  readonly reason: string;
}

const isRun = (folder: string): boolean => isFolder(folder) && exists(join(folder, MANIFEST_FILE));

/** The folder if it is a run, and else the runs in it. */
export function runsIn(folder: string): string[] {
  const runs = isRun(folder) ? [folder] : sortedBy(contentsOf(folder).filter(isRun), String);
  if (runs.length > 0) return runs;
  throw new InputError(
    `${folder} is no run and holds none; make one with bench --out ${join(folder, "NAME")}`,
  );
}

/** A folder that one run has to itself. The system frees the lock however the process ends. */
export class RunFolder {
  /** Where the lock, the journal and Slurm's scripts live. */
  readonly state: string;
  readonly #lock: Deno.FsFile;

  constructor(readonly path: string, warn: (message: string) => void) {
    this.state = join(path, ".lmibench");
    makeFolder(path);
    this.#refuseForeign();
    makeFolder(this.state);
    try {
      this.#lock = Deno.openSync(join(this.state, "lock"), { write: true, create: true });
    } catch (error) {
      throw fileError("write in it", path, error);
    }
    let isFree = true;
    try {
      isFree = this.#lock.tryLockSync(true);
    } catch (error) {
      warn(`${fileError("lock it", path, error).message}; see that no other run uses it meanwhile`);
    }
    if (!isFree) {
      this.#lock.close();
      throw new InputError(
        `${path}: another run is using this folder; wait, or choose another --out`,
      );
    }
    for (const { name } of Deno.readDirSync(path)) {
      if (
        Object.hasOwn(SIGNATURES, name.replace(/\.\d+\.partial$/, "")) && name.endsWith(".partial")
      ) {
        Deno.removeSync(join(path, name));
      }
    }
  }

  /** A name for the run of this plan: that of the last one if it was left unfinished, and else a new one. */
  begin(plan: string): string {
    const path = join(this.state, UNFINISHED),
      [earlier, run] = exists(path) ? readText(path).split(" ") : [];
    if (earlier === plan && run) return run;
    const fresh = crypto.randomUUID();
    writeAtomically(path, `${plan} ${fresh}`);
    return fresh;
  }

  /** Replaces the folder's run. If that was another one it is kept, and this says where and why. */
  write(run: RunRecord, page: string, copies: Copies = new Map()): Earlier | undefined {
    const { path, state } = this;
    this.#refuseForeign();
    const replaceKept = draftKeptFolder(path, state, filesOfCopies(run.manifest.inputs, copies));
    const { others: stale = [] } = counterexamplesIn(path, run.results);
    const earlier = this.#keepIfAnother(run.manifest, stale);
    replaceFiles(filesOfRun(run, page).map(([name, text]) => [join(path, name), text]));
    replaceKept();
    for (const name of stale) rmSync(join(path, name));
    const violations = join(path, VIOLATIONS_FOLDER);
    if (stale.length > 0 && contentsOf(violations).length === 0) Deno.removeSync(violations);
    rmSync(join(state, UNFINISHED), { force: true });
    return earlier;
  }

  [Symbol.dispose](): void {
    this.#lock.close();
  }

  #keepIfAnother(now: Manifest, stale: readonly string[]): Earlier | undefined {
    const { path } = this;
    if (!isRun(path) || resolve(path).endsWith(sep + LATEST_FOLDER)) return undefined;
    let old: RunRecord | undefined;
    try {
      old = readRun(path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    const reason = old ? whatIsLost(old.manifest, now) : "files that this lmibench cannot read";
    if (!reason) return undefined;
    const parts = new Set([
      ...Object.keys(SIGNATURES),
      HISTORY_FILE,
      ...hasKeptFolder(path) ? [KEPT_FOLDER] : [],
      ...stale,
      ...counterexamplesIn(path, old?.results ?? []).own ?? [],
    ]);
    const { suites = [{ name: "run" }], date = "" } = old?.manifest ?? {};
    const name = [suites.map(({ name }) => name).join("+").slice(0, 60), date.slice(0, 10)]
      .filter(Boolean).join("-").replace(/[^\p{L}\d+-]/gu, "_");
    return { folder: keepEarlier(path, [...parts], name, this.state), reason };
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

function readManifest(folder: string): Manifest {
  const path = join(folder, MANIFEST_FILE);
  if (!exists(path)) {
    throw new InputError(`${folder}: it has no ${MANIFEST_FILE}, so it is not a finished run`);
  }
  return new JsonDocument(readText(path), path).parse("lmibench-run", RUN_FORMAT, manifestSchema);
}

/** Version 1 kept a row's tolerance in the manifest alone. */
function withTolerances<Row extends RowKey>(rows: readonly Row[], { suites }: Manifest): Row[] {
  const tolerances = new Map(suites.map(({ name, tolerance }) => [name, tolerance]));
  return rows.map((row) => ({ ...row, tolerance: row.tolerance ?? tolerances.get(row.suite) }));
}

/** The rows that a comparison reads, from a run's folder or from a CSV file. */
export function readComparedRows(path: string): { file: string; rows: ComparedRow[] } {
  const isFolder = exists(path) && Deno.statSync(path).isDirectory;
  const file = isFolder ? join(path, RESULTS_FILE) : path;
  const rows = readStoredTable(comparedSchema, file);
  const lacking = rows.some(({ tolerance }) => tolerance === undefined);
  const described = lacking && isFolder && exists(join(path, MANIFEST_FILE));
  return { file, rows: described ? withTolerances(rows, readManifest(path)) : rows };
}

/** Reads a run's folder, and refuses one whose files are not of one run. Older releases stored absolute paths, which go no further. */
export function readRun(folder: string): RunRecord {
  const at = (name: string): string => join(folder, name), manifest = readManifest(folder);
  const results = withTolerances(readStoredTable(resultSchema, at(RESULTS_FILE)), manifest);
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
  return withoutPaths({
    manifest,
    results,
    timings: withTolerances(readStoredTable(timingSchema, at("timings.csv")), manifest),
    traces: withTolerances(readStoredTable(traceSchema, at("traces.csv")), manifest),
    history: exists(at(HISTORY_FILE))
      ? readStoredTable(historySchema, at(HISTORY_FILE))
      : undefined,
  });
}
