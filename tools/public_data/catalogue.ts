// The public files of the published reports: where each comes from, its optimum and its checksum.
import { z } from "zod";
import { readStoredTable } from "../../lib/bench/store/run_folder.ts";
import { fileURLToPath } from "node:url";

const NETLIB = "ozy4dm/lp-data-netlib/56257eea85b433ce6aa67d26156b36385318fd6f/mps_files";

/** Each collection's folder on GitHub. */
export const SOURCES = {
  "sdplib": "vsdp/SDPLIB/fa11b45c1d8c896a6abad2648d5dad46d8ecefaa/data",
  "netlib": NETLIB,
  "netlib-large": NETLIB,
  "netlib-infeasible": "coin-or-tools/Data-Infeas/master",
} as const;

const entrySchema = z.object({
  collection: z.enum(Object.keys(SOURCES) as (keyof typeof SOURCES)[]),
  file: z.string(),
  /** As `optima.csv` takes it. Three of SDPLIB's have no reliable value. */
  optimum: z.string().optional(),
  sha256: z.string(),
});

export type Entry = z.infer<typeof entrySchema>;

export function readCatalogue(): Entry[] {
  return readStoredTable(entrySchema, fileURLToPath(import.meta.resolve("./catalogue.csv")));
}
