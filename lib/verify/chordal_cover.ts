// A matrix that is semidefinite on each clique of a chordal pattern can be filled in so that all of it
// is (Grone and others, 1984). A block reads no entry outside its pattern, so that is enough for its multiplier.
import type { Fronts } from "../linalg/fronts.ts";
import type { Block, Problem } from "../problem/problem.ts";
import { headOfBlock } from "./arrow.ts";
import {
  frontsFor,
  isLargeAndSparse,
  isSound,
  type Pair,
  placeInFront,
} from "./sparse_cholesky.ts";

/** A smaller block is judged in full, as a proof in rational numbers needs. */
const FEWEST_ROWS = 513;

/** The fronts' rows, if they have each pair, and each front's later rows all lie in the front of the first of them. */
export function cliquesCovering(
  size: number,
  pairs: readonly Pair[],
  fronts: Fronts,
): number[][] | undefined {
  if (!isSound(size, fronts)) return undefined;
  const { firsts, starts, rows, frontOf, order, place } = fronts;
  const lists = Array.from(firsts.subarray(1), (_, f) => rows.subarray(starts[f], starts[f + 1]));
  const areCoupled = (i: number, j: number): boolean =>
    placeInFront(fronts, frontOf[Math.min(i, j)], Math.max(i, j)) >= 0;
  const isChordal = lists.every((own, f) =>
    own.subarray(firsts[f + 1] - firsts[f]).every((row, _, later) => areCoupled(row, later[0]))
  );
  return isChordal && pairs.every(({ row, column }) => areCoupled(place[row], place[column]))
    ? lists.map((own) => Array.from(own, (at) => order[at]))
    : undefined;
}

/** The cliques of a chordal pattern that holds the block's. Undefined unless the block is large and sparse. */
function coverOf({ kind, size, row, column }: Block): number[][] | undefined {
  if (kind !== "matrix" || size < FEWEST_ROWS) return undefined;
  const pairs: Pair[] = [];
  for (let p = 0; p < row.length && isLargeAndSparse(size, pairs.length); p++) {
    const isNew = row[p] !== row[p - 1] || column[p] !== column[p - 1];
    if (isNew && row[p] !== column[p]) pairs.push({ row: row[p], column: column[p] });
  }
  return isLargeAndSparse(size, pairs.length)
    ? cliquesCovering(size, pairs, frontsFor(size, pairs))
    : undefined;
}

const known = new WeakMap<Problem, readonly (number[][] | undefined)[]>();

/** That for each block. It is kept with the problem, as its units are. */
export function chordalCovers(problem: Problem): readonly (number[][] | undefined)[] {
  if (!known.has(problem)) {
    known.set(
      problem,
      problem.blocks.map((block) => headOfBlock(block) === undefined ? coverOf(block) : undefined),
    );
  }
  return known.get(problem)!;
}
