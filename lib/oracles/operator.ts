import type { Arena } from "../linalg/arena.ts";
import { SparseRows } from "../linalg/sparse_rows.ts";
import { SparseSymmetric } from "../linalg/sparse_symmetric.ts";
import type { Vector } from "../linalg/vector.ts";
import type { Layout, Piece } from "./layout.ts";

/** A piece, with its share of the operator's image. */
export interface PlacedPiece extends Piece {
  readonly size: number;
  readonly image: SparseSymmetric;
}

/** 𝒜 and its adjoint, in an arena. Both work on `image`, which has one number a position. */
export class Operator {
  readonly image: Vector;
  readonly pieces: readonly PlacedPiece[];
  readonly #matrix: SparseRows;
  /** B, by position. */
  readonly constant: Vector;
  readonly #weights: Vector;

  constructor(arena: Arena, layout: Layout) {
    this.image = arena.vector(layout.row.length);
    this.#matrix = new SparseRows(arena, layout.starts, layout.variable, layout.value);
    this.constant = arena.vectorOf(layout.constant);
    // A position off the diagonal counts twice in an inner product of matrices.
    this.#weights = arena.vectorOf(layout.row.map((row, p) => row === layout.column[p] ? 1 : 2));
    const all = SparseSymmetric.of(0, layout.row, layout.column, this.image);
    this.pieces = layout.pieces.map(({ kind, block, members, first, count }) => {
      const size = members.length;
      return { kind, block, members, first, count, size, image: all.part(size, first, count) };
    });
  }

  /** image = 𝒜x − scale·B */
  apply(x: Vector, scale = 1): void {
    this.#matrix.multiply(x, this.image);
    if (scale !== 0) this.image.addScaled(-scale, this.constant);
  }

  /** A new vector with a number for each position. */
  vector(): Vector {
    return this.image.arena.vector(this.image.length);
  }

  /** out = 𝒜x */
  forward(x: Vector, out: Vector): void {
    this.#matrix.multiply(x, out);
  }

  /** out = 𝒜*y */
  backward(y: Vector, out: Vector): void {
    out.clear();
    this.#matrix.addTransposed(this.#weights, y, out, 0, y.length);
  }

  /** The inner product of two matrices, given by position. It overwrites `image`, which `u` may be. */
  inner(u: Vector, v: Vector): number {
    this.image.setProducts(this.#weights, u);
    return this.image.dot(v);
  }

  /** out += 𝒜*image, counting only the positions from `first` up to `last`. */
  addAdjoint(out: Vector, first = 0, last: number = this.image.length): void {
    this.#matrix.addTransposed(this.#weights, this.image, out, first, last);
  }
}
