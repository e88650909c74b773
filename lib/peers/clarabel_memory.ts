// Clarabel splits a semidefinite block into cliques. Its Newton system is dense on the entries of each.
import { triangleCount } from "../linalg/triangle_count.ts";
import { MOST_BYTES, whyTooLarge } from "../methods/predicted_cost.ts";
import { withCones } from "../oracles/arrows.ts";
import { layoutOf } from "../oracles/layout.ts";
import type { Problem } from "../problem/problem.ts";
import { frontsFor } from "../verify/sparse_cholesky.ts";

/** Rough counts: for a pair of entries in one clique, and for handing over an entry of a block. */
const BYTES_A_PAIR = 44, BYTES_AN_ENTRY = 300;

function bytesOf(cliques: readonly number[]): number {
  return cliques.map(triangleCount).reduce((sum, count) => sum + BYTES_A_PAIR * count * count, 0);
}

export function fitsUnsplit(sizes: readonly number[]): boolean {
  return bytesOf(sizes) <= MOST_BYTES;
}

export function exceedsMemory(problem: Problem): string | undefined {
  const { pieces, row, column } = withCones(layoutOf(problem));
  let bytes = 0;
  for (const { kind, members: { length: size }, first, count } of pieces) {
    if (kind !== "matrix") continue;
    const pattern = Array.from(
      { length: count },
      (_, at) => ({ row: row[first + at], column: column[first + at], value: 1 }),
    );
    const { starts } = frontsFor(size, pattern.filter((entry) => entry.row !== entry.column));
    const cliques = Array.from(starts.subarray(1), (end, k) => end - starts[k]);
    bytes += BYTES_AN_ENTRY * triangleCount(size) + bytesOf(cliques);
  }
  return whyTooLarge("its semidefinite blocks", { bytes });
}
