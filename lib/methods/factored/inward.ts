import { addScaled, dot } from "../../linalg/arrays.ts";
import type { Layout } from "../../oracles/layout.ts";

/** A direction in which every slack grows, as that of the identity does where the trace of Y is fixed. */
export interface Inward {
  readonly direction: Float64Array;
  /** For each piece's rows: a unit step adds at least this diagonal matrix to the slack. */
  readonly growth: readonly Float64Array[];
}

const MOST_STEPS = 40;

function forward({ starts, variable, value }: Layout, x: Float64Array, out: Float64Array): void {
  for (let p = 0; p < out.length; p++) {
    let sum = 0;
    for (let q = starts[p]; q < starts[p + 1]; q++) sum += value[q] * x[variable[q]];
    out[p] = sum;
  }
}

/** The d for which 𝒜d is nearest to −I, by conjugate gradients on the normal equations. */
function towardsIdentity(layout: Layout): Float64Array {
  const { variables, row, column, starts, variable, value } = layout;
  const miss = Float64Array.from(row, (i, p) => i === column[p] ? -1 : 0), image = miss.slice();
  const [d, step, slope, squares] = [0, 1, 2, 3].map(() => new Float64Array(variables));
  for (let q = 0; q < value.length; q++) squares[variable[q]] += value[q] * value[q];
  for (let steps = 0, before = Infinity, first = 0; steps < MOST_STEPS; steps++) {
    slope.fill(0);
    for (let p = 0; p < miss.length; p++) {
      for (let q = starts[p]; q < starts[p + 1]; q++) slope[variable[q]] += value[q] * miss[p];
    }
    const size = slope.reduce((sum, entry, i) => sum + (entry && entry * entry / squares[i]), 0);
    if (size <= 1e-20 * (first ||= size)) break;
    for (let i = 0; i < variables; i++) {
      step[i] = size / before * step[i] + (slope[i] && slope[i] / squares[i]);
    }
    forward(layout, step, image);
    const length = size / dot(image, image);
    addScaled(d, length, step);
    addScaled(miss, -length, image);
    before = size;
  }
  return d;
}

/** Undefined unless Gershgorin's discs show it. */
export function findInward(layout: Layout): Inward | undefined {
  const { pieces, row, column } = layout;
  if (pieces.some(({ kind }) => kind === "equalities")) return undefined;
  const direction = towardsIdentity(layout), image = new Float64Array(row.length);
  forward(layout, direction, image);
  const growth = pieces.map(({ first, count, members }) => {
    const own = new Float64Array(members.length);
    for (let p = first; p < first + count; p++) {
      own[row[p]] -= row[p] === column[p] ? image[p] : Math.abs(image[p]);
      if (row[p] !== column[p]) own[column[p]] -= Math.abs(image[p]);
    }
    return own;
  });
  return growth.every((own) => own.every((least) => least > 1e-3))
    ? { direction, growth }
    : undefined;
}

/** A point so far inward that its slack is diagonally dominant. */
export function pointInside(
  { pieces, row, column, constant }: Layout,
  { direction, growth }: Inward,
): Float64Array {
  let length = 1;
  pieces.forEach(({ first, count }, k) => {
    const sums = new Float64Array(growth[k].length);
    for (let p = first; p < first + count; p++) {
      sums[row[p]] += Math.abs(constant[p]);
      if (row[p] !== column[p]) sums[column[p]] += Math.abs(constant[p]);
    }
    sums.forEach((sum, i) => length = Math.max(length, 2 * sum / growth[k][i]));
  });
  return direction.map((entry) => length * entry);
}
