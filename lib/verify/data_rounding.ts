// Data in doubles have usually been rounded, and that alone can give the Lyapunov inequality of an
// unstable system a solution, of condition 1e17 or more. Such a point is feasible, but only by
// grace of the data's last bits.
import { lastBitShare } from "../problem/binary.ts";
import { innerOfRows, type Multipliers } from "../problem/multipliers.ts";
import { type Block, CONSTANT, type Problem } from "../problem/problem.ts";
import type { Enclosed } from "./enclosure.ts";
import { isWithin, residual } from "./residual.ts";
import { EXACT_LAST_BIT } from "./thresholds.ts";

/** What an entry may have lost to rounding: half of its last bit, unless it is short enough to be exact. */
function uncertainty({ value, low }: Block, p: number): number {
  const share = low ? 0 : lastBitShare(value[p]);
  return share > EXACT_LAST_BIT ? 0 : Math.abs(value[p]) * share / 2;
}

/** For each of a block's places in turn, how far rounding in the data can move 𝒜x. */
function eachDrift(
  block: Block,
  x: ArrayLike<number>,
  visit: (drift: number, i: number, j: number) => void,
): void {
  const { term, row, column } = block;
  for (let p = 0; p < term.length;) {
    const i = row[p], j = column[p];
    let drift = 0;
    for (; p < term.length && row[p] === i && column[p] === j; p++) {
      if (term[p] !== CONSTANT) drift += uncertainty(block, p) * Math.abs(x[term[p] - 1]);
    }
    visit(drift, i, j);
  }
}

/** Whether a point inside the cones would certainly stay there, however the data had been rounded. */
export function survivesRounding({ blocks }: Problem, x: ArrayLike<number>): boolean {
  return blocks.every((block) => {
    if (block.kind === "equalities") return true;
    const exact = residual(block, x), entries: Enclosed[] = [];
    eachDrift(block, x, (drift, row, column) => {
      const { value, low, error, fineError } = exact[entries.length];
      entries.push({
        row,
        column,
        value,
        low,
        error: error + drift,
        fineError: fineError! + drift,
      });
    });
    return isWithin(block, entries, new Float64Array(block.size));
  });
}

/** How far rounding in the data can move ⟨𝒜x, Y⟩. */
export function roundingEffect({ blocks }: Problem, x: ArrayLike<number>, Y: Multipliers): number {
  let total = 0;
  blocks.forEach((block, k) =>
    eachDrift(block, x, (drift, i, j) => {
      if (drift === 0) return;
      const entry = block.kind === "matrix" ? innerOfRows(Y[k][i], Y[k][j]) : Y[k][i][0];
      total += (i === j ? 1 : 2) * drift * Math.abs(entry);
    })
  );
  return total;
}
