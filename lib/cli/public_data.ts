import { dirname, join, resolve } from "node:path";
import { SUITES } from "../../suites/mod.ts";
import {
  catalogue,
  COLLECTIONS,
  entriesNamed,
  type Entry,
  GITHUB,
  publicFolder,
} from "../bench/store/catalogue.ts";
import { filesOfSuite } from "../bench/store/data_plan.ts";
import { download, type DownloadOptions } from "../bench/store/download.ts";
import { exists } from "../bench/store/read_file.ts";
import { isSuiteFile, loadSuiteFile } from "../bench/store/request.ts";
import { InputError, unknownChoice } from "../problem/input_error.ts";
import { type Command, EXIT } from "./command.ts";
import { complain, warn } from "./terminal.ts";

interface Wanted {
  readonly entries: readonly Entry[];
  /** Where `bench` will look for them. */
  readonly folder: string;
}

async function wantedBy(word: string): Promise<Wanted> {
  if (isSuiteFile(word)) {
    const { suite } = await loadSuiteFile(word, SUITES, warn);
    const entries = filesOfSuite(suite, word).flatMap(({ entry }) => entry ?? []);
    if (entries.length === 0) console.log("%s", `${word} names no public files.`);
    return { entries, folder: publicFolder(dirname(word)) };
  }
  const entries = entriesNamed(Object.hasOwn(COLLECTIONS, word) ? `${word}:*` : word);
  if (entries) return { entries, folder: publicFolder(".") };
  throw unknownChoice("collection", word, [...Object.keys(COLLECTIONS), "or a FILE.ts"]);
}

/** As Deno's permissions name it. */
function hostOf(mirror: string): string {
  const url = URL.parse(mirror);
  if (!url || !/^https?:$/.test(url.protocol) || /[,*]/.test(url.hostname)) {
    throw new InputError(
      `the mirror must be an http or https address, not ${JSON.stringify(mirror)}`,
    );
  }
  return `${url.hostname}:${url.port || (url.protocol === "https:" ? 443 : 80)}`;
}

/** An installed lmibench has no network. So it starts a process that may reach one host, and runs no suite's code. */
function fetchApart(entries: readonly Entry[], { mirror, folder }: DownloadOptions): number {
  const { success } = new Deno.Command(Deno.execPath(), {
    args: [
      ...["run", "--quiet", "--no-prompt", "--allow-read", "--allow-write", "--allow-env"],
      `--allow-net=${hostOf(mirror)}`,
      Deno.mainModule,
      "public-data",
      ...entries.map(({ collection, file }) => `${collection}:${file}`),
      `--out=${folder}`,
      `--mirror=${mirror}`,
    ],
    stdout: "inherit",
    stderr: "inherit",
  }).outputSync();
  return success ? EXIT.done : EXIT.failed;
}

/** Returns the exit code. */
async function fetchInto(entries: readonly Entry[], options: DownloadOptions): Promise<number> {
  const { mirror, folder } = options, host = hostOf(mirror);
  if (!entries.every(({ collection, file }) => exists(join(folder, collection, file)))) {
    const { state } = Deno.permissions.querySync({ name: "net", host });
    if (state === "denied") {
      throw new InputError(`cannot fetch from ${host}: --deny-net forbids it`);
    }
    if (state !== "granted") return fetchApart(entries, options);
  }
  const failures = await download(entries, options);
  for (const failure of failures) complain("error", failure);
  console.log(
    "%s",
    `${entries.length - failures.length} of ${entries.length} files are in ${folder}.`,
  );
  return failures.length > 0 ? EXIT.failed : EXIT.done;
}

export const publicData: Command = {
  summary: "Fetch public problem files, or those that a suite names, and check their checksums.",
  operands: "[COLLECTION[:PATTERN]|FILE.ts ...]",
  flags: {
    out: {
      value: "DIR",
      help:
        "where the collections go (LMIBENCH_PUBLIC_DATA, or data, beside a suite if one is given)",
    },
    mirror: {
      value: "URL",
      help: `a server with the same paths as GitHub's (LMIBENCH_MIRROR, or ${GITHUB})`,
    },
  },
  examples: ["", "suite.ts", "netlib 'sdplib:truss*' --out problems"],
  async run(args) {
    const out = args.text("out"),
      mirror = args.text("mirror") ?? (Deno.env.get("LMIBENCH_MIRROR") || GITHUB);
    const words = args.positionals.length > 0 ? args.positionals : Object.keys(COLLECTIONS);
    const wanted = await Promise.all(words.map(wantedBy));
    if (
      out &&
      wanted.some(({ folder }, k) => isSuiteFile(words[k]) && resolve(folder) !== resolve(out))
    ) {
      warn(`a suite finds its files in ${out} only if LMIBENCH_PUBLIC_DATA names that folder`);
    }
    let code: number = EXIT.done;
    for (const [folder, own] of Map.groupBy(wanted, ({ folder }) => out ?? folder)) {
      const entries = catalogue().filter((entry) => own.some((w) => w.entries.includes(entry)));
      if (entries.length > 0) code = await fetchInto(entries, { folder, mirror }) || code;
    }
    return code;
  },
};
