// One entry of an expression. Its coefficients are kept to twice the precision, since rounded ones
// can give an unstable system's Lyapunov inequality a solution.
import { CONSTANT } from "../problem/problem.ts";

/**
 * Three numbers for each term: which it is, its coefficient as doubles work it out, and what they lost
 * on the way. Term 0 is the constant, and term i the variable xᵢ.
 */
export type Affine = readonly number[];

export const ZERO: Affine = [];

export function constant(value: number): Affine {
  return value === 0 ? ZERO : [CONSTANT, value, 0];
}

export function variable(term: number): Affine {
  return [term, 1, 0];
}

export function forTerms(
  entry: Affine,
  visit: (term: number, value: number, lost: number) => void,
): void {
  for (let p = 0; p < entry.length; p += 3) visit(entry[p], entry[p + 1], entry[p + 2]);
}

/** Dekker's factor, which splits a double into halves whose products are exact. */
const SPLIT = 134217729;

/** Adds up multiples of entries, each in the time of its own terms. */
export class AffineSum {
  #sum = new Float64Array(192);
  #length = 0;
  /** For each term: where it stands in the sum, if it is there. */
  #places = new Int32Array(64);

  add(entry: Affine, weight: number, lostOfWeight = 0): this {
    if (weight === 0 && lostOfWeight === 0) return this;
    this.#makeRoom(entry.length);
    const sum = this.#sum,
      head = SPLIT * weight - (SPLIT * weight - weight),
      tail = weight - head;
    for (let p = 0; p < entry.length; p += 3) {
      const at = this.#placeOf(entry[p]),
        value = entry[p + 1],
        lost = entry[p + 2],
        before = sum[at + 1];
      const ownHead = SPLIT * value - (SPLIT * value - value), ownTail = value - ownHead;
      const part = weight * value, after = before + part, taken = after - before;
      const rounding = (head * ownHead - part + head * ownTail + tail * ownHead + tail * ownTail) +
        ((before - (after - taken)) + (part - taken));
      sum[at + 1] = after;
      sum[at + 2] += (rounding || 0) + weight * lost + lostOfWeight * (value + lost);
    }
    return this;
  }

  /** Adds sign·a·b, of which one is constant. */
  addProduct(a: Affine, b: Affine, sign: number, isFirstConstant: boolean): this {
    const weight = isFirstConstant ? a : b;
    return weight.length === 0
      ? this
      : this.add(isFirstConstant ? b : a, sign * weight[1], sign * weight[2]);
  }

  /** The sum so far. The next one starts from nothing. */
  take(): Affine {
    const length = this.#length, sum = length === 0 ? ZERO as number[] : new Array<number>(length);
    for (let p = 0; p < length; p++) sum[p] = this.#sum[p];
    this.#length = 0;
    return sum;
  }

  #makeRoom(more: number): void {
    const before = this.#sum;
    if (this.#length + more > before.length) {
      (this.#sum = new Float64Array(2 * (this.#length + more))).set(before);
    }
  }

  #placeOf(term: number): number {
    if (term >= this.#places.length) {
      const longer = new Int32Array(2 * term);
      longer.set(this.#places);
      this.#places = longer;
    }
    const sum = this.#sum, known = this.#places[term], end = this.#length;
    if (known < end && sum[known] === term) return known;
    sum[end] = term;
    sum[end + 1] = sum[end + 2] = 0;
    this.#length += 3;
    return this.#places[term] = end;
  }
}

/** Nothing is left in it between one entry and the next, so one serves for all. */
export const SUM: AffineSum = new AffineSum();
