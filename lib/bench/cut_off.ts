import { Script } from "node:vm";

const scope = globalThis as { lmibenchWork?: () => void };

/** The seconds that a run has beyond its limit, to stop by itself and have its last point verified. */
export function graceAfter(timeLimit: number): number {
  return 0.5 + timeLimit / 10;
}

/**
 * Does some work, or stops it after so many seconds wherever it is, and then returns false. No
 * `finally` clause runs then, and whatever it was changing is left half done.
 */
export function finishesWithin(seconds: number, work: () => void): boolean {
  scope.lmibenchWork = work;
  try {
    const timeout = seconds < 1e6 ? Math.max(Math.ceil(1000 * seconds), 1) : undefined;
    new Script("lmibenchWork()").runInThisContext({ timeout });
    return true;
  } catch (error) {
    if ((error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
    throw error;
  }
}
