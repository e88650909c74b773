import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { z } from "zod";
import { studyOf } from "../analysis/study.ts";
import { historySchema } from "../bench/history.ts";
import { innerPath, KEPT_FOLDER } from "../bench/inputs.ts";
import type { RunRecord } from "../bench/run_record.ts";
import { filesOfCopies, readCopies } from "../bench/store/kept_folder.ts";
import { exists, readText } from "../bench/store/read_file.ts";
import {
  filesOfRun,
  HISTORY_FILE,
  readRun,
  readStoredTable,
  REPORT_FILE,
  runsIn,
} from "../bench/store/run_folder.ts";
import { type Contents, replaceFiles } from "../bench/store/write_file.ts";
import { tableText } from "../bench/tables.ts";
import { JsonDocument } from "../formats/json_document.ts";
import { InputError } from "../problem/input_error.ts";
import { printable } from "../report/table.ts";
import { counted, listed } from "../report/wording.ts";
import { type Command, EXIT } from "./command.ts";
import { keptSentences, warnOfPaths } from "./keeping.ts";
import { labelsOf } from "./stored_runs.ts";

const DEFAULT_FOLDER = "site";
/** It lists what was written, so that a later build replaces or removes that and nothing else. */
const LIST_FILE = "site.json", FORMAT = "lmibench-site", VERSION = 1;
const listSchema = z.object({ files: z.array(innerPath) });

const NO_JEKYLL = ".nojekyll";

const LEAD =
  "Solvers of linear matrix inequalities, measured by lmibench. Every answer is verified on the original data, and each sentence below is computed from the results.";

/** The run with its problem files named by their hashes alone. */
function withoutData(run: RunRecord): RunRecord {
  const { inputs } = run.manifest;
  const files = inputs?.files.map((file) =>
    file.role === "data" ? { ...file, omitted: file.omitted ?? "private" } : file
  );
  return files ? { ...run, manifest: { ...run.manifest, inputs: { ...inputs!, files } } } : run;
}

function writtenBefore(out: string): string[] {
  const path = join(out, LIST_FILE);
  return exists(path)
    ? new JsonDocument(readText(path), path).parse(FORMAT, VERSION, listSchema).files
    : [];
}

export const site: Command = {
  summary: "Build a static site from runs and a history: an index, and each run's report and data.",
  operands: "DIR...",
  flags: {
    history: { value: "FILE", help: "a history from `regress` to chart" },
    title: { value: "TEXT", help: "the index's title (the names of the suites)" },
    "no-data": { help: "leave out the problem files that the runs keep, and publish their hashes" },
    out: { value: "DIR", help: `the folder for the site (${DEFAULT_FOLDER})` },
  },
  examples: [
    "runs --history history.csv",
    "reports/small reports/large --title 'My method' --out public",
  ],
  async run(args) {
    const folders = args.operands("runs, or folders of them").flatMap(runsIn),
      runs = folders.map(readRun).map((run) => args.has("no-data") ? withoutData(run) : run);
    const copies = runs.map(({ manifest }, i) => readCopies(folders[i], manifest.inputs));
    const out = args.text("out") ?? DEFAULT_FOLDER,
      historyPath = args.text("history"),
      names = labelsOf(folders);
    const history = historyPath === undefined
      ? undefined
      : readStoredTable(historySchema, historyPath);
    const before = writtenBefore(out);
    const isOthers = (name: string): boolean => !before.includes(name) && exists(join(out, name));
    const { pageOf } = await import("./report_page.ts"),
      { siteIndex } = await import("../report/site_index.ts");
    const suitesOf = (...own: typeof runs): string =>
      listed([...new Set(own.flatMap(({ manifest }) => manifest.suites.map(({ name }) => name)))]);
    const pages = runs.map((run, i) => ({
      name: names[i],
      title: run.manifest.heading?.title ??
        (names[i] === suitesOf(run) ? names[i] : `${names[i]}: ${suitesOf(run)}`),
      study: studyOf([run]),
    }));
    const files: [string, Contents][] = [[
      REPORT_FILE,
      await siteIndex({
        title: args.text("title") ?? suitesOf(...runs),
        lead: LEAD,
        pages,
        history,
      }),
    ]];
    if (history) files.push([HISTORY_FILE, tableText(historySchema, history)]);
    for (const [i, run] of runs.entries()) {
      const own = [
        ...filesOfCopies(run.manifest.inputs, copies[i]),
        ...filesOfRun(run, await pageOf([run])),
      ];
      for (const [name, contents] of own) files.push([`${names[i]}/${name}`, contents]);
      warnOfPaths(copies[i], (path) => join(folders[i], KEPT_FOLDER, path));
    }
    // Jekyll, which GitHub runs on a branch, would drop a file such as __init__.py.
    if (files.some(([name]) => name.includes("/_")) && !isOthers(NO_JEKYLL)) {
      files.push([NO_JEKYLL, ""]);
    }

    const now = files.map(([name]) => name), taken = now.find(isOthers);
    if (taken) {
      throw new InputError(
        `${join(out, taken)} is not from an earlier site, and is left alone; choose another --out`,
      );
    }
    const list = `${JSON.stringify({ format: FORMAT, version: VERSION, files: now }, null, 2)}\n`;
    files.push([LIST_FILE, list]);
    replaceFiles(files.map(([name, text]) => [join(out, name), text]));
    for (const name of before.filter((name) => !now.includes(name))) {
      rmSync(join(out, name), { force: true });
    }
    for (const [i, { manifest: { inputs } }] of runs.entries()) {
      const told = keptSentences(inputs, join(out, names[i], KEPT_FOLDER));
      if (!inputs) {
        told.push(
          "It keeps no sources, as it is from an older lmibench, so rerun cannot repeat it.",
        );
      }
      if (told.length > 0) console.log("%s", printable(`${names[i]}: ${told.join(" ")}`));
    }
    console.log("%s", `Site of ${counted(runs.length, "run")}: ${resolve(out, REPORT_FILE)}`);
    return EXIT.done;
  },
};
