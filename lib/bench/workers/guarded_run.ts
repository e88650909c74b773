// Ending a worker does not stop code that spins in it; only a script's own timeout does. That costs
// a thread each time it is set, so it is set for a slice of many iterations.
import { Script } from "node:vm";
import { ArenaPool } from "../../linalg/arena_pool.ts";
import { isPeer } from "../../peers/peer.ts";
import { PATIENCE } from "../../peers/trials.ts";
import type { Problem } from "../../problem/problem.ts";
import type { Runner } from "../measure.ts";
import { paysForAll } from "../routes.ts";

const SLICE_MS = 100;
/** A method that does yield gets this long to stop by itself. */
const GRACE_SECONDS = 0.5;

const scope = globalThis as { lmibenchSlice?: () => void };
const script = new Script("lmibenchSlice()");

export class Overrun extends Error {}

/** Several times what the driver and the verifier may need, which the limit does not cover. */
function unbilledSeconds({ blocks }: Problem): number {
  return blocks.reduce(
    (sum, { kind, size, value }) =>
      sum + 1e-5 * (size + value.length) + (kind === "matrix" ? 5e-8 * size * size * size : 0),
    0,
  );
}

/** A runner that throws Overrun if the method passes its time limit without yielding. */
export function guardedRunner(announce: (seconds: number) => void): Runner {
  const arenas = new ArenaPool();
  return (job, start, observe) => {
    const { timeLimit = Infinity } = job.settings, steps = start(arenas);
    const unbilled = unbilledSeconds(job.loaded.problem);
    const allowance = GRACE_SECONDS + (paysForAll(job) ? Math.min(unbilled, timeLimit) : unbilled);
    let left = timeLimit, done = false;
    scope.lmibenchSlice = () => {
      for (const end = performance.now() + SLICE_MS; performance.now() < end;) {
        const next = steps.next();
        if (next.done) return void (done = true);
        left = timeLimit - next.value.seconds;
        observe?.(next.value);
      }
    };
    try {
      while (!done) {
        // A peer ends its tries by itself. Then the last is verified, by it and by the driver.
        const seconds = isPeer(job.method)
          ? PATIENCE * timeLimit + 4 * allowance + 10
          : Math.max(left, 0) + allowance;
        announce(seconds);
        script.runInThisContext(seconds < 1e6 ? { timeout: Math.ceil(1000 * seconds) } : {});
      }
    } catch (error) {
      throw (error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT"
        ? new Overrun()
        : error;
    } finally {
      announce(Infinity);
    }
  };
}
