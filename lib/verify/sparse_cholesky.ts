// Definiteness of a large sparse matrix. The order and the fill come from code that the solvers use
// too, so neither is trusted: an entry that has no place in them ends the proof.
import { type Fronts, frontsOf, sizeOf } from "../linalg/fronts.ts";
import {
  aim,
  backwardError,
  factors,
  factorsWithinError,
  subtractProducts,
  TILE,
} from "./cholesky.ts";

export interface Pair {
  readonly row: number;
  readonly column: number;
}

/** An entry on or below the diagonal. */
export interface Entry extends Pair {
  readonly value: number;
}

/** A factor with more entries is not formed. */
const MOST_ENTRIES = 4e8;

/** Whether a matrix of this many rows and entries is better kept sparse. */
export function isLargeAndSparse(size: number, entries: number): boolean {
  return size > 200 && entries < size * size / 40;
}

/** Whether each node has a place of its own, and each front's rows begin with its own columns and ascend. */
export function isSound(
  size: number,
  { order, place, firsts, starts, rows, frontOf }: Fronts,
): boolean {
  if (place.length !== size || !place.every((at, node) => order[at] === node)) return false;
  if (order.length !== size || firsts[0] !== 0 || firsts.at(-1) !== size) return false;
  return firsts.subarray(1).every((end, f) =>
    end > firsts[f] && starts[f + 1] - starts[f] >= end - firsts[f] &&
    rows.subarray(starts[f], starts[f + 1]).every((row, r, own) =>
      firsts[f] + r < end
        ? row === firsts[f] + r && frontOf[row] === f
        : row > own[r - 1] && row < size
    )
  );
}

/** Where a row stands in a front that does not begin after it. NaN if it is not there. */
export function placeInFront({ firsts, starts, rows }: Fronts, f: number, row: number): number {
  let low = starts[f], high = starts[f + 1] - 1;
  if (row < firsts[f + 1]) low = high = low + row - firsts[f];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle] < row) low = middle + 1;
    else high = middle;
  }
  if (rows[low] !== row) return NaN;
  return low - starts[f];
}

/** The panels of a factor, each row by row. */
class Panels {
  readonly #values: Float64Array;
  readonly #offsets: Float64Array;
  readonly #targets: Float64Array;
  readonly #tile = {
    left: new Int32Array(TILE),
    right: new Int32Array(TILE),
    sums: new Float64Array(TILE * TILE),
  };

  constructor(readonly fronts: Fronts) {
    const { firsts, starts, order } = fronts,
      offsets = this.#offsets = new Float64Array(firsts.length);
    for (let f = 0; f + 1 < firsts.length; f++) {
      offsets[f + 1] = offsets[f] + (firsts[f + 1] - firsts[f]) * (starts[f + 1] - starts[f]);
    }
    this.#values = new Float64Array(offsets.at(-1)!);
    this.#targets = new Float64Array(order.length);
  }

  /** False if the factor has no place for the entry. */
  set(i: number, j: number, value: number): boolean {
    const at = this.#originOf(this.fronts.frontOf[j], i) + j;
    if (at >= 0) this.#values[at] = value;
    return at >= 0;
  }

  /** Factors one front and takes its products off the later ones. */
  eliminate(f: number): boolean {
    const { firsts, starts, frontOf } = this.fronts, width = firsts[f + 1] - firsts[f];
    const panel = this.#values.subarray(this.#offsets[f], this.#offsets[f + 1]);
    const rows = this.fronts.rows.subarray(starts[f], starts[f + 1]);
    if (!factors(width, panel)) return false;
    for (let from = width, to = width; from < rows.length; from = to) {
      const target = frontOf[rows[from]];
      while (to < rows.length && rows[to] < firsts[target + 1]) to++;
      for (let r = from; r < rows.length; r++) {
        if (Number.isNaN(this.#targets[r] = this.#originOf(target, rows[r]))) return false;
      }
      this.#update(panel, rows, from, to);
    }
    return true;
  }

  /** The row sums of |L|·|L|ᵀ, once every front is eliminated. */
  rowSums(): Float64Array {
    const { firsts, starts, rows, order } = this.fronts, sums = new Float64Array(order.length);
    for (let f = 0; f + 1 < firsts.length; f++) {
      const width = firsts[f + 1] - firsts[f], height = starts[f + 1] - starts[f];
      const panel = this.#values.subarray(this.#offsets[f], this.#offsets[f + 1]);
      for (let c = 0; c < width; c++) {
        let column = 0;
        for (let r = c; r < height; r++) column += Math.abs(panel[r * width + c]);
        for (let r = c; r < height; r++) {
          sums[rows[starts[f] + r]] += Math.abs(panel[r * width + c]) * column;
        }
      }
    }
    return sums;
  }

  #update(panel: Float64Array, rows: Int32Array, from: number, to: number): void {
    const values = this.#values, targets = this.#targets, { left, right, sums } = this.#tile;
    const height = rows.length, width = panel.length / height;
    for (let r = from; width === 1 && r < height; r++) {
      const origin = targets[r], own = panel[r];
      for (let c = from; c < to && c <= r; c++) values[origin + rows[c]] -= own * panel[c];
    }
    for (let top = from; width > 1 && top < height; top += TILE) {
      aim(left, top, height, width);
      for (let first = from; first < to && first <= top; first += TILE) {
        aim(right, first, to, width);
        for (let k = 0; k < sums.length; k++) sums[k] = 0;
        subtractProducts(panel, left, right, width, sums);
        for (let r = top; r < top + TILE && r < height; r++) {
          for (let c = first; c < first + TILE && c < to && c <= r; c++) {
            values[targets[r] + rows[c]] += sums[TILE * (r - top) + c - first];
          }
        }
      }
    }
  }

  /** What to add a column's number to, for its entry in this row of a front. NaN if it has no such row. */
  #originOf(f: number, row: number): number {
    const { firsts } = this.fronts;
    return this.#offsets[f] + placeInFront(this.fronts, f, row) * (firsts[f + 1] - firsts[f]) -
      firsts[f];
  }
}

/** At least the number of entries in each row of the factor. */
function rowLengths({ firsts, starts, rows, order }: Fronts): Int32Array {
  const lengths = new Int32Array(order.length);
  for (let f = 0; f + 1 < firsts.length; f++) {
    for (let p = starts[f]; p < starts[f + 1]; p++) lengths[rows[p]] += firsts[f + 1] - firsts[f];
  }
  return lengths;
}

/** The fill of a matrix with these entries off its diagonal. */
export function frontsFor(size: number, entries: readonly Pair[]): Fronts {
  const members = new Int32Array(2 * entries.length);
  entries.forEach(({ row, column }, p) => {
    members[2 * p] = row;
    members[2 * p + 1] = column;
  });
  return frontsOf({
    size,
    starts: new Int32Array(entries.length + 1).map((_, p) => 2 * p),
    members,
  });
}

/** True only if every eigenvalue is certainly above `bound`, for a unit diagonal and these entries off it. */
export function provedSparseAbove(
  size: number,
  entries: readonly Entry[],
  bound: number,
  fronts: Fronts = frontsFor(size, entries),
): boolean {
  if (!isSound(size, fronts) || sizeOf(fronts).entries > MOST_ENTRIES) return false;
  const { place } = fronts, lengths = rowLengths(fronts);
  const factorWith = (allowance: number): Panels | false => {
    const panels = new Panels(fronts);
    for (let i = 0; i < size; i++) panels.set(i, i, 1 - bound - allowance);
    const placed = entries.every(({ row, column, value }) =>
      panels.set(Math.max(place[row], place[column]), Math.min(place[row], place[column]), value)
    );
    return placed && fronts.firsts.subarray(1).every((_, f) => panels.eliminate(f)) && panels;
  };
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
  if (factorWith(backwardError(size, longest))) return true;
  // An entry is off by at most its share of |L|·|L|ᵀ for each rounding: one more than its row is long
  // (Higham, Theorem 10.3), and five for the scaling and the shift. That does not grow with the size.
  return factorsWithinError(
    factorWith,
    (panels) =>
      panels.rowSums().reduce((most, sum, i) => Math.max(most, (lengths[i] + 6) * sum), 0),
  );
}
