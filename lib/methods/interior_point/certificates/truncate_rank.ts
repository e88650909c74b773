// The path's multipliers have full rank, but most certificates do not. The surplus is dust.
import { addScaled, dot, norm } from "../../../linalg/arrays.ts";
import type { Multipliers } from "../../../problem/multipliers.ts";
import { rowSizes } from "../../../problem/natural_scales.ts";
import type { Problem } from "../../../problem/problem.ts";
import { floorsBelowGaps, weighted } from "../../../verify/sweep.ts";

interface Pivoted {
  /** The factor again, with its columns in falling order of weight. */
  readonly rows: number[][];
  readonly weights: number[];
}

/** Gram-Schmidt on the rows of a factor, the heaviest first, with each row weighed in the data's units. */
function pivoted(factor: readonly Float64Array[], sizes: Float64Array): Pivoted {
  const width = factor.reduce((most, { length }) => Math.max(most, length), 0);
  const left = factor.map((row) => new Float64Array(width).map((_, j) => row[j] ?? 0));
  const rows = factor.map((): number[] => []), weights: number[] = [];
  while (weights.length < width) {
    const own = left.map((row, i) => dot(row, row) * sizes[i]);
    const pivot = own.reduce((best, weight, i) => weight > own[best] ? i : best, 0);
    if (!(own[pivot] > 0)) break;
    weights.push(own[pivot]);
    const length = norm(left[pivot]), direction = left[pivot].map((entry) => entry / length);
    left.forEach((row, i) => {
      rows[i].push(dot(row, direction));
      addScaled(row, -rows[i].at(-1)!, direction);
    });
    left[pivot].fill(0);
  }
  return { rows, weights };
}

/** Y's pivoted factors, and the weights of all its directions and scalar multipliers. */
function spectrumOf(problem: Problem, Y: Multipliers) {
  const sizes = rowSizes(problem), scalars = weighted(problem, Y, sizes);
  const matrices = problem.blocks.map(({ kind }, k) =>
    kind === "matrix" ? pivoted(Y[k], sizes[k]) : undefined
  );
  return {
    scalars,
    matrices,
    weights: matrices.flatMap((matrix, k) => matrix?.weights ?? scalars[k]),
  };
}

/** The largest ratio between neighbours in Y's spectrum. Below its end stands the share `dust` of its top. */
export function widestGap(problem: Problem, Y: Multipliers, dust: number): number {
  const sorted = Float64Array.from(spectrumOf(problem, Y).weights).filter((weight) => weight > 0)
    .sort();
  return sorted.reduce(
    (widest, weight, i) => Math.max(widest, weight / (sorted[i - 1] ?? dust * sorted.at(-1)!)),
    1,
  );
}

/** Y at each rank that a gap in its spectrum suggests. */
export function* truncated(problem: Problem, Y: Multipliers): Generator<Multipliers> {
  const { scalars, matrices, weights } = spectrumOf(problem, Y), floors = floorsBelowGaps(weights);
  for (const floor of [...floors.slice(1), 0]) {
    yield matrices.map((matrix, k) => {
      const rank = matrix?.weights.filter((weight) => weight > floor).length;
      return matrix?.rows.map((row) => Float64Array.from(row.slice(0, rank))) ??
        Y[k].map((own, i) => scalars[k][i] > floor ? own : new Float64Array(1));
    });
  }
}
