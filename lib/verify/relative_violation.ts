// How far a point is from feasible, beside the size of the data. No change of units moves it.
import { powerOfTwo } from "../problem/binary.ts";
import { sizeOfEntry } from "../problem/exact_entries.ts";
import { naturalLength, rowSizes, variableSizes } from "../problem/natural_scales.ts";
import { CONSTANT, isLinearSystem, type Problem } from "../problem/problem.ts";
import { isWithin, ownTerms, residual } from "./residual.ts";
import {
  DATA_ROUNDING,
  FAR_POINT,
  MARGIN_SHARE,
  ORDINARY,
  ROUNDING,
  SETTLED,
  SETTLING,
} from "./thresholds.ts";

const knownSizes = new WeakMap<Problem, readonly Float64Array[]>();

/** Each row's size: the sum of its entries in the natural units, and at least its unit. It is kept with the problem, as those are. */
export function dataSizes(problem: Problem): readonly Float64Array[] {
  if (!knownSizes.has(problem)) {
    const typical = variableSizes(problem);
    const sizes = rowSizes(problem).map((units, k) => {
      const terms = ownTerms(problem.blocks[k], typical);
      return units.map((unit, i) => Math.max(unit, terms[i]));
    });
    knownSizes.set(problem, sizes);
  }
  return knownSizes.get(problem)!;
}

/**
 * Whether x misses no row by more than the share `tolerance` of its size. Nor may it use up a
 * row's own constant, which may be a margin far below the other data.
 */
export function isWithinRelative(
  problem: Problem,
  x: ArrayLike<number>,
  tolerance: number,
): boolean {
  const sizes = dataSizes(problem), share = Math.max(tolerance, MARGIN_SHARE);
  return problem.blocks.every((block, k) => {
    const { term, row, column, value } = block, terms = ownTerms(block, x);
    const allowed = sizes[k].map((size) => tolerance * size);
    value.forEach((entry, p) => {
      const i = row[p];
      if (term[p] !== CONSTANT || i !== column[p] || entry === 0) return;
      allowed[i] = Math.min(
        allowed[i],
        Math.max(share * sizeOfEntry(block, p), ROUNDING * terms[i]),
      );
    });
    return isWithin(block, residual(block, x), allowed);
  });
}

/** A v for which 𝒜x − B is certainly within v times each row's size, and within 8 of the least. */
export function relativeViolation(problem: Problem, x: ArrayLike<number>): number {
  const sizes = dataSizes(problem);
  return problem.blocks.reduce((worst, block, k) => {
    const entries = residual(block, x);
    const passes = (v: number): boolean =>
      isWithin(block, entries, sizes[k].map((size) => v * size));
    if (passes(worst)) return worst;
    let fails = -128, holds = 64;
    while (holds - fails > 3) {
      const middle = (fails + holds) / 2;
      if (passes(powerOfTwo(middle))) holds = middle;
      else fails = middle;
    }
    return holds === 64 ? Infinity : powerOfTwo(holds);
  }, 0);
}

/** A weakly infeasible problem has points whose violation falls like a power of their length. This falls faster. */
export function violationAllowedAt(problem: Problem, x: ArrayLike<number>): number {
  const length = Math.max(naturalLength(problem, x), 1);
  return FAR_POINT / (length * length * length);
}

/** Whether x is so short that its small violation cannot come of being far out. */
export function isOrdinary(problem: Problem, x: ArrayLike<number>): boolean {
  return naturalLength(problem, x) <= ORDINARY &&
    (isLinearSystem(problem) || isWithinRelative(problem, x, violationAllowedAt(problem, x)));
}

/**
 * Whether the last of a run's points has gained all digits that the data has without growing, as those
 * of a weakly infeasible problem cannot. That is judged from the point at `from` on, or from an earlier one.
 */
export function hasSettled(
  problem: Problem,
  points: readonly Float64Array[],
  from: number,
): boolean {
  const last = points.at(-1)!;
  if (!isWithinRelative(problem, last, DATA_ROUNDING)) return false;
  const coarse = SETTLING * relativeViolation(problem, last);
  const first = points.slice(0, from + 1).findLastIndex((x) =>
    !isWithinRelative(problem, x, coarse)
  );
  const lengths = points.slice(first).map((x) => Math.max(naturalLength(problem, x), 1));
  return first >= 0 && Math.max(...lengths) <= SETTLED * Math.min(...lengths);
}
