// Block-diagonal matrices as lists of their blocks, for the families that build dense LMIs.
import { Matrix } from "ml-matrix";
import { triangleCount } from "../linalg/triangle_count.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import type { Problem } from "../problem/problem.ts";
import { evenSplit } from "./family.ts";
import { type Random, symmetricPart } from "./random.ts";

export type Blocks = Matrix[];

const MOST_ENTRIES = 20_000_000;

function innerProduct(a: Blocks, b: Blocks): number {
  return a.reduce((sum, block, k) => sum + block.dot(b[k]), 0);
}

/** Σ weights[i]·terms[i] */
export function combination(weights: number[], terms: Blocks[]): Blocks {
  return terms[0].map(({ rows }, k) => {
    const sum = new Matrix(rows, rows);
    terms.forEach((term, i) => sum.add(Matrix.mul(term[k], weights[i])));
    return sum;
  });
}

/** basis·diag(spectrum)·basisᵀ */
export function withSpectrum(basis: Matrix, spectrum: number[]): Matrix {
  return symmetricPart(basis.clone().mulRowVector(spectrum).mmul(basis.transpose()));
}

/** A random matrix of Frobenius norm 1 that is orthogonal to `normal`. */
export function randomOrthogonalTo(random: Random, normal: Blocks): Blocks {
  const draft = normal.map(({ rows }) => random.symmetric(rows));
  const along = innerProduct(draft, normal) / innerProduct(normal, normal);
  const result = combination([1, -along], [draft, normal]);
  return combination([1 / Math.sqrt(innerProduct(result, result))], [result]);
}

/** The problem Σ xᵢ·terms[i] − constant ⪯ 0. */
export function denseProblem(terms: Blocks[], constant: Blocks): Problem {
  const blocks = constant.map(({ rows }, k) => {
    const builder = new BlockBuilder("matrix", rows), matrices = [constant, ...terms];
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column <= row; column++) {
        matrices.forEach((matrix, term) =>
          builder.add(term, row, column, matrix[k].get(row, column))
        );
      }
    }
    return builder.build();
  });
  return { variables: terms.length, blocks };
}

/** The dimension of the space of symmetric matrices with these blocks. */
export function dimensionOf(size: number, blocks: number): number {
  return evenSplit(size, blocks).reduce((sum, rows) => sum + triangleCount(rows), 0);
}

export function shapeConflict(size: number, variables: number, blocks: number): string | undefined {
  if (blocks > size) return `blocks must be at most size (${size}), not ${blocks}`;
  const entries = variables * dimensionOf(size, blocks);
  if (entries <= MOST_ENTRIES) return undefined;
  return `size and variables make ${entries} entries; the limit is ${MOST_ENTRIES}`;
}
