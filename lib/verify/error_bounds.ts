// What a point or a multiplier proves about an error-bound constant. docs/constants.md has the arguments.
import { grouped } from "../problem/grouped.ts";
import type { DualPoint } from "../problem/multipliers.ts";
import { type Block, CONSTANT, type Problem } from "../problem/problem.ts";
import { CarefulSum } from "./careful_sum.ts";
import { lowered, normBound } from "./enclosure.ts";
import { constantAtMost, missesOf, pairing } from "./pairing.ts";
import { isWithin, residual } from "./residual.ts";

/** Covers the few roundings of a formula that is worked out from proved parts. */
export const UPWARDS = 1 + 64 * Number.EPSILON;

/** At least the Euclidean norm of some numbers, which may be too large or too small to square. */
export function normAtMost(values: ArrayLike<number>): number {
  const all = Array.from(values, Math.abs), largest = all.reduce((a, b) => Math.max(a, b), 0);
  const squares = all.reduce((sum, value) => sum + (value / largest) * (value / largest), 0);
  return largest && largest * Math.sqrt(squares) * (1 + (all.length + 4) * Number.EPSILON);
}

/**
 * The largest number up to `guess` of which something `holds`, to within the share `close`, or else 0.
 * It must hold of all smaller numbers too.
 */
export function largestProved(
  guess: number,
  holds: (value: number) => boolean,
  close = 1e-5,
): number {
  let high = guess, low = guess / (1 + close);
  if (!(guess > 0 && guess < Infinity)) return 0;
  if (holds(low)) return low;
  if (!holds(0)) return 0;
  for (let step = 32 * close;; step *= Math.max(step, 32)) {
    [high, low] = [low, Math.max(guess / (1 + step), Number.MIN_VALUE)];
    if (holds(low)) break;
    if (low === Number.MIN_VALUE) return 0;
  }
  while (high > low * (1 + 8 * close)) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (!(low < middle && middle < high)) break;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}

const isCone = ({ kind }: Block): boolean => kind !== "equalities";

/** A δ, up to `guess`, with 𝒜x − scale·B ⪯ −δI outside the equalities. 0 if there is none. */
export function provedMargin(
  { blocks }: Problem,
  x: Float64Array,
  scale: 0 | 1,
  guess = Infinity,
): number {
  return blocks.filter(isCone).reduce((margin, block) => {
    const entries = residual(block, x, scale), diagonal = new Float64Array(block.size);
    for (const { row, column, value } of entries) if (row === column) diagonal[row] = -value;
    const holds = (amount: number): boolean =>
      isWithin(block, lowered(entries, diagonal.map(() => -amount)), diagonal.map(() => 0));
    if (margin < guess && holds(margin)) return margin;
    return largestProved(diagonal.reduce((a, b) => Math.min(a, b), margin), holds);
  }, guess);
}

/** For each matrix block and each scalar row: at least its violation at x. */
export function violationsAtMost(
  blocks: readonly Block[],
  x: Float64Array,
  scale: 0 | 1 = 1,
): number[] {
  return blocks.flatMap((block) => {
    const { kind, size } = block, entries = residual(block, x, scale);
    if (kind !== "matrix") {
      return entries.map(({ value, error }) =>
        Math.max((kind === "equalities" ? Math.abs(value) : value) + error, 0) * UPWARDS
      );
    }
    const most = 2 * normBound(size, entries, ({ value, error }) => Math.abs(value) + error);
    const isBelow = (amount: number): boolean =>
      isWithin(block, entries, new Float64Array(size).fill(amount));
    if (isBelow(0)) return 0;
    const least = Number.EPSILON * most;
    return UPWARDS / largestProved(1 / least, (inverse) => isBelow(Math.min(1 / inverse, most)));
  });
}

/** At least what a step of length 1 can add to the violation of any matrix block or inequality. */
export function steepestAtMost({ blocks }: Problem): number {
  return blocks.filter(isCone).reduce((most, { kind, term, row, column, value, error }) => {
    const parts = grouped(
      [...value.keys()].filter((p) => term[p] !== CONSTANT),
      (p) => kind === "matrix" ? 0 : row[p],
    );
    const sizeOf = (p: number): number =>
      (Math.abs(value[p]) + (error?.[p] ?? 0)) * (row[p] === column[p] ? 1 : Math.SQRT2);
    return [...parts.values()].reduce(
      (own, part) => Math.max(own, normAtMost(part.map(sizeOf))),
      most,
    );
  }, 0) * UPWARDS;
}

/** The half-space ⟨Y, 𝒜x − B⟩ ≤ 0, which holds every feasible point. */
export interface Cut {
  /** At most tr Y / ‖𝒜*Y‖, which no μ of Assumption 2 is below. */
  readonly ratio: number;
  /** At most the distance from x to the half-space. */
  distanceFrom(x: Float64Array): number;
}

/** Undefined unless Y lies in the dual cone. */
export function cutOf(problem: Problem, Y: DualPoint): Cut | undefined {
  const paired = pairing(problem, Y, true);
  if (!paired) return undefined;
  const normal = normAtMost(missesOf(paired)) * UPWARDS, trace = new CarefulSum();
  if (!(normal > 0)) return undefined;
  problem.blocks.forEach((block, k) => {
    for (const row of isCone(block) ? Y.high[k] : []) {
      if (block.kind === "matrix") { for (const entry of row) trace.add(entry, entry); }
      else trace.add(row[0], 1);
    }
  });
  return {
    ratio: Math.max(trace.value - trace.error, 0) / normal / UPWARDS,
    distanceFrom(x) {
      const height = new CarefulSum();
      let doubt = 0;
      height.add(constantAtMost(paired), -1);
      x.forEach((entry, i) => {
        const { value, error } = paired.sums[i + 1];
        height.add(value, entry);
        doubt += (error + paired.inexact[i + 1]) * Math.abs(entry);
      });
      return Math.max(height.value - 2 * (height.error + doubt), 0) / normal / UPWARDS;
    },
  };
}
