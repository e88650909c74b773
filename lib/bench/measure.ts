import type { Instance } from "../instances/family.ts";
import { isPeer } from "../peers/peer.ts";
import { run, usualGoal } from "../solve/driver.ts";
import type { Outcome } from "../solve/outcome.ts";
import type { Progress } from "../solve/progress.ts";
import { Trace } from "../solve/trace.ts";
import { auditFor, constantsFor } from "./loaded_case.ts";
import { type Job, measurementOf, timesOf, tracePoints } from "./measurement.ts";
import { isSolved, type Measurement } from "./rows.ts";

export interface MeasureOptions {
  /** How often a run that reaches a verdict is done, for its time alone. */
  readonly repeats?: number;
  readonly runner?: typeof run;
  /** Hears of each row at once, so that it is not lost if the method hangs afterwards. */
  reached?(measurement: Measurement): void;
}

interface Listener {
  observe?(progress: Progress): void;
  reached(tolerance: number, outcome: Outcome): void;
}

function againstVerdict(outcome: Outcome, expected: Instance["expected"]): Outcome {
  if (!expected || outcome.status !== (expected === "feasible" ? "infeasible" : "feasible")) {
    return outcome;
  }
  return {
    ...outcome,
    status: "wrong",
    reason: `it answers ${outcome.status}, against the known verdict`,
  };
}

/** One run to the last of the tolerances, which passes the others on its way. */
function runThrough(
  { settings, loaded, method }: Job,
  tolerances: readonly number[],
  runner: typeof run,
  { observe, reached }: Listener,
): void {
  const open = new Set(tolerances),
    settle = (tolerance: number, outcome: Outcome): void => {
      if (open.delete(tolerance)) reached(tolerance, againstVerdict(outcome, loaded.expected));
    };
  const outcome = runner(method, loaded.prepared, {
    maxIterations: settings.maxIterations,
    timeLimit: settings.timeLimit,
    ...constantsFor(loaded, method, loaded.misjudge),
    tolerance: tolerances.at(-1),
    milestones: tolerances.slice(0, -1).map((tolerance) => ({
      goal: usualGoal(method, loaded.problem, tolerance),
      reached: (outcome) => settle(tolerance, outcome),
    })),
    observe,
  });
  for (const tolerance of tolerances) settle(tolerance, outcome);
}

function measureRun(
  job: Job,
  tolerances: readonly number[],
  options: MeasureOptions,
): Measurement[] {
  const { repeats = 1, runner = run } = options, { maxIterations } = job.settings;
  const audit = auditFor(job.method, job.loaded), trace = new Trace();
  const rows = new Map<number, Measurement>(), seconds = new Map<number, number[]>();
  runThrough(job, tolerances, runner, {
    observe(progress) {
      audit?.observe(progress);
      trace.observe(progress);
    },
    reached(tolerance, outcome) {
      const solved = outcome.status === "feasible";
      const finding = outcome.x && audit?.finding({ solved, tolerance, maxIterations });
      const row = measurementOf(job, tolerance, outcome, finding);
      // The looser rows' traces would only repeat its beginning.
      rows.set(
        tolerance,
        tolerance === tolerances.at(-1) ? { ...row, trace: tracePoints(trace) } : row,
      );
      seconds.set(tolerance, [outcome.solveSeconds]);
      options.reached?.(rows.get(tolerance)!);
    },
  });
  const solved = tolerances.filter((tolerance) => isSolved(rows.get(tolerance)!.result));
  for (let done = 1; done < repeats && solved.length > 0; done++) {
    runThrough(job, solved, runner, {
      reached: (tolerance, { solveSeconds }) => seconds.get(tolerance)!.push(solveSeconds),
    });
  }
  return tolerances.map((tolerance) => {
    const row = rows.get(tolerance)!;
    return { ...row, timing: { ...row.timing, ...timesOf(seconds.get(tolerance)!) } };
  });
}

/**
 * A row for each tolerance, under the audit where the method has a guarantee. A peer shows no
 * iterates, so it runs once for each: the time of its tightest run would be unfair to it.
 */
export function measure(job: Job, options: MeasureOptions = {}): Measurement[] {
  const { tolerances } = job.settings;
  const runs = isPeer(job.method) ? tolerances.map((tolerance) => [tolerance]) : [tolerances];
  return runs.flatMap((own) => measureRun(job, own, options));
}
