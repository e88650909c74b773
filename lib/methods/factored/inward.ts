import { addScaled, dot } from "../../linalg/arrays.ts";
import type { Layout } from "../../oracles/layout.ts";

/** A way to make every slack grow: along the identity where the trace of Y is fixed, or towards 0 where that is inside. */
export interface Inward {
  /** The unit step from a point. */
  from(x: Float64Array): Float64Array;
  /** For each piece's rows: a short step adds at least its length times this diagonal matrix to the slack. */
  readonly growth: readonly Float64Array[];
  /** A point whose slack is diagonally dominant. */
  inside(): Float64Array;
}

const MOST_STEPS = 40, LEAST_GROWTH = 1e-3;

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

/** For each piece's rows, the left end of Gershgorin's disc, for `sign` times a matrix given by position. */
function leastOfDiscs(
  { pieces, row, column }: Layout,
  sign: number,
  matrix: Float64Array,
): Float64Array[] {
  return pieces.map(({ first, count, members }) => {
    const own = new Float64Array(members.length);
    for (let p = first; p < first + count; p++) {
      own[row[p]] += row[p] === column[p] ? sign * matrix[p] : -Math.abs(matrix[p]);
      if (row[p] !== column[p]) own[column[p]] -= Math.abs(matrix[p]);
    }
    return own;
  });
}

const isAmple = (growth: Float64Array[]): boolean =>
  growth.every((own) => own.every((least) => least > LEAST_GROWTH));

/** Undefined unless Gershgorin's discs show one. The layout's entries must be near 1. */
export function findInward(layout: Layout): Inward | undefined {
  if (layout.pieces.some(({ kind }) => kind === "equalities")) return undefined;
  const direction = towardsIdentity(layout), image = new Float64Array(layout.row.length);
  forward(layout, direction, image);
  const growth = leastOfDiscs(layout, -1, image), atZero = leastOfDiscs(layout, 1, layout.constant);
  if (isAmple(growth)) {
    const inside = (): Float64Array => {
      let length = 1;
      atZero.forEach((own, k) =>
        own.forEach((least, i) => length = Math.max(length, -2 * least / growth[k][i]))
      );
      return direction.map((entry) => length * entry);
    };
    return { from: () => direction, growth, inside };
  }
  if (!isAmple(atZero)) return undefined;
  return {
    from: (x) => x.map((entry) => -entry),
    growth: atZero,
    inside: () => direction.map(() => 0),
  };
}
