import { join } from "node:path";
import { messageOf } from "../../problem/input_error.ts";
import { sha256 } from "../hash.ts";
import { type Entry, optimaText, urlOf } from "./catalogue.ts";
import { exists, readBytes } from "./read_file.ts";
import { replaceFiles, writeAtomically } from "./write_file.ts";

export interface DownloadOptions {
  /** The address under which the repositories' files are served. */
  readonly mirror: string;
  readonly folder: string;
}

const SECONDS_A_FILE = 300;

async function obtain(entry: Entry, { mirror, folder }: DownloadOptions): Promise<void> {
  const { collection, file } = entry;
  const path = join(folder, collection, file), url = urlOf(entry, mirror);
  if (exists(path)) {
    if (sha256(readBytes(path)) === entry.sha256) return;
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
  if (sha256(bytes) !== entry.sha256) {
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
    if (!exists(table)) writeAtomically(table, optimaText(collection));
  }
  return failures;
}
