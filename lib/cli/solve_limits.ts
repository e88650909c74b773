// What holds `solve` to its time limit, where a step, a file or a peer would outlast it.
import { finishesWithin, graceAfter } from "../bench/cut_off.ts";
import { holdLifeline } from "../bench/workers/lifeline.ts";
import { WatchedProcess } from "../bench/workers/watched_process.ts";
import { onInterruption } from "./interruption.ts";
import { selfWithOwnPermissions } from "./self_command.ts";

/** The result of some work, or nothing if the limit, of which `left` seconds remain, cut it off. */
export function within<Result>(
  timeLimit: number,
  left: number,
  work: () => Result,
): Result | undefined {
  let result: Result | undefined;
  finishesWithin(left + graceAfter(timeLimit), () => void (result = work()));
  return result;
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
