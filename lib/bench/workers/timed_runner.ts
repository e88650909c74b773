// A run holds itself to its limit, in billed time. The wall clock only guards against hangs.
import { ArenaPool } from "../../linalg/arena_pool.ts";
import { isOutside } from "../../peers/peer.ts";
import { HANDLING_SECONDS } from "../../peers/process.ts";
import { PATIENCE } from "../../peers/trials.ts";
import type { Progress } from "../../solve/progress.ts";
import { graceAfter, within } from "../cut_off.ts";
import type { Runner } from "../measure.ts";

/** The guard is set anew this often, and after each step that takes longer. */
const ROUND_MS = 100;
/** Measuring an iterate is not the method's work, and may take this long beyond the limit. */
const MEASURING_SECONDS = 60;

/** A run that never hangs, but is billed for next to nothing, ends after so many times its limit, and these seconds. */
const IN_ALL = { limits: 100, seconds: 20 };

/** `allow` tells the pool when to step in. A thread, which the pool cannot stop, stops itself and throws Overrun. */
export function timedRunner(allow: (seconds: number) => void, isThread: boolean): Runner {
  const arenas = new ArenaPool();
  function guarded<Result>(seconds: number, work: () => Result): Result {
    allow(seconds);
    return isThread ? within(seconds, work) : work();
  }
  return ({ settings: { timeLimit = Infinity }, method }, start, observe) => {
    const steps = start({
      arenas,
      deadline: performance.now() + 1000 * (IN_ALL.limits * timeLimit + IN_ALL.seconds),
    });
    // `unbilled` is the most by which a round has outlasted its bill.
    let billed = 0, unbilled = 0, began = performance.now(), until = 0;
    function round(): Progress | undefined {
      for (let next = steps.next(); !next.done; next = steps.next()) {
        if (performance.now() > until) return next.value;
        observe?.(next.value);
      }
    }
    while (true) {
      // An outside solver is ended by its adapter, and its answers are verified besides.
      const left = isOutside(method)
        ? (PATIENCE + 1) * timeLimit + 2 * HANDLING_SECONDS
        : Math.max(timeLimit - billed, 0);
      const progress = guarded(left + graceAfter(timeLimit) + 2 * unbilled, round);
      if (!progress) return allow(Infinity);
      until = performance.now() + ROUND_MS;
      guarded(timeLimit + MEASURING_SECONDS, () => observe?.(progress));
      const now = performance.now();
      unbilled = Math.max(unbilled, (now - began) / 1000 - (progress.seconds - billed));
      [billed, began] = [progress.seconds, now];
    }
  };
}
