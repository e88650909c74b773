import { createHash } from "node:crypto";
import { join } from "node:path";
import { exists, readBytes } from "../../lib/bench/store/read_file.ts";
import { replaceFiles, writeAtomically } from "../../lib/bench/store/write_file.ts";
import { messageOf } from "../../lib/problem/input_error.ts";
import { type Entry, SOURCES } from "./catalogue.ts";

export interface DownloadOptions {
  /** The address under which the repositories' files are served. */
  readonly mirror: string;
  readonly folder: string;
}

const SECONDS_A_FILE = 300;

const checksumOf = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

async function obtain(
  { collection, file, sha256 }: Entry,
  { mirror, folder }: DownloadOptions,
): Promise<void> {
  const path = join(folder, collection, file), url = `${mirror}/${SOURCES[collection]}/${file}`;
  if (exists(path)) {
    if (checksumOf(readBytes(path)) === sha256) return;
    throw new Error(
      `${path} is not the published file, and is left alone; move it away to get that`,
    );
  }
  let bytes: Uint8Array;
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(1000 * SECONDS_A_FILE) });
    bytes = await response.bytes();
    if (!response.ok) throw new Error(`the server answers ${response.status}`);
  } catch (error) {
    throw new Error(`${url}: cannot fetch it: ${messageOf(error)}`);
  }
  if (checksumOf(bytes) !== sha256) {
    throw new Error(`${url}: its checksum is not that of the published file`);
  }
  replaceFiles([[path, bytes]]);
}

/** Gets the files that the folder lacks, and gives each collection an `optima.csv` unless it has one. Returns what failed. */
export async function download(
  entries: readonly Entry[],
  options: DownloadOptions,
): Promise<string[]> {
  const failures: string[] = [];
  for (const [collection, own] of Map.groupBy(entries, (entry) => entry.collection)) {
    for (const entry of own) {
      await obtain(entry, options).catch((error) => failures.push(messageOf(error)));
    }
    const table = join(options.folder, collection, "optima.csv");
    const rows = own.flatMap(({ file, optimum }) =>
      optimum ? `${file.replace(/\.[^.]+$/, "")},${optimum}\n` : []
    );
    if (!exists(table)) writeAtomically(table, `name,optimum\n${rows.join("")}`);
  }
  return failures;
}
