// Hoffman's constant by a search over sets of rows, after Peña, Vera and Zuluaga (arXiv:1905.02894).
// For H ≤ 1/√λ, no independent set may have weights v, none negative on an inequality, with
// ‖Aᵀv‖² < λ‖v‖². So AAᵀ − λI must be copositive on each set, which is decided in integers.
import { bitLength, commonIntegers, dyadic } from "../problem/binary.ts";
import { OverBudget } from "../problem/echelon.ts";
import { exactEntry } from "../problem/exact_entries.ts";
import { largestProved } from "../verify/error_bounds.ts";
import type { RowGram } from "../verify/row_gram.ts";

/** The search ends within this share of λ. */
const CLOSE = 1e-9;
/** Up to this many rows it always ends. Beyond, it may take some seconds, in operations on words. */
const FEW_ROWS = 12, BUDGET = 2e9;
/** A test in floating point costs about this many operations for each entry. */
const PER_ENTRY = 150;

/** Bareiss's elimination of a symmetric matrix's upper triangle, and any further columns. Returns the pivots that are not 0. */
function eliminate(matrix: bigint[][]): bigint[] {
  const pivots: bigint[] = [];
  matrix.forEach((top, k) => {
    if (top[k] === 0n) return;
    const before = pivots.at(-1) ?? 1n;
    for (let i = k + 1; i < matrix.length; i++) {
      const row = matrix[i];
      for (let j = i; j < row.length; j++) row[j] = (top[k] * row[j] - top[i] * top[j]) / before;
    }
    pivots.push(top[k]);
  });
  return pivots;
}

export class RowSetSearch {
  /** H is at least this. */
  lower: number;
  /** Every set so far has passed with this λ. */
  #square: number;
  #budget: number;
  readonly #products: bigint[][];
  readonly #exponent: number;
  readonly #equalities: number[];
  readonly #variables: number;
  /** That of the equalities. */
  #rank = 0;

  /** The first `equalities` rows are those. `isLate` ends the search. */
  constructor(
    readonly gram: RowGram,
    equalities: number,
    lower: number,
    readonly isLate: () => boolean,
  ) {
    const { rows } = gram, trace = rows.reduce((sum, _, i) => sum + gram.at(i, i), 0);
    const places = rows.map(({ from, to }) =>
      Array.from({ length: to - from }, (_, k) => from + k)
    );
    const { integers, exponent } = commonIntegers(
      rows.flatMap(({ block }, i) => places[i].map((p) => exactEntry(block, p))),
    );
    let next = 0;
    const exact = rows.map(({ block }, i) =>
      new Map(places[i].map((p) => [block.term[p], integers[next++]]))
    );
    this.#products = exact.map((a) =>
      exact.map((b) =>
        [...a.entries()].reduce((sum, [t, value]) => sum + value * (b.get(t) ?? 0n), 0n)
      )
    );
    this.#exponent = 2 * exponent;
    this.#variables = new Set(exact.flatMap((row) => [...row.keys()])).size;
    this.#equalities = [...rows.keys()].slice(0, equalities);
    this.#budget = rows.length <= FEW_ROWS ? Infinity : BUDGET;
    this.lower = lower;
    this.#square = Math.min(2 * trace, (1 - CLOSE) / lower / lower);
  }

  /** An upper bound that all but meets `lower`, or Infinity if the sets are too many. */
  run(): number {
    try {
      this.#rank = this.#rankOf(this.#equalities);
      this.#visit([], this.gram.rows.length);
      return (1 + CLOSE) / Math.sqrt(this.#square);
    } catch (error) {
      if (error instanceof OverBudget) return Infinity;
      throw error;
    }
  }

  /** The chosen inequalities, and then with any before row `end`. Each set comes after its subsets, as the test needs. */
  #visit(chosen: number[], end: number): void {
    const equalities = this.#equalities, own = [...equalities, ...chosen];
    const rank = this.#rank + chosen.length, isFull = rank === this.#variables;
    const open = isFull ? [] : [...this.gram.rows.keys()].slice(equalities.length, end);
    const mayAllPass = open.length > 0 && rank + open.length <= this.#variables;
    if (mayAllPass && this.#isAbove([...equalities, ...open, ...chosen], this.#square)) return;
    if (!this.#isAbove(own, this.#square)) {
      if (this.#rankOf(own) < rank) return;
      if (!this.#passes(own, this.#square)) {
        this.#square = largestProved(this.#square, (at) => !at || this.#passes(own, at), CLOSE);
      }
      if (this.#square === 0) throw new OverBudget();
    }
    for (const i of open) this.#visit([i, ...chosen], i);
  }

  #spend(operations: number): void {
    if ((this.#budget -= operations) < 0 || this.isLate()) throw new OverBudget();
  }

  #isAbove(set: number[], square: number): boolean {
    this.#spend((PER_ENTRY + set.length) * set.length * set.length);
    return this.gram.isAbove(set, square);
  }

  #eliminated(matrix: bigint[][]): bigint[] {
    const { length } = matrix,
      bits = matrix.reduce((most, row, i) => Math.max(most, bitLength(row[i])), 0);
    const words = 8 + length * bits / 128;
    this.#spend(length * length * length * words * words / 2);
    return eliminate(matrix);
  }

  #rankOf(set: number[]): number {
    return this.#isAbove(set, 0)
      ? set.length
      : this.#eliminated(set.map((i) => set.map((j) => this.#products[i][j]))).length;
  }

  /**
   * Whether the set is copositive with this λ, given that its subsets are. If it is not, the inverse
   * has no positive entry (Cottle, Habetler and Lemke, 1970). A failure raises `lower`.
   */
  #passes(set: number[], square: number): boolean {
    const { integer, exponent } = dyadic(square), { length: free } = this.#equalities;
    // λ gains a last bit that no product has. Every principal minor is then odd, and so not 0.
    const unit = Math.min(this.#exponent, exponent - 32) - 1;
    const shift = (integer << BigInt(exponent - unit)) + 1n, up = BigInt(this.#exponent - unit);
    const matrix = set.map((i, k) => [
      ...set.map((j) => (this.#products[i][j] << up) - (i === j ? shift : 0n)),
      k < free ? 0n : -1n,
    ]);
    const minors = this.#eliminated(matrix), { length } = set, determinant = minors.at(-1) ?? 1n;
    // Dependent equalities have singular values of 0, which no right side with a solution reaches.
    let fails = length > free ||
      minors.filter((minor, k) => minor > 0n !== (minors[k - 1] ?? 1n) > 0n).length >
        free - this.#rank;
    // It fails if the solution is positive on the inequalities, as vᵀ(AAᵀ − λI)v is then negative.
    const scaled: bigint[] = [];
    for (let i = length - 1; i >= free && fails; i--) {
      let rest = determinant * matrix[i][length];
      for (let j = i + 1; j < length; j++) rest -= matrix[i][j] * scaled[j];
      scaled[i] = rest / minors[i];
      fails = scaled[i] * determinant > 0n;
    }
    if (fails) this.lower = Math.max(this.lower, (1 - CLOSE) / Math.sqrt(square));
    return !fails;
  }
}
