import type { Method } from "../lib/methods/method.ts";
import type { Prepared } from "../lib/oracles/prepared.ts";
import { drive, type RunOptions } from "../lib/solve/driver.ts";
import type { Outcome } from "../lib/solve/outcome.ts";
import { type Progress, toEnd } from "../lib/solve/progress.ts";

/** Runs a method to its end, and shows every iterate to `observe`. */
export function runMethod(
  method: Method,
  prepared: Prepared,
  options: RunOptions & { observe?(progress: Progress): void } = {},
): Outcome {
  return toEnd(drive(method, prepared, options), options.observe);
}
