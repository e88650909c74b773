import type { DualPoint, Multipliers } from "../problem/multipliers.ts";
import type { Problem } from "../problem/problem.ts";
import { headOfBlock } from "../verify/arrow.ts";

/**
 * A long arrow's multiplier is held with rank two, and a proof needs one of full rank. Giving each
 * row's second entry a column of its own changes nothing that the arrow reads.
 */
export function withArrowsSpread({ blocks }: Problem, { high, low }: DualPoint): DualPoint {
  const spread = (part: Multipliers): Multipliers =>
    part.map((rows, k) => {
      const head = headOfBlock(blocks[k]);
      if (head === undefined || high[k][head][1] || high[k].some(({ length }) => length > 2)) {
        return rows;
      }
      return rows.map(([first, second = 0], i) => {
        const row = new Float64Array(i + 2);
        [row[0], row[i + 1]] = [first ?? 0, second];
        return row;
      });
    });
  return { high: spread(high), low: low && spread(low) };
}
