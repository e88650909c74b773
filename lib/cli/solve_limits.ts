// What holds `solve` to its time limit, where a step, a file or a peer would outlast it.
import { graceAfter, within } from "../bench/cut_off.ts";
import type { Guard } from "../bench/store/load_problem.ts";
import { holdLifeline } from "../bench/workers/lifeline.ts";
import { WatchedProcess } from "../bench/workers/watched_process.ts";
import { onInterruption } from "./interruption.ts";
import { selfWithOwnPermissions } from "./self_command.ts";

export { Overrun } from "../bench/cut_off.ts";

/** Throws Overrun where work goes on well past a limit, of which `left` tells the seconds that remain. */
export function guardFor(timeLimit: number, left: () => number): Guard {
  return (work) => within(left() + graceAfter(timeLimit), work);
}

/**
 * Runs this command again as a watched process, so that no program that it starts outlives it.
 * Returns its exit code, or "inside" to that process itself.
 */
export async function watched(
  words: readonly string[],
  timeLimit = Infinity,
): Promise<number | "inside" | "cut off"> {
  if (holdLifeline()) return "inside";
  using _ = onInterruption(() => {});
  using own = new WatchedProcess([...selfWithOwnPermissions(), "solve", ...words], "inherit");
  // It has a second to start, and its own limit comes first.
  const milliseconds = 1000 * (timeLimit + graceAfter(timeLimit) + 1);
  return await Promise.race([
    own.child.status.then(({ code }) => code),
    new Promise<"cut off">((resolve) =>
      milliseconds < 2e9 && setTimeout(() => resolve("cut off"), milliseconds)
    ),
  ]);
}
