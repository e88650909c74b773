import { isPeer } from "../peers/peer.ts";
import { isVerdict, type Outcome } from "../solve/outcome.ts";
import { type Progress, type Steps, toEnd } from "../solve/progress.ts";
import { Trace, type TracePoint } from "./trace.ts";
import type { Finding } from "../theory/audit.ts";
import { againstOptimum, againstVerdict } from "./known_answers.ts";
import { auditFor } from "./loaded_case.ts";
import { auditColumns, type Job, measurementOf, timesOf, withTrace } from "./measurement.ts";
import { goesThroughSolve, type Means, type Reached, runThrough } from "./routes.ts";
import { isSolved, type Measurement, type ResultRow } from "./rows.ts";
import { isPreconditioned } from "./with_constants.ts";

/** Takes a job's run to its end. It may lend the run working memory, and set it a deadline. */
export type Runner = (
  job: Job,
  start: (means?: Means) => Steps<void>,
  observe?: (progress: Progress) => void,
) => void;

/** What a run has shown since this was last told, for the row of a worker that dies. */
export interface SoFar {
  readonly tolerance: number;
  readonly points: readonly TracePoint[];
  /** The audit's columns, once a bound is violated. */
  readonly violated?: Partial<ResultRow>;
}

/** Our own methods die only of a long step, so the news of their short ones can wait this long. */
const NEWS_EVERY_MS = 20;

export interface MeasureOptions {
  /** How often a run that reaches a verdict is done, for its time alone. */
  readonly repeats?: number;
  readonly runner?: Runner;
  /** Hears of each row at once, so that it is not lost if the method hangs afterwards. */
  reached?(measurement: Measurement): void;
  traced?(news: SoFar): void;
}

/** Where times are compared, a verdict that comes after the limit does not count for anyone. */
function withinLimit(job: Job, outcome: Outcome): Outcome {
  const late = job.settings.billing === "all" &&
    outcome.solveSeconds > (job.settings.timeLimit ?? Infinity);
  return late && isVerdict(outcome.status)
    ? { ...outcome, status: "time-limit", reason: `it answered ${outcome.status} after the limit` }
    : outcome;
}

function measureRun(
  job: Job,
  tolerances: readonly number[],
  options: MeasureOptions,
): Measurement[] {
  const { repeats = 1, runner = (_, start, observe) => toEnd(start(), observe) } = options;
  const { task, maxIterations } = job.settings;
  const run = (
    own: readonly number[],
    reached: Reached,
    observe?: (progress: Progress) => void,
  ): void => {
    const open = new Set(own);
    const once: Reached = (tolerance, outcome) =>
      void (open.delete(tolerance) && reached(tolerance, outcome));
    runner(job, (means = {}) => runThrough(job, own, means, once), observe);
  };
  const { method, loaded } = job, { asDual } = loaded, tightest = tolerances.at(-1)!;
  const audit = auditFor(method, loaded, task, isPreconditioned(job.settings, method)),
    trace = new Trace(),
    isUsers = method.origin === "user";
  const rows = new Map<number, Measurement>(), timed = new Map<number, Outcome[]>();
  const record = (tolerance: number, found: Outcome, finding?: Finding): void => {
    const outcome = withinLimit(job, againstVerdict(found, loaded));
    const row = measurementOf(job, tolerance, outcome, finding);
    // The looser rows' traces would only repeat its beginning.
    rows.set(tolerance, tolerance === tightest ? withTrace(row, trace.points()) : row);
    timed.set(tolerance, [outcome]);
    options.reached?.(rows.get(tolerance)!);
  };
  const findingAt = (tolerance: number, solved: boolean): Finding | undefined =>
    audit?.finding({ solved, tolerance, maxIterations });
  const onDual: [number, Outcome, Finding?][] = [];
  let told = 0, toldAt = -Infinity;
  run(tolerances, (tolerance, found) => {
    const outcome = againstOptimum(found, loaded, tolerance), { status } = outcome;
    const finding = status === "not-applicable"
      ? undefined
      : findingAt(tolerance, status === "feasible" || status === "optimal");
    if (asDual) onDual.push([tolerance, outcome, finding]);
    record(tolerance, asDual?.atOnce(outcome) ?? outcome, finding);
  }, (progress) => {
    const remark = audit?.observe(progress);
    // The paper's bounds are drawn from their periods.
    trace.observe(progress, isUsers ? remark : undefined);
    if (!options.traced || told === trace.taken.length) return;
    if (!isUsers && performance.now() - toldAt < NEWS_EVERY_MS) return;
    const violated = remark?.isFirstViolation
      ? auditColumns({ iterations: progress.iteration }, findingAt(tightest, false)!, method)
      : undefined;
    options.traced({ tolerance: tightest, points: trace.taken.slice(told), violated });
    [told, toldAt] = [trace.taken.length, performance.now()];
  });
  // After the run, so that no method's clock or limit pays for it.
  for (const [tolerance, outcome, finding] of onDual) {
    record(tolerance, asDual!.inFull(outcome, job.settings.timeLimit), finding);
  }
  const solved = tolerances.filter((tolerance) => isSolved(rows.get(tolerance)!.result));
  for (let done = 1; done < repeats && solved.length > 0; done++) {
    run(solved, (tolerance, outcome) => timed.get(tolerance)!.push(outcome));
  }
  return tolerances.map((tolerance) => {
    const row = rows.get(tolerance)!;
    return { ...row, timing: { ...row.timing, ...timesOf(timed.get(tolerance)!) } };
  });
}

/**
 * A row for each tolerance, under the audit where the method has a guarantee. A solver that stops
 * by its own rule runs once for each: the time of its tightest run would be unfair to it.
 */
export function measure(job: Job, options: MeasureOptions = {}): Measurement[] {
  const { tolerances } = job.settings, stopsItself = isPeer(job.method) || goesThroughSolve(job);
  const runs = stopsItself ? tolerances.map((tolerance) => [tolerance]) : [tolerances];
  return runs.flatMap((own) => measureRun(job, own, options));
}
