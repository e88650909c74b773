import type { Address, Arena } from "../linalg/arena.ts";
import type { SparseSymmetric } from "../linalg/sparse_symmetric.ts";
import type { Layout, Piece } from "./layout.ts";

/** A piece, with its share of the operator's image as a matrix. */
export type PlacedPiece = Piece & SparseSymmetric;

/** 𝒜 and its adjoint, in an arena. Both work on `image`, which has one number a position. */
export class Operator {
  readonly image: Address;
  readonly positions: number;
  readonly pieces: readonly PlacedPiece[];
  readonly #arena: Arena;
  readonly #starts: Address;
  readonly #variable: Address;
  readonly #value: Address;
  readonly #constant: Address;
  readonly #weights: Address;

  constructor(arena: Arena, layout: Layout) {
    this.#arena = arena;
    this.positions = layout.row.length;
    this.image = arena.doubles(this.positions);
    this.#starts = arena.indicesFrom(layout.starts);
    this.#variable = arena.indicesFrom(layout.variable);
    this.#value = arena.doublesFrom(layout.value);
    this.#constant = arena.doublesFrom(layout.constant);
    // A position off the diagonal counts twice in an inner product of matrices.
    this.#weights = arena.doublesFrom(layout.row.map((row, p) => row === layout.column[p] ? 1 : 2));
    const rows = arena.indicesFrom(layout.row), columns = arena.indicesFrom(layout.column);
    this.pieces = layout.pieces.map(({ kind, block, members, first, count }) => ({
      kind,
      block,
      members,
      first,
      count,
      size: members.length,
      rows: rows + 4 * first,
      columns: columns + 4 * first,
      values: this.image + 8 * first,
    }));
  }

  /** image = 𝒜x − scale·B */
  apply(x: Address, scale = 1): void {
    const { kernels } = this.#arena, { positions, image } = this;
    kernels.sparseMultiply(positions, this.#starts, this.#variable, this.#value, x, image);
    if (scale !== 0) kernels.addScaled(positions, -scale, this.#constant, image);
  }

  /** out += 𝒜*image, counting only the positions from `first` up to `last`. */
  addAdjoint(out: Address, first = 0, last: number = this.positions): void {
    this.#arena.kernels.sparseAddTransposed(
      first,
      last,
      this.#starts,
      this.#variable,
      this.#value,
      this.#weights,
      this.image,
      out,
    );
  }
}
