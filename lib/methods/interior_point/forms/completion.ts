// A semidefinite matrix from its blocks on a tree of cliques, which exists whenever those agree where
// they overlap (Grone and others, 1984). Each clique's factor is turned until its shared rows lie on
// those that are placed already, and its own rows then take their places.
import { addScaled, dot, norm } from "../../../linalg/arrays.ts";
import type { Clique } from "./clique_tree.ts";

/** Up to this many rows the completion has full rank, which an exact proof of a bound needs. Beyond, it has that of a clique. */
const MOST_IN_FULL = 512;

function widened(row: Float64Array, width: number): Float64Array {
  const wide = new Float64Array(width);
  wide.set(row);
  return wide;
}

/** An orthogonal map, which brings the entries of `row` from `first` on into that one, as a positive number. */
class Reflection {
  readonly #normal: Float64Array;
  readonly #sign: number;

  constructor(row: Float64Array, readonly first: number) {
    const normal = this.#normal = row.slice(first), length = norm(normal);
    this.#sign = normal[0] < 0 ? 1 : -1;
    normal[0] -= this.#sign * length;
    const size = norm(normal) || 1;
    for (let k = 0; k < normal.length; k++) normal[k] /= size;
  }

  apply(row: Float64Array): void {
    this.#mirror(row);
    row[this.first] *= this.#sign;
  }

  undo(row: Float64Array): void {
    row[this.first] *= this.#sign;
    this.#mirror(row);
  }

  #mirror(row: Float64Array): void {
    const part = row.subarray(this.first);
    addScaled(part, -2 * dot(this.#normal, part), this.#normal);
  }
}

/**
 * Makes both lists' shared rows triangular, and returns what was done to `placed`. The row with the
 * most left of it goes first, so that rounding error never decides a direction that matters.
 */
function align(placed: Float64Array[], factor: Float64Array[]): Reflection[] {
  const lengths = placed.map(norm), turns: Reflection[] = [];
  for (let t = 0; t < placed.length; t++) {
    const left = placed.map((row, i) => i < t ? -1 : norm(row.subarray(t)) / (lengths[i] || 1));
    const pivot = left.reduce((best, share, i) => share > left[best] ? i : best, t);
    for (const list of [placed, factor, lengths]) [list[t], list[pivot]] = [list[pivot], list[t]];
    const [turn] = [placed, factor].map((rows) => {
      const own = new Reflection(rows[t], t);
      for (let i = t; i < rows.length; i++) own.apply(rows[i]);
      return own;
    });
    turns.push(turn);
  }
  return turns;
}

/** Writes the rows of the whole matrix's factor, from those of each clique's. */
export function complete(
  cliques: readonly Clique[],
  factors: readonly (readonly Float64Array[])[],
  whole: Float64Array[],
): void {
  const size = cliques.reduce((sum, { rows, shared }) => sum + rows.length - shared, 0);
  const width = size <= MOST_IN_FULL
    ? size
    : cliques.reduce((most, { rows }) => Math.max(most, rows.length), 0);
  let done = 0;
  cliques.forEach(({ rows, shared }, k) => {
    const factor = factors[k].map((row) => widened(row, rows.length)), own = rows.length - shared;
    const placed = Array.from(rows.subarray(0, shared), (i) => whole[i].slice());
    const turns = align(placed, factor).reverse();
    for (let i = shared; i < rows.length; i++) {
      const row = whole[rows[i]] = widened(factor[i].subarray(0, shared), width);
      // What no shared row reaches goes into columns that are still free, while there are any.
      row.set(factor[i].subarray(shared), Math.min(done, width - own));
      for (const turn of turns) turn.undo(row);
    }
    done += own;
  });
}
