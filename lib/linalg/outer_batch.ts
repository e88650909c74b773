import { DenseMatrix } from "./dense_matrix.ts";
import type { Vector } from "./vector.ts";

const BATCH = 64;

/** Long outer products, which are added to a matrix's lower triangle many at a time. */
export class OuterBatch {
  #rows?: Vector;
  #count = 0;
  /** Whether any of the vectors has an entry at each place. */
  readonly #used: Uint8Array;
  #usedCount = 0;
  #room?: Vector;

  constructor(readonly target: DenseMatrix) {
    this.#used = new Uint8Array(target.rows);
  }

  /** How many places the vectors would use, with one more of `count` entries. A negative place is none. */
  usedWith(count: number, placeOf: (entry: number) => number): number {
    const isFull = this.#count === BATCH;
    let used = isFull ? 0 : this.#usedCount;
    for (let k = 0; k < count; k++) {
      if (placeOf(k) >= 0 && (isFull || !this.#used[placeOf(k)])) used++;
    }
    return used;
  }

  /** Begins the next vector, at zero. */
  next(): void {
    const { arena, rows: size } = this.target;
    if (this.#count === BATCH) this.flush();
    (this.#rows ??= arena.vector(BATCH * size)).part(size * this.#count++, size).clear();
  }

  set(place: number, value: number): void {
    this.#rows!.set(this.target.rows * (this.#count - 1) + place, value);
    this.#usedCount += 1 - this.#used[place];
    this.#used[place] = 1;
  }

  flush(): void {
    if (this.#count === 0) return;
    const { target } = this, batch = DenseMatrix.over(this.#rows!, this.#count, target.rows);
    const places: number[] = [];
    this.#used.forEach((isUsed, place) => isUsed && places.push(place));
    if (2 * places.length > target.rows) target.addLowerProduct(batch.transposed, batch);
    else this.#addPacked(batch, places);
    this.#used.fill(0);
    this.#count = this.#usedCount = 0;
  }

  /** Where most places are empty, the product is taken over the others alone. */
  #addPacked(batch: DenseMatrix, places: readonly number[]): void {
    const { target } = this, n = places.length, most = target.rows >> 1;
    const packed = DenseMatrix.over(this.#rows!, batch.rows, n);
    for (let k = 0; k < batch.rows; k++) {
      for (let j = 0; j < n; j++) packed.set(k, j, batch.get(k, places[j]));
    }
    const product = DenseMatrix.over(this.#room ??= target.arena.vector(most * most), n);
    const eachRow = (visit: (own: Float64Array, whole: Float64Array, i: number) => void): void =>
      places.forEach((place, i) => visit(product.row(i).view, target.row(place).view, i));
    // The sums start from the target's entries, so that they round as they would in place.
    eachRow((own, whole, i) => {
      for (let j = 0; j <= i; j++) own[j] = whole[places[j]];
    });
    product.addLowerProduct(packed.transposed, packed);
    eachRow((own, whole, i) => {
      for (let j = 0; j <= i; j++) whole[places[j]] = own[j];
    });
  }
}
