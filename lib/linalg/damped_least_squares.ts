import type { Arena } from "./arena.ts";
import { PreciseQr } from "./precise_qr.ts";
import { PreciseVector } from "./precise_vector.ts";

/** Minimises ‖J·x − b‖² + ‖damping·x‖² in double-double, by QR of J or of Jᵀ, whichever has fewer columns. */
export class DampedLeastSquares {
  readonly #qr: PreciseQr;
  readonly #isWide: boolean;
  readonly #long: PreciseVector;
  readonly #short: PreciseVector;

  constructor(arena: Arena, readonly rows: number, readonly columns: number) {
    const fewer = Math.min(rows, columns);
    this.#isWide = rows < columns;
    this.#qr = new PreciseQr(arena, rows + columns, fewer);
    this.#long = PreciseVector.zeros(arena, rows + columns);
    this.#short = PreciseVector.zeros(arena, fewer);
  }

  /** About the multiplications of a solve. */
  static cost(rows: number, columns: number): number {
    const fewer = Math.min(rows, columns);
    return (rows + columns) * fewer * fewer;
  }

  /** Sets J to zero. */
  begin(damping: number): void {
    const below = Math.max(this.rows, this.columns);
    this.#qr.columns.forEach((column, j) => column.clear().set(below + j, damping));
  }

  /** Adds to an entry of J, in doubles. */
  add(row: number, column: number, value: number): void {
    const own = this.#qr.columns[this.#isWide ? row : column], at = this.#isWide ? column : row;
    own.set(at, own.high(at) + value);
  }

  /** It uses J up. The answer holds until the next call. */
  solve(side: Float64Array): PreciseVector {
    const qr = this.#qr, long = this.#long.clear(), short = this.#short;
    qr.factor(0);
    if (this.#isWide) {
      qr.solveTransposed(short.write(side));
      qr.columns.forEach((column, j) => long.addScaled(short.get(j), column));
      return long.part(0, this.columns);
    }
    long.write(side);
    qr.columns.forEach((column, j) => short.set(j, ...column.dot(long)));
    return qr.solve(short);
  }
}
