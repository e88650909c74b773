// Rows of numbers with twice the digits, and their inner products with a bound on the error.
import { triangleCount } from "../linalg/triangle_count.ts";
import type { CarefulSum } from "./careful_sum.ts";
import { UNDERFLOW } from "./thresholds.ts";

const SPLITTER = 134_217_729;

/** A lower triangle that is filled row by row. */
export class PreciseRows {
  /** For each entry: the two halves of its high part, whose products are exact, and its low part. */
  readonly #parts: Float64Array;
  /** For each row so far: the sums of the squares of its high parts, and of its low ones. */
  readonly #highs: Float64Array;
  readonly #lows: Float64Array;

  constructor(size: number) {
    this.#parts = new Float64Array(startOf(size));
    this.#highs = new Float64Array(size);
    this.#lows = new Float64Array(size);
  }

  set(i: number, j: number, high: number, low: number): void {
    const at = startOf(i) + 3 * j, split = SPLITTER * high, half = split - (split - high);
    this.#parts[at] = half;
    this.#parts[at + 1] = high - half;
    this.#parts[at + 2] = low;
    this.#highs[i] += high * high;
    this.#lows[i] += low * low;
  }

  /**
   * Takes the product of two rows' first `count` entries off `sum`, and returns a bound on what that
   * misses. It is Dot2 again, but with that bound from the rows' lengths, which is many times faster.
   */
  subtractProduct(sum: CarefulSum, i: number, j: number, count: number): number {
    const parts = this.#parts;
    let total = 0, rest = 0;
    for (let a = startOf(i), b = startOf(j), end = a + 3 * count; a < end; a += 3, b += 3) {
      const a1 = parts[a], a2 = parts[a + 1], b1 = parts[b], b2 = parts[b + 1];
      const aHigh = a1 + a2, bHigh = b1 + b2, bLow = parts[b + 2], product = aHigh * bHigh;
      const next = total + product, added = next - total;
      rest += a2 * b2 - (product - a1 * b1 - a2 * b1 - a1 * b2) +
        (total - (next - added) + (product - added)) +
        (aHigh * bLow + parts[a + 2] * (bHigh + bLow));
      total = next;
    }
    sum.addPrecise(total, rest, -1, 0);
    // By Cauchy and Schwarz, the terms of `rest` come to less than this, and each is rounded at most count + 5 times.
    const [aHigh, bHigh] = [Math.sqrt(this.#highs[i]), Math.sqrt(this.#highs[j])];
    const [aLow, bLow] = [
      Math.sqrt(this.#lows[i] + UNDERFLOW),
      Math.sqrt(this.#lows[j] + UNDERFLOW),
    ];
    const terms = (count + 1) * Number.EPSILON * aHigh * bHigh + aHigh * bLow +
      aLow * (bHigh + bLow);
    return count && (count + 5) * Number.EPSILON * terms + count * UNDERFLOW;
  }
}

function startOf(row: number): number {
  return 3 * triangleCount(row);
}
