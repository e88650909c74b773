import { basename, join, resolve } from "node:path";
import { type LabelledRun, studyOf } from "../analysis/study.ts";
import { historySchema } from "../bench/history.ts";
import { exists } from "../bench/store/read_file.ts";
import {
  MANIFEST_FILE,
  readRun,
  readStoredTable,
  refuseForeign,
  REPORT_FILE,
  SIGNATURES,
} from "../bench/store/run_folder.ts";
import { replaceFiles } from "../bench/store/write_file.ts";
import { InputError } from "../problem/input_error.ts";
import { type Command, EXIT } from "./command.ts";
import { MEANS_FLAGS, meansOf } from "./means.ts";

const OVERLAY_FOLDER = join("reports", "overlay");

/** Runs are told apart by their folders' names, and by number where those are alike. */
function labelled(folders: string[]): LabelledRun[] {
  if (folders.length === 1) return [readRun(folders[0])];
  const names = folders.map((folder) => basename(resolve(folder))),
    unique = new Set(names).size === names.length;
  return folders.map((folder, i) => ({
    ...readRun(folder),
    label: unique ? names[i] : `${names[i]} ${i + 1}`,
  }));
}

export const report: Command = {
  summary: "Rebuild a run's report from its stored files, or overlay several runs in one.",
  operands: "DIR...",
  flags: {
    out: {
      value: "DIR",
      help: `the folder for the page (the run's own; ${OVERLAY_FOLDER} for several)`,
    },
    history: {
      value: "FILE",
      help: "a history from `regress` to chart (history.csv in a run's folder)",
    },
    ...MEANS_FLAGS,
    export: {
      value: "DIR",
      help: "also save each figure as SVG and vega-lite, and the ranking as Markdown and LaTeX",
    },
  },
  examples: [
    "reports/latest",
    "reports/before reports/after --out reports/both",
    "reports/latest --export figures",
  ],
  async run(args) {
    const folders = args.operands("the folders of runs"), means = meansOf(args);
    const runs: LabelledRun[] = labelled(folders).map((run) => ({
      ...run,
      manifest: { ...run.manifest, means: { ...run.manifest.means, ...means } },
    }));
    const out = args.text("out") ?? (folders.length > 1 ? OVERLAY_FOLDER : folders[0]),
      page = join(out, REPORT_FILE);
    if (
      exists(join(out, MANIFEST_FILE)) && folders.some((folder) => resolve(folder) !== resolve(out))
    ) {
      throw new InputError(`${out} holds a run with a report of its own; choose another --out`);
    }
    refuseForeign(page, SIGNATURES[REPORT_FILE]);
    const history = args.text("history"), exportTo = args.text("export");
    if (history) runs.push({ ...runs.pop()!, history: readStoredTable(historySchema, history) });

    const { pageOf } = await import("./report_page.ts"),
      { exportedFiles } = await import("../report/exports.ts");
    const files = exportTo
      ? (await exportedFiles(studyOf(runs))).map(([name, text]) =>
        [join(exportTo, name), text] as const
      )
      : [];
    for (const [path] of files) refuseForeign(path, /Made by lmibench/);
    replaceFiles([...files, [page, await pageOf(runs)]]);
    if (exportTo) console.log("%s", `Saved ${files.length} files in ${resolve(exportTo)}`);
    console.log("%s", `Report: ${resolve(page)}`);
    return EXIT.done;
  },
};
