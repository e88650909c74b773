import { join, resolve } from "node:path";
import { studyOf } from "../analysis/study.ts";
import { exists } from "../bench/store/read_file.ts";
import {
  MANIFEST_FILE,
  refuseForeign,
  REPORT_FILE,
  SIGNATURES,
} from "../bench/store/run_folder.ts";
import { replaceFiles } from "../bench/store/write_file.ts";
import { InputError } from "../problem/input_error.ts";
import { type Command, EXIT } from "./command.ts";
import { HEADING_FLAGS, headingOf } from "./heading.ts";
import { STORED_RUN_FLAGS, storedRuns } from "./stored_runs.ts";

const OVERLAY_FOLDER = join("reports", "overlay");

export const report: Command = {
  summary: "Rebuild a run's report from its stored files, or overlay several runs in one.",
  operands: "DIR...",
  flags: {
    out: {
      value: "DIR",
      help: `the folder for the page (the run's own; ${OVERLAY_FOLDER} for several)`,
    },
    ...STORED_RUN_FLAGS,
    ...HEADING_FLAGS,
    export: {
      value: "DIR",
      help:
        "also save the page's charts, titled, and the ranking as Markdown and LaTeX; for a paper, see `figures`",
    },
  },
  examples: [
    "reports/latest",
    "reports/before reports/after --out reports/both",
    "reports/latest --export figures",
  ],
  async run(args) {
    const folders = args.operands("the folders of runs"), runs = storedRuns(folders, args);
    const out = args.text("out") ?? (folders.length > 1 ? OVERLAY_FOLDER : folders[0]),
      page = join(out, REPORT_FILE);
    if (
      exists(join(out, MANIFEST_FILE)) && folders.some((folder) => resolve(folder) !== resolve(out))
    ) {
      throw new InputError(`${out} holds a run with a report of its own; choose another --out`);
    }
    refuseForeign(page, SIGNATURES[REPORT_FILE]);
    const exportTo = args.text("export");

    const { pageOf } = await import("./report_page.ts"),
      { exportedFiles } = await import("../report/exports.ts");
    const files = exportTo
      ? (await exportedFiles(studyOf(runs))).map(([name, text]) =>
        [join(exportTo, name), text] as const
      )
      : [];
    for (const [path] of files) refuseForeign(path, /Made by lmibench/);
    replaceFiles([...files, [page, await pageOf(runs, headingOf(args))]]);
    if (exportTo) console.log("%s", `Saved ${files.length} files in ${resolve(exportTo)}`);
    console.log("%s", `Report: ${resolve(page)}`);
    return EXIT.done;
  },
};
