// What `report` and `figures` share: the runs that a command line names.
import { basename, resolve } from "node:path";
import type { LabelledRun } from "../analysis/study.ts";
import { historySchema } from "../bench/history.ts";
import { readRun, readStoredTable } from "../bench/store/run_folder.ts";
import type { Arguments, Flag } from "./arguments.ts";
import { NAME_FLAGS, withNames } from "./display_names.ts";
import { MEANS_FLAGS, meansOf } from "./means.ts";

export const STORED_RUN_FLAGS: Record<string, Flag> = {
  history: {
    value: "FILE",
    help: "a history from `regress` to chart (history.csv in a run's folder)",
  },
  ...MEANS_FLAGS,
  ...NAME_FLAGS,
};

/** Runs are told apart by their folders' names, and by number where those are alike. */
export function labelsOf(folders: readonly string[]): string[] {
  const names = folders.map((folder) => basename(resolve(folder)));
  return new Set(names).size === names.length ? names : names.map((name, i) => `${name} ${i + 1}`);
}

export function storedRuns(folders: readonly string[], args: Arguments): LabelledRun[] {
  const means = meansOf(args),
    history = args.text("history"),
    labels = folders.length > 1 ? labelsOf(folders) : [];
  const runs = folders.map(readRun).map((run, i) => ({
    ...run,
    label: labels[i],
    manifest: { ...run.manifest, means: { ...run.manifest.means, ...means } },
    ...history && i === folders.length - 1 && { history: readStoredTable(historySchema, history) },
  }));
  return withNames(runs, args);
}
