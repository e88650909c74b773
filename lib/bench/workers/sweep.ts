import type { Case } from "../plan.ts";
import type { Measurement } from "../rows.ts";
import type { Journal } from "../store/journal.ts";
import { runPool } from "./pool.ts";
import type { Schedule, Shard } from "./schedule.ts";

export interface SweepOptions {
  readonly jobs: number;
  readonly repeats?: number;
  readonly shard?: Shard;
  /** Where finished rows are kept, and taken from unless `fresh`. */
  readonly journal?: Journal;
  readonly fresh?: boolean;
  warn(message: string): void;
  progress?(done: number, total: number, running: string): void;
  /** Hears of the rows of each run, with its instance. */
  finished?(measurements: readonly Measurement[], item: Case): void;
}

export interface Swept {
  readonly measurements: Measurement[];
  /** Why each instance that could not be read or made was left out. */
  readonly unreadable: string[];
  readonly reusedRows: number;
  readonly sharedMachine: boolean;
}

/** Fills every row of a schedule, or of one shard of it. */
export async function sweep(
  { request, plans, tasks }: Schedule,
  options: SweepOptions,
): Promise<Swept> {
  const { journal, repeats = 1, warn } = options, groups = tasks(options.shard);
  const total = groups.reduce((sum, { length }) => sum + length, 0),
    jobs = Math.min(options.jobs, total);
  // Other shards may well be on this machine too.
  const shared = jobs > 1 || (options.shard?.count ?? 1) > 1;
  const measurements: Measurement[] = [], unreadable = new Set<string>();
  let done = 0, reusedRows = 0, sharedMachine = false;
  await runPool(groups, {
    request,
    repeats,
    jobs,
    warn,
    stored: options.fresh ? [] : journal?.keys() ?? [],
    timeLimitOf: ({ plan }) => plans[plan].settings.timeLimit,
    starting: ({ plan, item, method }) =>
      options.progress?.(done, total, `${plans[plan].cases[item].name} ${method}`),
    done({ plan, item }, result) {
      if (result.type === "unreadable") return void unreadable.add(result.message);
      const entry = result.type === "stored"
        ? journal!.get(result.key)
        : { measurements: result.measurements, shared };
      const names = result.type === "stored" ? result.names : {};
      const own = entry.measurements.map(({ result, timing, trace }) => ({
        result: { ...result, ...names },
        timing: { ...timing, ...names },
        trace,
      }));
      // An error may be the machine's fault, and gets another try next time.
      if (result.type === "stored") reusedRows += own.length;
      else if (own.every(({ result }) => result.status !== "error")) {
        journal?.add(result.key, entry);
      }
      sharedMachine ||= entry.shared;
      done++;
      measurements.push(...own);
      options.finished?.(own, plans[plan].cases[item]);
    },
  });
  return { measurements, unreadable: [...unreadable].sort(), reusedRows, sharedMachine };
}
