import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { z } from "zod";
import { studyOf } from "../analysis/study.ts";
import { historySchema } from "../bench/history.ts";
import { sortedBy } from "../bench/rows.ts";
import { exists, fileError, readText } from "../bench/store/read_file.ts";
import {
  filesOfRun,
  HISTORY_FILE,
  MANIFEST_FILE,
  readRun,
  readStoredTable,
  REPORT_FILE,
} from "../bench/store/run_folder.ts";
import { replaceFiles } from "../bench/store/write_file.ts";
import { tableText } from "../bench/tables.ts";
import { JsonDocument } from "../formats/json_document.ts";
import { InputError } from "../problem/input_error.ts";
import { counted, listed } from "../report/wording.ts";
import { type Command, EXIT } from "./command.ts";
import { labelsOf } from "./stored_runs.ts";

const DEFAULT_FOLDER = "site";
/** It lists what was written, so that a later build replaces or removes that and nothing else. */
const LIST_FILE = "site.json", FORMAT = "lmibench-site", VERSION = 1;
const listSchema = z.object({
  files: z.array(z.string().refine((path) => !path.split(/[\\/]/).includes(".."))),
});

const LEAD =
  "Solvers of linear matrix inequalities, measured by lmibench. Every answer is verified on the original data, and each sentence below is computed from the results.";

/** The folder if it is a run, and else the runs in it. */
function runsIn(folder: string): string[] {
  const isRun = (path: string): boolean => exists(join(path, MANIFEST_FILE));
  if (isRun(folder)) return [folder];
  try {
    const inside = [...Deno.readDirSync(folder)].filter(({ isFile }) => !isFile).map(({ name }) =>
      join(folder, name)
    ).filter(isRun);
    if (inside.length > 0) return sortedBy(inside, String);
  } catch (error) {
    throw fileError("read it", folder, error);
  }
  throw new InputError(
    `${folder} is no run and holds none; make one with bench --out ${join(folder, "NAME")}`,
  );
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
    out: { value: "DIR", help: `the folder for the site (${DEFAULT_FOLDER})` },
  },
  examples: [
    "runs --history history.csv",
    "reports/small reports/large --title 'My method' --out public",
  ],
  async run(args) {
    const folders = args.operands("runs, or folders of them").flatMap(runsIn),
      runs = folders.map(readRun);
    const out = args.text("out") ?? DEFAULT_FOLDER,
      historyPath = args.text("history"),
      names = labelsOf(folders);
    const history = historyPath === undefined
      ? undefined
      : readStoredTable(historySchema, historyPath);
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
    const files: [string, string][] = [[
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
      for (const [name, text] of filesOfRun(run, await pageOf([run]))) {
        files.push([`${names[i]}/${name}`, text]);
      }
    }

    const before = writtenBefore(out), now = files.map(([name]) => name);
    const taken = now.find((name) => !before.includes(name) && exists(join(out, name)));
    if (taken) {
      throw new InputError(
        `${join(out, taken)} is not from an earlier site, and is left alone; choose another --out`,
      );
    }
    const list = `${JSON.stringify({ format: FORMAT, version: VERSION, files: now }, null, 2)}\n`;
    replaceFiles([...files, [LIST_FILE, list]].map(([name, text]) => [join(out, name), text]));
    for (const name of before.filter((name) => !now.includes(name))) {
      rmSync(join(out, name), { force: true });
    }
    console.log("%s", `Site of ${counted(runs.length, "run")}: ${resolve(out, REPORT_FILE)}`);
    return EXIT.done;
  },
};
