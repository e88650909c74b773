import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { triangleCount } from "../linalg/triangle_count.ts";
import type { Multipliers } from "./multipliers.ts";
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

/** The rows of a V for which VVᵀ is the positive part of a symmetric matrix. */
export function factorOf(matrix: Matrix): Float64Array[] {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, {
    assumeSymmetric: true,
  });
  const roots = realEigenvalues.map((value) => Math.sqrt(Math.max(value, 0)));
  return eigenvectorMatrix.mulRowVector(roots).to2DArray().map((row) => Float64Array.from(row));
}

/** The nearest dual point that lies in the cone. */
export function multipliersOf({ blocks }: Problem, Y: BlockValues): Multipliers {
  return blocks.map((block, k) => {
    if (block.kind !== "matrix") {
      const least = block.kind === "equalities" ? -Infinity : 0;
      return Array.from(Y[k], (y) => Float64Array.of(Math.max(y, least)));
    }
    const matrix = new Matrix(block.size, block.size);
    return factorOf(
      matrix.apply((i, j) =>
        matrix.set(i, j, Y[k][placeOf(block, Math.max(i, j), Math.min(i, j))])
      ),
    );
  });
}
