// Sweeping dust off evidence whose sizes are known in natural units. Dust lies below a wide gap.
import { diagonalOf, type DualPoint, type Multipliers } from "../problem/multipliers.ts";
import { rowSizes, variableSizes } from "../problem/natural_scales.ts";
import type { Problem } from "../problem/problem.ts";
import { tidied } from "../problem/tidy_point.ts";
import type { Ray } from "./ray.ts";

const MOST_CUTS = 3, LEAST_GAP = 30, HIGHEST_CUT = 1e-3;

/** 0, and then the sizes just below the widest gaps, and below the highest, since dust can be graded too. */
export function floorsBelowGaps(sizes: readonly number[]): number[] {
  const sorted = Float64Array.from(sizes).filter((size) => size > 0).sort(), top = sorted.at(-1)!;
  const gaps = Array.from(
    sorted.subarray(0, -1),
    (size, i) => ({ size, width: sorted[i + 1] / size }),
  )
    .filter(({ size, width }) => width >= LEAST_GAP && size <= HIGHEST_CUT * top);
  const widest = gaps.toSorted((a, b) => b.width - a.width).slice(0, MOST_CUTS);
  return [0, ...new Set([...widest, ...gaps.slice(-1)].map(({ size }) => size))];
}

/** Each diagonal entry of Y, or scalar multiplier, times the size of its row. */
export function weighted(
  { blocks }: Problem,
  Y: Multipliers,
  sizes: readonly Float64Array[],
): number[][] {
  return diagonalOf(blocks, Y).map((own, k) => Array.from(own, (y, i) => y * sizes[k][i]));
}

/** Y, and then Y without its smallest rows, for each guess at what is dust. `unit` is a size that is not. */
export function* sweptDuals(problem: Problem, Y: DualPoint, unit = 0): Generator<DualPoint> {
  const sizes = weighted(problem, Y.high, rowSizes(problem)), zero = new Float64Array(1);
  for (const floor of floorsBelowGaps([...sizes.flat(), unit])) {
    const swept = (part: Multipliers): Multipliers =>
      part.map((rows, k) => rows.map((own, i) => sizes[k][i] > floor ? own : zero));
    yield floor === 0 ? Y : { high: swept(Y.high), low: Y.low && swept(Y.low) };
  }
}

/** The same for a ray. */
export function* sweptRays(problem: Problem, { high, low }: Ray): Generator<Ray> {
  const sizes = Array.from(variableSizes(problem), (size, i) => Math.abs(high[i]) / size);
  for (const floor of floorsBelowGaps(sizes)) {
    const swept = (part: Float64Array): Float64Array =>
      part.map((v, i) => sizes[i] > floor ? v : 0);
    yield { high: swept(high) };
    if (low) yield { high: swept(high), low: swept(low) };
  }
  // A ray in round numbers may hold exactly where the iterate only nearly does.
  const longest = sizes.reduce((most, size) => Math.max(most, size), 0);
  for (const tidy of tidied(problem, high.map((entry) => entry / longest))) {
    yield { high: tidy };
  }
}
