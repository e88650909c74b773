// The files of the public collections: where each comes from, its optimum and its checksum.
import { join } from "node:path";
import { z } from "zod";
import { unknownChoice } from "../../problem/input_error.ts";
import { namesMatching } from "../name_pattern.ts";
import { parseTable } from "../tables.ts";
import TABLE from "./catalogue.csv" with { type: "text" };

export const GITHUB = "https://raw.githubusercontent.com";

const NETLIB = "ozy4dm/lp-data-netlib/56257eea85b433ce6aa67d26156b36385318fd6f/mps_files";

/** Each collection, and its folder on GitHub. */
export const COLLECTIONS = {
  "sdplib": {
    summary: "SDPLIB 1.2, by Brian Borchers",
    source: "vsdp/SDPLIB/fa11b45c1d8c896a6abad2648d5dad46d8ecefaa/data",
  },
  "netlib": { summary: "small linear programs from Netlib's lp/data", source: NETLIB },
  "netlib-large": { summary: "large linear programs from Netlib's lp/data", source: NETLIB },
  "netlib-infeasible": {
    summary: "infeasible linear programs from Netlib's lp/infeas",
    source: "coin-or-tools/Data-Infeas/master",
  },
} as const;

const entrySchema = z.object({
  collection: z.enum(Object.keys(COLLECTIONS) as (keyof typeof COLLECTIONS)[]),
  file: z.string(),
  /** As `optima.csv` takes it. Three of SDPLIB's have no reliable value. */
  optimum: z.string().optional(),
  sha256: z.string(),
});

export type Entry = z.infer<typeof entrySchema>;

let entries: readonly Entry[] | undefined;

export function catalogue(): readonly Entry[] {
  return entries ??= parseTable(entrySchema, TABLE, "catalogue.csv");
}

const nameOf = ({ file }: Entry): string => file.replace(/\.[^.]+$/, "");

/** The files that a word such as `sdplib:truss*` stands for. Nothing if it is not of that form, as C:\ is not. */
export function entriesNamed(word: string): Entry[] | undefined {
  const [, collection, pattern] = /^([a-z][\w-]+):(.*)$/is.exec(word) ?? [];
  if (!collection) return undefined;
  const own = catalogue().filter((entry) => entry.collection === collection);
  if (own.length === 0) throw unknownChoice("collection", collection, Object.keys(COLLECTIONS));
  const ending = own[0].file.slice(nameOf(own[0]).length);
  const wanted = pattern.endsWith(ending) ? pattern.slice(0, -ending.length) : pattern;
  const names = namesMatching(`${collection} problem`, wanted || "*", own.map(nameOf));
  return own.filter((entry) => names.includes(nameOf(entry)));
}

/** The folder that has a folder for each collection, for a suite in `here`. */
export function publicFolder(here: string): string {
  return Deno.env.get("LMIBENCH_PUBLIC_DATA") || join(here, "data");
}

export function urlOf({ collection, file }: Entry, mirror: string = GITHUB): string {
  return `${mirror.replace(/\/+$/, "")}/${COLLECTIONS[collection].source}/${file}`;
}

/** The `optima.csv` of a whole collection. */
export function optimaText(collection: string): string {
  const rows = catalogue().filter((entry) => entry.collection === collection && entry.optimum);
  return `name,optimum\n${rows.map((entry) => `${nameOf(entry)},${entry.optimum}\n`).join("")}`;
}
