import type { Address, Arena } from "./arena.ts";
import { triangleCount } from "./triangle_count.ts";

/** A symmetric matrix in an arena: its lower triangle's entries by row, the whole diagonal too. */
export interface SparseSymmetric {
  readonly size: number;
  readonly count: number;
  readonly rows: Address;
  readonly columns: Address;
  readonly values: Address;
}

/** A matrix that stores every entry of its lower triangle. */
export function fullTriangle(
  arena: Arena,
  size: number,
  entry: (row: number, column: number) => number,
): SparseSymmetric {
  const count = triangleCount(size);
  const rows = arena.indices(count), columns = arena.indices(count), values = arena.doubles(count);
  const { f64, u32 } = arena;
  for (let row = 0, p = 0; row < size; row++) {
    for (let column = 0; column <= row; column++, p++) {
      u32[(rows >>> 2) + p] = row;
      u32[(columns >>> 2) + p] = column;
      f64[(values >>> 3) + p] = entry(row, column);
    }
  }
  return { size, count, rows, columns, values };
}
