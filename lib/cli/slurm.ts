import { join, resolve } from "node:path";
import { exists } from "../bench/store/read_file.ts";
import {
  MANIFEST_FILE,
  refuseForeign,
  REPORT_FILE,
  RunFolder,
  SIGNATURES,
} from "../bench/store/run_folder.ts";
import { writeAtomically } from "../bench/store/write_file.ts";
import { findProgram } from "../peers/find_program.ts";
import { InputError, messageOf } from "../problem/input_error.ts";
import type { Arguments } from "./arguments.ts";
import { EXIT } from "./command.ts";
import { shellWord } from "./shell_word.ts";
import { PERMISSIONS, selfWithOwnPermissions } from "./self_command.ts";
import { warn } from "./terminal.ts";

/** This very program with its permissions, which the nodes must see at the same path. */
function invocation(...words: string[]): string {
  return `exec ${[...selfWithOwnPermissions(PERMISSIONS), ...words].map(shellWord).join(" ")}`;
}

function sbatch(script: string, line: string, options: string[]): string {
  const program = findProgram("sbatch");
  if (!program) {
    throw new InputError("--slurm needs sbatch on PATH; without Slurm, use --shard and merge");
  }
  writeAtomically(script, `#!/bin/sh\n${line}\n`);
  const { success, stdout, stderr } = new Deno.Command(program, {
    args: ["--parsable", ...options, script],
  }).outputSync();
  const id = /^\d+/m.exec(new TextDecoder().decode(stdout))?.[0];
  if (id) return id;
  throw new InputError(
    `sbatch ${success ? "gave no job" : "refused the job"}: ${
      new TextDecoder().decode(stderr).trim()
    }`,
  );
}

/** Submits the merge. If that is refused, the shards are cancelled, or else named. */
function orCancelling(array: string, submitMerge: () => string): string {
  try {
    return submitMerge();
  } catch (error) {
    const scancel = findProgram("scancel");
    const isCancelled = scancel &&
      new Deno.Command(scancel, { args: [array] }).outputSync().success;
    const fate = isCancelled
      ? "is cancelled"
      : `is still queued; end it with scancel ${array}, or merge its shards yourself`;
    throw new InputError(`the merge: ${messageOf(error)}; job array ${array} ${fate}`);
  }
}

/** Submits a job array of shards, and a job that merges them into the folder once all have ended. */
export function submit(args: Arguments, count: number, out: string): number {
  // The folder is checked now, but left free for the merge, which may start at any time.
  const folder = new RunFolder(out, warn);
  folder[Symbol.dispose]();
  const state = resolve(folder.state),
    prefix = join(state, "shard-"),
    logs = state.replaceAll("%", "%%");
  const shards = Array.from({ length: count }, (_, i) => `${prefix}${i + 1}`);
  // A shard that fails this time must not be stood in for by its last run. Its rows stay for reuse.
  for (const manifest of shards.map((shard) => join(shard, MANIFEST_FILE)).filter(exists)) {
    refuseForeign(manifest, SIGNATURES[MANIFEST_FILE]);
    Deno.removeSync(manifest);
  }
  const partition = args.text("partition");
  const passed = [...partition ? [`--partition=${partition}`] : [], ...args.all("sbatch")];
  const own = `${
    args.has("jobs") ? "" : '--jobs "${SLURM_CPUS_PER_TASK:-1}" '
  }--shard "$SLURM_ARRAY_TASK_ID/${count}"`;
  const array = sbatch(
    join(state, "shard.sh"),
    `${invocation("bench", ...args.without("slurm", "partition", "sbatch", "out"))} ${own} --out ${
      shellWord(prefix)
    }"$SLURM_ARRAY_TASK_ID"`,
    ["--job-name=lmibench", `--output=${logs}/shard-%a.log`, ...passed, `--array=1-${count}`],
  );
  // A shard that finds a violation exits with 1 and is still merged; `merge` refuses one that died.
  const merge = orCancelling(array, () =>
    sbatch(
      join(state, "merge.sh"),
      invocation("merge", ...shards, "--out", resolve(folder.path)),
      [
        "--job-name=lmibench-merge",
        `--output=${logs}/merge.log`,
        ...passed,
        `--dependency=afterany:${array}`,
      ],
    ));
  console.log(
    "%s",
    `Submitted job array ${array} of ${count} shards, and job ${merge} to merge them.`,
  );
  console.log("%s", `Logs: ${state}\nReport, once they end: ${resolve(folder.path, REPORT_FILE)}`);
  return EXIT.done;
}
