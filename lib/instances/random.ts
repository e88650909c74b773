import { Matrix, QrDecomposition } from "ml-matrix";
import { uniformStream } from "../linalg/uniform_stream.ts";

/** Seeded draws, made with +, −, ×, ÷ and √ alone so that every engine gives the same bits. */
export class Random {
  readonly #next: () => number;

  constructor(seed: number) {
    this.#next = uniformStream(seed);
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.#next();
  }

  /** Nearly standard normal: the exact transforms need a logarithm. */
  normal(): number {
    let sum = -6;
    for (let i = 0; i < 12; i++) sum += this.#next();
    return sum;
  }

  matrix(rows: number, columns: number): Matrix {
    return Matrix.rand(rows, columns, { random: () => this.normal() });
  }

  symmetric(size: number): Matrix {
    return symmetricPart(this.matrix(size, size));
  }

  /** A column of length 1. */
  direction(size: number): Matrix {
    const column = this.matrix(size, 1);
    return column.div(column.norm());
  }

  /** A matrix with orthonormal columns. */
  orthonormal(rows: number, columns: number = rows): Matrix {
    return new QrDecomposition(this.matrix(rows, columns)).orthogonalMatrix;
  }

  /** An orthogonal matrix whose first column is the given unit column. */
  basisFrom(first: Matrix): Matrix {
    const draft = this.matrix(first.rows, first.rows).setColumn(0, first);
    return new QrDecomposition(draft).orthogonalMatrix.setColumn(0, first);
  }
}

export function symmetricPart(matrix: Matrix): Matrix {
  return Matrix.add(matrix, matrix.transpose()).div(2);
}
