import { median } from "../linalg/median.ts";
import type { Timing } from "./peer.ts";

/** No difference of two processes' times is believed below this. */
const FINEST = 1e-4;

/**
 * What a program's runs took beyond its `idle` ones, which only start and read. A difference that
 * is within the spread of those is not known, and the spread is billed in its place.
 */
export function beyondStartUp(whole: readonly number[], idle: readonly number[]): Timing {
  const sorted = idle.toSorted((a, b) => a - b), quarter = Math.floor(idle.length / 4);
  const spread = Math.max(sorted.at(-1 - quarter)! - sorted[quarter], FINEST);
  const resolution = Math.min(spread, median(whole));
  return { seconds: Math.max(median(whole) - median(idle), resolution), resolution };
}
