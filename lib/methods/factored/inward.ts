import { norm } from "../../linalg/arrays.ts";
import { conjugateResiduals } from "../../linalg/conjugate_residuals.ts";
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

/** 𝒜x, by position. */
function forward({ row, starts, variable, value }: Layout, x: Float64Array): Float64Array {
  const image = new Float64Array(row.length);
  for (let p = 0; p < image.length; p++) {
    for (let q = starts[p]; q < starts[p + 1]; q++) image[p] += value[q] * x[variable[q]];
  }
  return image;
}

/** The d for which 𝒜d is nearest to −I, from the normal equations scaled to a unit diagonal. */
function towardsIdentity(layout: Layout): Float64Array {
  const { variables, row, column, starts, variable, value } = layout;
  const squares = new Float64Array(variables);
  for (let q = 0; q < value.length; q++) squares[variable[q]] += value[q] * value[q];
  const scaled = (x: Float64Array) => x.map((entry, i) => entry / Math.sqrt(squares[i] || 1));
  const backward = (image: Float64Array): Float64Array => {
    const sums = new Float64Array(variables);
    for (let p = 0; p < image.length; p++) {
      for (let q = starts[p]; q < starts[p + 1]; q++) sums[variable[q]] += value[q] * image[p];
    }
    return scaled(sums);
  };
  const side = backward(Float64Array.from(row, (i, p) => i === column[p] ? -1 : 0));
  return scaled(conjugateResiduals(side, {
    times: (x) => backward(forward(layout, scaled(x))),
    enough: 1e-10 * norm(side),
    mostSteps: MOST_STEPS,
  }));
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
  const direction = towardsIdentity(layout), image = forward(layout, direction);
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
