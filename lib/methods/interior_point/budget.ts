// Double-double work is rationed by a count of multiplications, never by the clock, so that the same
// problem takes the same course on any machine.
import type { Layout } from "../../oracles/layout.ts";
import { packedSlotLength } from "../scaled_space/scaled_space.ts";

/** Where doubles gave no verdict or one that may be wrong, and where only its last doubt is left. */
export const BUDGETS = { open: 2e10, doubtful: 1.5e9 } as const;

/** Fewer steps than this would not be worth the set-up. */
export const FEWEST_STEPS = 12;

const MOST_BYTES = 400e6;

/** The multiplications of one step in double-double. Infinite if it would not fit in memory. */
export function preciseStepCost({ variables, pieces }: Layout): number {
  let packed = 0, equalities = 0, congruences = 0;
  for (const { kind, members: { length: n } } of pieces) {
    if (kind === "equalities") equalities += n;
    else packed += packedSlotLength({ kind, size: n });
    if (kind === "matrix") congruences += n * n * (n + 8);
  }
  const width = packed + equalities + variables,
    free = Math.max(variables - equalities, variables / 4);
  if (16 * variables * (width + 2 * packed) > MOST_BYTES) return Infinity;
  const elimination = equalities * variables * width / FEWEST_STEPS;
  return free * (free * packed + congruences + 10 * width + 100 * pieces.length) +
    30 * congruences + elimination;
}
