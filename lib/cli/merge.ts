import { resolve } from "node:path";
import { mergeShards } from "../bench/merge.ts";
import { runKey } from "../bench/rows.ts";
import { copyCounterexample } from "../bench/store/counterexamples.ts";
import { readCopies } from "../bench/store/kept_folder.ts";
import { readRun, RunFolder } from "../bench/store/run_folder.ts";
import { InputError } from "../problem/input_error.ts";
import type { Command } from "./command.ts";
import { announce, conclude, save } from "./running.ts";
import { warn } from "./terminal.ts";

export const merge: Command = {
  summary: "Join the shards of a run. It refuses shards that are missing, doubled or mismatched.",
  operands: "DIR... --out DIR",
  flags: { out: { value: "DIR", help: "the folder for the whole run" } },
  examples: ["part1 part2 --out reports/whole"],
  async run(args) {
    const folders = args.operands("the shards' folders"), out = args.text("out");
    if (out === undefined) throw new InputError("--out DIR is needed");
    if (folders.some((folder) => resolve(folder) === resolve(out))) {
      throw new InputError("--out would overwrite a shard");
    }
    const run = mergeShards(folders.map((folder) => ({ ...readRun(folder), folder })));
    const copies = readCopies(folders[0], run.manifest.inputs);
    using folder = new RunFolder(out, warn);
    for (const rows of Map.groupBy(run.results, runKey).values()) {
      announce(rows, (row) => copyCounterexample(out, row, folders));
    }
    await save(folder, run, copies);
    return conclude(folder, run);
  },
};
