import { Matrix } from "ml-matrix";
import { withSpectrum } from "../lib/instances/block_matrices.ts";
import type { Random } from "../lib/instances/random.ts";
import type { Arena } from "../lib/linalg/arena.ts";
import type { DenseMatrix } from "../lib/linalg/dense_matrix.ts";
import { SparseSymmetric } from "../lib/linalg/sparse_symmetric.ts";

type Maker = (random: Random, size: number) => Matrix;

function symmetric(size: number, entry: (row: number, column: number) => number): Matrix {
  const matrix = new Matrix(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) matrix.set(i, j, entry(i, j)).set(j, i, matrix.get(i, j));
  }
  return matrix;
}

const bySpectrum = (value: (random: Random, i: number) => number): Maker => (random, size) =>
  withSpectrum(random.orthonormal(size), Array.from({ length: size }, (_, i) => value(random, i)));

/** Kinds of matrix on which eigensolvers are known to slip. */
export const HARD_MATRICES: Record<string, Maker> = {
  random: (random, size) => random.symmetric(size),
  repeated: bySpectrum((_, i) => i % 3 - 1),
  clustered: bySpectrum((random, i) => i % 2 + 1e-14 * random.normal()),
  "nearly semidefinite": bySpectrum((random, i) =>
    i % 2 ? -random.between(0, 1) : 1e-9 * random.normal()
  ),
  "rank-one": bySpectrum((_, i) => Number(i === 0)),
  "all-ones": (_, size) => Matrix.ones(size, size),
  zero: (_, size) => new Matrix(size, size),
  "graded downwards": (random, size) => symmetric(size, (i, j) => random.normal() / 100 ** (i + j)),
  "graded upwards": (random, size) =>
    symmetric(size, (i, j) => random.normal() * 30 ** (i + j - 2 * size + 2)),
  "glued Wilkinson": (_, size) =>
    symmetric(size, (i, j) => i === j ? Math.abs(i % 21 - 10) : i - j > 1 ? 0 : i % 21 ? 1 : 1e-9),
  "zero-diagonal": (_, size) => symmetric(size, (i, j) => Number(i - j === 1)),
};

/** A matrix's diagonal and the non-zeros below it, in an arena. */
export function placed(arena: Arena, matrix: Matrix): SparseSymmetric {
  const entries = matrix.to2DArray().flatMap((row, i) =>
    row.flatMap((value, j) => j === i || (j < i && value !== 0) ? [[i, j, value]] : [])
  );
  const [rows, columns, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return SparseSymmetric.of(matrix.rows, rows, columns, arena.vectorOf(values));
}

export function writeMatrix(arena: Arena, matrix: Matrix): DenseMatrix {
  const dense = arena.paddedMatrix(matrix.rows, matrix.columns);
  matrix.to2DArray().forEach((row, i) => dense.row(i).write(row));
  return dense;
}

export function readMatrix(dense: DenseMatrix): Matrix {
  return new Matrix(Array.from({ length: dense.rows }, (_, i) => dense.row(i).read()));
}
