import { triangleCount } from "../linalg/triangle_count.ts";
import type { Block, Problem } from "./problem.ts";

/** A slack or a dual point in full: each matrix block's lower triangle, row by row, or a number for each scalar row. */
export type BlockValues = readonly Float64Array[];

/** Where an entry on or below the diagonal stands among its block's values. */
export function placeOf({ kind }: Block, row: number, column: number): number {
  return kind === "matrix" ? triangleCount(row) + column : row;
}

export function valueCount(block: Block): number {
  return placeOf(block, block.size, 0);
}

export function zeroValues({ blocks }: Problem): Float64Array[] {
  return blocks.map((block) => new Float64Array(valueCount(block)));
}
