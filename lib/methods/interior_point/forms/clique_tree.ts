// The cliques of a sparse matrix's chordal extension, merged as far as the predicted cost falls.
import { type Fronts, frontsOf } from "../../../linalg/fronts.ts";
import { sortedOrder } from "../../../linalg/sorted_order.ts";
import { triangleCount } from "../../../linalg/triangle_count.ts";
import type { Layout, Piece } from "../../../oracles/layout.ts";
import { cliqueOperations } from "../cost.ts";
import { FORMS } from "../settings.ts";

export interface Clique {
  /** The rows of the block that it shares with its parent, and then its own. */
  readonly rows: Int32Array;
  readonly shared: number;
  /** An earlier clique of the list, or −1. */
  readonly parent: number;
}

/** For each front, the last front of the clique that it is merged into. */
type Merging = Int32Array;

/** The fronts of a piece's Cholesky factor, which are cliques. The piece is coupled throughout, so the last is their root. */
class Tree {
  readonly #fronts: Fronts;
  readonly #own: Int32Array;
  readonly #shared: Int32Array;
  readonly #parents: Int32Array;
  /** For each position, the front that owns one of its rows and has the other. */
  readonly #homes: Int32Array;

  constructor(readonly layout: Layout, readonly piece: Piece) {
    const { members: { length: size }, first, count } = piece;
    const [row, column] = [layout.row, layout.column].map((own) =>
      own.subarray(first, first + count)
    );
    const members = new Int32Array(2 * (count - size));
    for (let p = 0, at = 0; p < count; p++) {
      if (row[p] !== column[p]) [members[at++], members[at++]] = [row[p], column[p]];
    }
    const pairs = { size, starts: new Int32Array(count - size + 1).map((_, p) => 2 * p), members };
    const { firsts, starts, rows, frontOf, place } = this.#fronts = frontsOf(pairs);
    const own = this.#own = firsts.subarray(1).map((end, f) => end - firsts[f]);
    this.#shared = own.map((width, f) => starts[f + 1] - starts[f] - width);
    this.#parents = own.map((width, f) =>
      f + 1 < own.length ? frontOf[rows[starts[f] + width]] : -1
    );
    this.#homes = row.map((i, p) => frontOf[Math.min(place[i], place[column[p]])]);
  }

  /** A clique stays apart from its parent if it has so many rows of its own for each variable that this takes. */
  merged(rowsPerVariable: number): Merging {
    const parents = this.#parents, own = this.#own.slice(), into = parents.map((_, f) => f);
    for (let f = 0; f + 1 < own.length; f++) {
      const price = triangleCount(this.#shared[f]) + FORMS.merging.overhead;
      if (own[f] < rowsPerVariable * price) own[into[f] = parents[f]] += own[f];
    }
    for (let f = own.length; f-- > 0;) into[f] = into[into[f]];
    return into;
  }

  operations(into: Merging): number {
    const { starts, variable, variables } = this.layout, { first } = this.piece;
    const sizes = new Map(
      Array.from(new Set(into), (f) => {
        const size = this.#shared[f];
        return [f, { size, above: triangleCount(size), below: 0, variables: 0, entries: 0 }];
      }),
    );
    into.forEach((top, f) => sizes.get(top)!.size += this.#own[f]);
    for (const [f, { above }] of sizes) {
      if (above > 0) sizes.get(into[this.#parents[f]])!.below += above;
    }
    const homes = this.#homes.map((f) => into[f]), seenIn = new Int32Array(variables).fill(-1);
    for (const p of sortedOrder(homes)) {
      const own = sizes.get(homes[p])!;
      for (let q = starts[first + p]; q < starts[first + p + 1]; q++, own.entries++) {
        if (seenIn[variable[q]] !== homes[p]) own.variables++;
        seenIn[variable[q]] = homes[p];
      }
    }
    return [...sizes.values()].reduce((sum, own) => sum + cliqueOperations(own), 0);
  }

  cliques(into: Merging): Clique[] {
    const { order, starts, rows } = this.#fronts, { members } = this.piece;
    const lists = new Map<number, { index: number; places: number[] }>();
    for (let f = into.length; f-- > 0;) {
      const middle = starts[f] + this.#own[f];
      if (into[f] === f) {
        lists.set(f, { index: lists.size, places: [...rows.subarray(middle, starts[f + 1])] });
      }
      for (let p = starts[f]; p < middle; p++) lists.get(into[f])!.places.push(rows[p]);
    }
    return Array.from(lists, ([f, { places }]) => ({
      rows: Int32Array.from(places, (at) => members[order[at]]),
      shared: this.#shared[f],
      parent: lists.get(into[this.#parents[f]])?.index ?? -1,
    }));
  }
}

/**
 * Merging each pair that looks cheaper as one runs away, as a clique's cost hangs on all of its
 * neighbours. So whole trees are compared, from a single clique to many.
 */
export function cliqueTree(layout: Layout, piece: Piece): Clique[] {
  const tree = new Tree(layout, piece);
  const trials = FORMS.merging.rowsPerVariable.map((price) => {
    const into = tree.merged(price);
    return { into, operations: tree.operations(into) };
  });
  return tree.cliques(
    trials.reduce((best, own) => own.operations < best.operations ? own : best).into,
  );
}
