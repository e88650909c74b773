// The share of second-order pieces that are scaled by triangular factors (l, n, m). It is the sum of
// the squares of these rows, for the affine functions (a, b, z) of each piece:
//   l²·a + 2l·m·z + ‖m‖²·b,   n²·b,   and √2·n·(l·zᵢ + mᵢ·b) for each i.
import type { SparseLdl } from "../../linalg/sparse_ldl.ts";
import type { Layout, Piece } from "../../oracles/layout.ts";
import { isLong } from "./kkt_form.ts";
import type { SchurShare } from "./kkt_matrix.ts";

/** Where a piece's rows have entries. */
interface Pattern {
  readonly piece: Piece;
  /** For the first row, for the second, and for each of the others. */
  readonly nodes: Int32Array[];
  /** Where the first row would fill the matrix, it borders it as this one of the stars. */
  readonly star?: number;
  /** Where b would fill it too, this unknown stands in for b, and the next star ties the two. */
  readonly standIn?: number;
}

/** Whether a piece that so many variables reach into keeps its first row out of the matrix. */
function isKeptSparse({ variables }: Layout, { count }: Piece, reached: number): boolean {
  return isLong(count, variables) && isLong(reached, variables);
}

/** About the most variables that such a piece couples. */
export function mostCoupled(layout: Layout, piece: Piece, reached: number): number {
  const starts = layout.starts.subarray(piece.first + 2, piece.first + piece.count + 1);
  return isKeptSparse(layout, piece, reached)
    ? starts.subarray(1).reduce((most, end, p) => Math.max(most, end - starts[p]), 0)
    : reached;
}

export class FactorShare implements SchurShare {
  readonly cliques: Int32Array[] = [];
  readonly stars: Int32Array[] = [];
  unknowns = 0;
  operations = 0;
  readonly #patterns: Pattern[];
  /** A row, with an entry for every node, and the same for its own nodes alone. */
  readonly #spread: Float64Array;
  readonly #values: Float64Array;

  /** `factors` has each piece's factor at its positions, whenever the share is added. */
  constructor(readonly layout: Layout, pieces: readonly Piece[], readonly factors: Float64Array) {
    this.#patterns = pieces.map((piece) => this.#patternOf(piece));
    this.#spread = new Float64Array(layout.variables + this.unknowns);
    this.#values = this.#spread.slice();
  }

  addTo(matrix: SparseLdl, firstStar: number): void {
    const L = this.factors;
    for (const { piece: { first, count }, nodes, star, standIn } of this.#patterns) {
      const l = L[first], n = L[first + 1];
      const enterB = (weight: number): void =>
        standIn === undefined
          ? this.#enter(first + 1, weight)
          : void (this.#spread[standIn] += weight);
      const addSquare = (own: Int32Array, weight: number): void =>
        matrix.addOuter(own, this.#take(own), 0, own.length, weight);
      const border = (k: number): void =>
        matrix.addRow(
          firstStar + k,
          this.stars[k],
          this.#take(this.stars[k]),
          0,
          this.stars[k].length,
        );
      let square = 0;
      for (let p = first + 2; p < first + count; p++) {
        this.#enter(p, l);
        enterB(L[p]);
        addSquare(nodes[p - first], 2 * n * n);
        square += L[p] * L[p];
      }
      enterB(n * n);
      addSquare(nodes[1], 1);

      this.#enter(first, l * l);
      for (let p = first + 2; p < first + count; p++) this.#enter(p, 2 * l * L[p]);
      enterB(square);
      if (star === undefined) addSquare(nodes[0], 1);
      else {
        border(star);
        matrix.add(firstStar + star, firstStar + star, -1);
      }
      if (standIn === undefined) continue;
      this.#enter(first + 1, 1);
      enterB(-1);
      border(star! + 1);
    }
  }

  #patternOf(piece: Piece): Pattern {
    const { variables, starts, variable } = this.layout, { first, count } = piece;
    const of = (from: number, to = from + 1): Int32Array =>
      variable.subarray(starts[from], starts[to]);
    const union = (...lists: Int32Array[]): Int32Array =>
      Int32Array.from(new Set(lists.flatMap((list) => [...list])));
    const isApart = isKeptSparse(this.layout, piece, union(of(first, first + count)).length);
    const standIn = isApart && isLong(of(first + 1).length, variables)
      ? variables + this.unknowns++
      : undefined;
    const b = standIn === undefined ? of(first + 1) : Int32Array.of(standIn);
    const nodes = [union(of(first), b, of(first + 2, first + count)), b];
    for (let p = first + 2; p < first + count; p++) nodes.push(union(of(p), b));
    for (const { length } of nodes.slice(Number(isApart))) {
      this.operations += length * (length + 100);
    }
    if (!isApart) {
      this.cliques.push(nodes[0]);
      return { piece, nodes };
    }
    for (const own of nodes.slice(2)) this.cliques.push(own);
    const star = this.stars.push(nodes[0]) - 1;
    if (standIn !== undefined) this.stars.push(union(of(first + 1), b));
    return { piece, nodes, star, standIn };
  }

  /** Adds a multiple of a position's coefficients to the row. */
  #enter(position: number, weight: number): void {
    const { starts, variable, value } = this.layout, spread = this.#spread;
    for (let q = starts[position]; q < starts[position + 1]; q++) {
      spread[variable[q]] += weight * value[q];
    }
  }

  /** The row's entries at its nodes. It begins the next row. */
  #take(nodes: Int32Array): Float64Array {
    const spread = this.#spread, values = this.#values;
    for (let k = 0; k < nodes.length; k++) {
      values[k] = spread[nodes[k]];
      spread[nodes[k]] = 0;
    }
    return values;
  }
}
