import { Script } from "node:vm";

const scope = globalThis as { lmibenchWork?: () => void };

export class Overrun extends Error {}

/** The seconds that a run has beyond its limit, to stop by itself and have its last point verified. */
export function graceAfter(timeLimit: number): number {
  return 0.5 + timeLimit / 10;
}

/**
 * Does some work, or stops it after so many seconds wherever it is, and throws Overrun. No `finally`
 * clause runs then, and whatever it was changing is left half done.
 */
export function within<Result>(seconds: number, work: () => Result): Result {
  scope.lmibenchWork = work;
  try {
    const timeout = seconds < 1e6 ? Math.max(Math.ceil(1000 * seconds), 1) : undefined;
    return new Script("lmibenchWork()").runInThisContext({ timeout });
  } catch (error) {
    throw (error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT"
      ? new Overrun()
      : error;
  } finally {
    delete scope.lmibenchWork;
  }
}
