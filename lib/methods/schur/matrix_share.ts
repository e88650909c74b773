import type { Arena } from "../../linalg/arena.ts";
import { crossFactors } from "../../linalg/cross_factors.ts";
import { DenseMatrix } from "../../linalg/dense_matrix.ts";
import type { SparseLdl } from "../../linalg/sparse_ldl.ts";
import { type ListedEntries, SymmetricList } from "../../linalg/symmetric_list.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { Layout, Piece } from "../../oracles/layout.ts";
import type { SchurShare } from "./kkt_matrix.ts";
import { sparsestFirst } from "./sparsest_first.ts";

/** A matrix piece with the two sides of its scaling, and room for three squares. */
export interface Scaled {
  readonly piece: Piece;
  readonly size: number;
  readonly Y: DenseMatrix;
  readonly inverse: DenseMatrix;
  readonly room: Readonly<Record<"first" | "second" | "third", Vector>>;
}

/** A matrix of low rank, as leftᵀ·right. */
export interface Outer {
  readonly left: DenseMatrix;
  readonly right: DenseMatrix;
}

/** The rows of Aⱼ that have entries, and those entries, with each one's row as a place in that list. */
interface Picked {
  readonly rows: Int32Array;
  readonly places: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** Costs, in floating-point operations of a dense product, of pairing two entries and of reading one. */
const PAIRING = 30, READING = 12;
/** A low rank is sought up to this share of the rows that a matrix touches, and up to so many. */
const RANK_SHARE = 0.125, MOST_RANK = 8;

/** Fujisawa, Kojima and Nakata's three ways to pair Aⱼ: by its entries, by the rows of Y·Aⱼ·S⁻¹'s factors, or by that in full. */
type Way = "entries" | "factors" | "product";

/** The cheapest way to pair a matrix of `count` entries in `touched` rows with `paired` entries, and its cost. */
export function pairingPlan(
  size: number,
  { count, touched = Math.min(size, 2 * count) }: { count: number; touched?: number },
  paired: number,
): { way: Way; operations: number } {
  const factors = 2000 + 1000 * count + 8 * count * size;
  const plans: { way: Way; operations: number }[] = [
    { way: "entries", operations: PAIRING * count * paired },
    { way: "factors", operations: factors + PAIRING / 2 * touched * paired },
    { way: "product", operations: factors + size * size * (30 + 2 * touched) + READING * paired },
  ];
  return plans.reduce((best, plan) => plan.operations < best.operations ? plan : best);
}

/** `place` is set to each row's place in the list. */
function pickRows(
  { starts, rows, columns, values }: ListedEntries,
  j: number,
  place: Int32Array,
): Picked {
  const picked: number[] = [], most = 2 * (starts[j + 1] - starts[j]);
  const own = {
    places: new Int32Array(most),
    columns: new Int32Array(most),
    values: new Float64Array(most),
  };
  let count = 0;
  const take = (row: number, column: number, value: number): void => {
    if (picked[place[row]] !== row) place[row] = picked.push(row) - 1;
    own.places[count] = place[row];
    own.columns[count] = column;
    own.values[count++] = value;
  };
  for (let p = starts[j]; p < starts[j + 1]; p++) {
    take(rows[p], columns[p], values[p]);
    if (rows[p] !== columns[p]) take(columns[p], rows[p], values[p]);
  }
  return { ...own, rows: Int32Array.from(picked), values: own.values.subarray(0, count) };
}

/** By its rank where that is low, as for a matrix of ones or a Lyapunov term, and else by its rows. */
function formOf(arena: Arena, picked: Picked, place: Int32Array): Outer | Picked {
  const { rows, places, columns, values } = picked, n = rows.length;
  const mostRank = Math.min(Math.floor(RANK_SHARE * n), MOST_RANK);
  // Too few entries, as on a diagonal, rule a low rank out or make the search for it too dear.
  if (mostRank === 0 || values.length < 1.5 * n || n * n > 200 * values.length) return picked;
  const square = new Float64Array(n * n);
  for (let p = 0; p < values.length; p++) square[places[p] * n + place[columns[p]]] = values[p];
  const found = crossFactors(n, square, mostRank);
  const spread = (vectors: Float64Array[]): DenseMatrix => {
    const matrix = arena.matrix(vectors.length, place.length);
    vectors.forEach((vector, k) => rows.forEach((row, at) => matrix.set(k, row, vector[at])));
    return matrix;
  };
  return found ? { left: spread(found.left), right: spread(found.right) } : picked;
}

/**
 * A matrix cone's share ⟨Aᵢ, Y·Aⱼ·S⁻¹⟩ of the Schur complement. Each Aⱼ is paired with the sparser ones.
 */
export class MatrixShare implements SchurShare {
  readonly variables: Int32Array;
  readonly cliques: Int32Array[];
  operations = 0;
  /** The matrices that are dense and of low rank, by variable, if they are few. */
  readonly outers: ReadonlyMap<number, Outer>;
  readonly #terms: SymmetricList;
  readonly #forms: (Outer | Picked | undefined)[];
  readonly #ways: Way[] = [];
  readonly #row: Vector;

  constructor(arena: Arena, layout: Layout, readonly cone: Scaled) {
    const { variables, listed } = sparsestFirst(layout, cone.piece), { starts } = listed;
    this.variables = variables;
    this.cliques = [variables];
    this.#terms = new SymmetricList(arena, cone.size, listed);
    this.#row = arena.vector(variables.length);
    const place = new Int32Array(cone.size);
    this.#forms = Array.from(variables, (_, j) => {
      const count = starts[j + 1] - starts[j],
        picked = count > 2 ? pickRows(listed, j, place) : undefined;
      const { way, operations } = pairingPlan(
        cone.size,
        { count, touched: picked?.rows.length },
        starts[j + 1],
      );
      this.operations += operations;
      this.#ways.push(way);
      return way === "entries"
        ? undefined
        : formOf(arena, picked ?? pickRows(listed, j, place), place);
    });
    const dense = this.#forms.flatMap((form, j): [number, Outer][] =>
      form && "left" in form && starts[j + 1] - starts[j] > 8 * form.left.rows * cone.size
        ? [[variables[j], form]]
        : []
    );
    this.outers = new Map(dense.length <= MOST_RANK ? dense : []);
  }

  addTo(matrix: SparseLdl): void {
    const { variables, cone: { Y, inverse } } = this, terms = this.#terms, row = this.#row;
    for (let j = 0; j < variables.length; j++) {
      const form = this.#forms[j];
      if (!form) terms.pairBetween(j, Y, inverse, row);
      else if (this.#ways[j] === "factors") terms.pairFactors(j, ...this.#factors(j, form), row);
      else {
        const [left, right] = this.#factors(j, form),
          product = DenseMatrix.over(this.cone.room.third, Y.rows);
        terms.pair(j, product.clear().addProduct(left.transposed, right).symmetrize(), row);
      }
      matrix.addVector(variables[j], variables, row, j + 1);
    }
  }

  /** The U and V with Y·Aⱼ·S⁻¹ = Uᵀ·V. */
  #factors(j: number, form: Outer | Picked): [DenseMatrix, DenseMatrix] {
    const { Y, inverse, size, room } = this.cone;
    const rank = "left" in form ? form.left.rows : form.rows.length;
    const left = DenseMatrix.over(room.first, rank, size), out = DenseMatrix.over(room.third, size);
    const right = DenseMatrix.over(room.second, rank, size).clear();
    if ("left" in form) {
      left.clear().addThinProduct(form.left, Y);
      right.addThinProduct(form.right, inverse);
    } else if (rank === size) {
      this.#timesInverse(j, right, out);
      return [Y, right];
    } else {
      const { rows, places, columns, values } = form;
      rows.forEach((row, k) => left.row(k).setScaled(1, Y.row(row)));
      values.forEach((value, p) => right.row(places[p]).addScaled(value, inverse.row(columns[p])));
    }
    return [left, right];
  }

  /** out += Aⱼ·S⁻¹ */
  #timesInverse(j: number, out: DenseMatrix, work: DenseMatrix): void {
    const term = this.#terms.at(j), { inverse, size } = this.cone;
    if (8 * term.count < size * size) return term.addTimesDense(out, 1, inverse);
    term.copyTo(work);
    out.addProduct(work.mirror(), inverse);
  }
}
