// Ending a worker does not stop code that spins in it; only a script's own timeout does. That costs
// a thread each time it is set, so it is set for a slice of many iterations.
import { Script } from "node:vm";
import { ArenaPool } from "../../linalg/arena_pool.ts";
import { isPeer } from "../../peers/peer.ts";
import type { Problem } from "../../problem/problem.ts";
import { drive, type run } from "../../solve/driver.ts";
import type { Outcome } from "../../solve/outcome.ts";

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

/** `run`, but it throws Overrun if the method passes its time limit without yielding. */
export function guardedRun(announce: (seconds: number) => void): typeof run {
  const arenas = new ArenaPool();
  return (method, prepared, options = {}) => {
    const { timeLimit = Infinity, observe } = options,
      steps = drive(method, prepared, { ...options, arenas });
    const allowance = GRACE_SECONDS + unbilledSeconds(prepared.problem);
    let left = timeLimit, outcome: Outcome | undefined;
    scope.lmibenchSlice = () => {
      for (const end = performance.now() + SLICE_MS; performance.now() < end;) {
        const next = steps.next();
        if (next.done) return void (outcome = next.value);
        left = timeLimit - next.value.seconds;
        observe?.(next.value);
      }
    };
    try {
      while (!outcome) {
        // A peer stops itself at the limit, but may be run several times for one answer.
        const seconds = isPeer(method)
          ? 4 * (timeLimit + allowance) + 10
          : Math.max(left, 0) + allowance;
        announce(seconds);
        script.runInThisContext(seconds < 1e6 ? { timeout: Math.ceil(1000 * seconds) } : {});
      }
      return outcome;
    } catch (error) {
      throw (error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT"
        ? new Overrun()
        : error;
    } finally {
      announce(Infinity);
    }
  };
}
