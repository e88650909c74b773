// An arrow [a zᵀ; z D] has a diagonal D, so its Schur complement a − Σ z²/d decides in linear time.
import type { Block } from "../problem/problem.ts";
import { CarefulSum } from "./careful_sum.ts";
import type { Enclosed } from "./enclosure.ts";
import type { Entry } from "./sparse_cholesky.ts";

const { EPSILON } = Number;

/** A smaller matrix is judged sooner in full. */
export const FEWEST_ARROW_ROWS = 30;

type Index = (entry: number) => number;

function headAmong(size: number, count: number, rowAt: Index, columnAt: Index): number | undefined {
  if (size < FEWEST_ARROW_ROWS) return undefined;
  const firstBeside = (head: number): number => {
    for (let p = 0; p < count; p++) {
      const row = rowAt(p), column = columnAt(p);
      if (!(row === column || row === head || column === head)) return p;
    }
    return -1;
  };
  const first = firstBeside(-1);
  return first < 0 ? 0 : [columnAt(first), rowAt(first)].find((head) => firstBeside(head) < 0);
}

/** The row that holds all entries off the diagonal, if the matrix is a long arrow. */
export function headOf(size: number, entries: readonly Entry[]): number | undefined {
  return headAmong(size, entries.length, (p) => entries[p].row, (p) => entries[p].column);
}

/** The same for a block, by its pattern. */
export function headOfBlock({ kind, size, row, column }: Block): number | undefined {
  if (kind !== "matrix") return undefined;
  return headAmong(size, row.length, (p) => row[p], (p) => column[p]);
}

/** z²/d as high + low, and the most by which it can exceed that. */
function quotient(z: Enclosed, d: Enclosed): { high: number; low: number; excess: number } {
  const zLow = z.low ?? 0, dLow = d.low ?? 0, rest = new CarefulSum();
  rest.addPrecise(z.value, zLow, z.value, zLow);
  const high = rest.value / d.value;
  rest.addPrecise(-high, 0, d.value, dLow);
  const low = rest.value / d.value;
  rest.addPrecise(-low, 0, d.value, dLow);
  const unknown = z.error * (2 * (Math.abs(z.value) + Math.abs(zLow)) + z.error) +
    d.error * (high + Math.abs(low));
  const excess = (Math.abs(rest.value) + rest.error + unknown) / leastOf(d);
  return { high, low, excess };
}

function leastOf({ value, low = 0, error }: Enclosed): number {
  return value - 1.01 * (Math.abs(low) + error);
}

/**
 * True only if an arrow is certainly positive definite. Its diagonal must be whole and near 1, and
 * each `error` is that of value + low.
 */
export function provedPositiveArrow(head: number, entries: readonly Enclosed[]): boolean {
  const diagonal: Enclosed[] = [];
  for (const entry of entries) if (entry.row === entry.column) diagonal[entry.row] = entry;
  if (!diagonal.every((entry) => leastOf(entry) > 0)) return false;
  let { value, low = 0, error } = diagonal[head];
  for (const z of entries) {
    if (z.row === z.column) continue;
    // The bound of one long sum would grow with the square of its length.
    const term = quotient(z, diagonal[z.row + z.column - head]), sum = new CarefulSum();
    sum.addPrecise(value, low, 1, 0);
    sum.addPrecise(term.high, term.low, -1, 0);
    ({ value, low } = sum);
    error += term.excess + sum.fineError;
  }
  // The last term covers whatever has underflowed.
  return value > 1.01 * (Math.abs(low) + error) + EPSILON * EPSILON;
}

/**
 * An arrow's top eigenvalue by bisection, and a bound on its error. `norm` bounds its spectral norm.
 * Each test is exact for a z that is off by a few roundings an entry, however long it is.
 */
export function topOfArrow(
  size: number,
  head: number,
  entries: readonly Entry[],
  norm: number,
): { value: number; error: number } {
  const diagonal = new Float64Array(size), z = new Float64Array(size);
  for (const { row, column, value } of entries) {
    if (row === column) diagonal[row] = value / norm;
    else z[row + column - head] = value / norm;
  }
  let below = diagonal.reduce((most, d) => Math.max(most, d)), above = 2;
  for (let halvings = 0; halvings < 90; halvings++) {
    const middle = (below + above) / 2, sum = new CarefulSum();
    if (middle === below || middle === above) break;
    for (let i = 0; i < size; i++) sum.add(z[i], z[i] / (middle - diagonal[i]));
    if (sum.value < middle - diagonal[head]) above = middle;
    else below = middle;
  }
  const largest = diagonal.reduce((most, d) => Math.max(most, Math.abs(d)), 0),
    length = Math.sqrt(z.reduce((sum, entry) => sum + entry * entry, 0));
  return { value: norm * below, error: 8 * EPSILON * (largest + length) * norm };
}
