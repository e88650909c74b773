import { join, resolve } from "node:path";
import { writeAtomically } from "../bench/store/files.ts";
import { readRun, REPORT_FILE } from "../bench/store/run_folder.ts";
import { type Command, EXIT } from "./command.ts";

export const report: Command = {
  summary: "Rebuild the report of a run from its stored files.",
  operands: "DIR",
  flags: {},
  examples: ["reports/latest"],
  async run(args) {
    const [folder] = args.operands("a run's folder", 1),
      { renderReport } = await import("../report/page.ts");
    writeAtomically(join(folder, REPORT_FILE), await renderReport(readRun(folder)));
    console.log("%s", `Report: ${resolve(folder, REPORT_FILE)}`);
    return EXIT.done;
  },
};
