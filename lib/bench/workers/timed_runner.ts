import { ArenaPool } from "../../linalg/arena_pool.ts";
import { isOutside } from "../../peers/peer.ts";
import { PATIENCE } from "../../peers/trials.ts";
import { toEnd } from "../../solve/progress.ts";
import { graceAfter, within } from "../cut_off.ts";
import type { Runner } from "../measure.ts";

/** However short the limit, an outside solver has this long for its files and for timing its start-up. */
const HANDLING_SECONDS = 5;

/**
 * Holds each run to its limit by the wall clock, with the loading of its instance taken off. `allow`
 * tells the pool when to step in. A thread, which the pool cannot stop, stops itself and throws Overrun.
 */
export function timedRunner(allow: (seconds: number) => void, isThread: boolean): Runner {
  const arenas = new ArenaPool();
  return ({ settings: { timeLimit = Infinity }, method, loaded }, start, observe) => {
    // An outside solver is held to the limit by its own clock, and its answers are verified besides.
    const outside = isOutside(method),
      left = outside ? (PATIENCE + 1) * timeLimit + HANDLING_SECONDS : timeLimit - loaded.seconds;
    const seconds = Math.max(left, 0) + graceAfter(timeLimit);
    const run = (): void =>
      toEnd(start({ arenas, deadline: performance.now() + 1000 * left }), observe);
    allow(seconds);
    if (isThread) within(seconds, run);
    else run();
    allow(Infinity);
  };
}
