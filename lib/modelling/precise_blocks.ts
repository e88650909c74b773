import { type Block, type BlockKind, CONSTANT } from "../problem/problem.ts";
import type { Affine } from "./affine.ts";

/** In plain doubles, and to twice the precision where working it out rounded something. */
export interface Blocks {
  readonly plain: Block;
  readonly precise: Block;
}

/** What rounding takes off a + b. */
function lostIn(a: number, b: number): number {
  const sum = a + b, taken = sum - a;
  return (a - (sum - taken)) + (b - taken) || 0;
}

/** For each term: where it stands in the entry at hand, and in its mirror image, counted from 1. All are 0 between entries. */
let places = new Int32Array(128);

/** Collects a block's entries in their order, which spares it the sorting and the growing arrays of a BlockBuilder. */
export class PreciseBlocks {
  readonly #indices: [term: Int32Array, row: Int32Array, column: Int32Array];
  readonly #values: [plain: Float64Array, high: Float64Array, low: Float64Array];
  #count = 0;
  #isRounded = false;

  /** `room` is at least the number of terms in all entries. */
  constructor(readonly kind: BlockKind, readonly size: number, room: number) {
    this.#indices = [new Int32Array(room), new Int32Array(room), new Int32Array(room)];
    this.#values = [new Float64Array(room), new Float64Array(room), new Float64Array(room)];
  }

  /** Adds the mean of an entry and its mirror image. `meanOf` gives that of a term in doubles. */
  add(
    row: number,
    column: number,
    sides: readonly [Affine, Affine],
    meanOf: (term: number, a: number, b: number) => number,
  ): void {
    const [terms, rows, columns] = this.#indices,
      [plains, highs, lows] = this.#values,
      [entry, mirror] = sides,
      first = this.#count;
    let end = first;
    for (let side = 0; side < 2; side++) {
      for (let p = 0, own = sides[side]; p < own.length; p += 3) {
        const at = 2 * own[p];
        if (at >= places.length) {
          const before = places;
          (places = new Int32Array(2 * at)).set(before);
        }
        if (places[at] === 0) terms[end++] = own[p];
        places[at + side] = p + 1;
      }
    }
    if (end > first + 1) terms.subarray(first, end).sort();
    try {
      for (let k = first; k < end; k++) {
        const term = terms[k],
          p = places[2 * term],
          q = places[2 * term + 1],
          sign = term === CONSTANT ? -1 : 1;
        const a = p && entry[p], b = q && mirror[q], value = a / 2 + b / 2;
        const lost = lostIn(a / 2, b / 2) + (p && entry[p + 1]) / 2 + (q && mirror[q + 1]) / 2;
        plains[k] = sign * meanOf(term, a, b);
        highs[k] = sign * (value + lost);
        lows[k] = sign * lostIn(value, lost);
        this.#isRounded ||= highs[k] !== plains[k] || lows[k] !== 0;
      }
    } finally {
      for (let k = first; k < end; k++) places[2 * terms[k]] = places[2 * terms[k] + 1] = 0;
    }
    rows.fill(row, first, end);
    columns.fill(column, first, end);
    this.#count = end;
  }

  build(): Blocks {
    const [plains, highs, lows] = this.#values, plain = this.#blockOf(plains);
    return { plain, precise: this.#isRounded ? this.#blockOf(highs, lows) : plain };
  }

  #blockOf(values: Float64Array, lows?: Float64Array): Block {
    const count = this.#count, hasZeros = values.subarray(0, count).includes(0);
    const kept = <Numbers extends Int32Array | Float64Array>(all: Numbers): Numbers => {
      const copy = all.slice(0, count) as Numbers;
      let end = 0;
      for (let k = 0; hasZeros && k < count; k++) if (values[k] !== 0) copy[end++] = all[k];
      return hasZeros ? copy.slice(0, end) as Numbers : copy;
    };
    const [term, row, column] = this.#indices.map(kept);
    return {
      kind: this.kind,
      size: this.size,
      term,
      row,
      column,
      value: kept(values),
      ...lows && { low: kept(lows) },
    };
  }
}
