import { writeProblem } from "../../formats/write_problem.ts";
import { WorkFolder } from "../../peers/process.ts";
import { median } from "../../linalg/median.ts";
import type { Job } from "../measurement.ts";
import { goesThroughSolve } from "../routes.ts";
import { isSolved, type Measurement } from "../rows.ts";

/** Start-up, reading and a cold engine may add this many seconds to a run that met its limit. */
const SPARE_SECONDS = 10;

/** A solved row of one of our own solvers, with the time that `solve` takes for it as a new process. */
export function withProcessTime(
  job: Job,
  row: Measurement,
  [program, ...words]: readonly string[],
): Measurement {
  const { loaded, method, settings: { maxIterations, timeLimit = Infinity } } = job,
    { result, timing } = row;
  if (!goesThroughSolve(job) || method.origin !== "ours" || !isSolved(result)) return row;
  using workFolder = new WorkFolder();
  const path = loaded.path ?? "problem.json";
  if (!loaded.path) workFolder.write(path, writeProblem(loaded.problem, "json").text);
  const flags = [
    "--method",
    method.name,
    "--tol",
    `${result.tolerance}`,
    "--max-iterations",
    `${maxIterations}`,
    "--kernels",
    job.settings.kernels ?? "portable",
  ];
  const exits = Array.from(
    { length: timing.repeats },
    () =>
      workFolder.run(
        program,
        [...words, "solve", path, "--optimize", ...flags],
        2 * timeLimit + SPARE_SECONDS,
      ),
  );
  // It exits with 1 where its own, stricter rule gives no verdict.
  if (!exits.every(({ code, output }) => code === 0 || (code === 1 && output !== ""))) return row;
  const seconds = Number(median(exits.map((exit) => exit.seconds)).toPrecision(6));
  return { ...row, timing: { ...timing, process_seconds: seconds } };
}
