import assert from "node:assert/strict";

export { assert };

/** Fails unless `actual` is within `tolerance` of `expected`. */
export function assertNear(
  actual: number,
  expected: number,
  tolerance: number,
  what = "value",
): void {
  const error = Math.abs(actual - expected);
  assert.ok(
    error <= tolerance,
    `${what}: ${actual} is ${error} from ${expected}, over ${tolerance}`,
  );
}

/** Fails unless `action` throws an InputError whose message matches. */
export function assertRefused(action: () => unknown, message: RegExp): void {
  assert.throws(action, { name: "InputError", message });
}
