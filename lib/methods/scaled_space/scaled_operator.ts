import type { Address, Arena } from "../../linalg/arena.ts";
import { Spectral } from "../../linalg/spectral.ts";
import { largestMatrix, type Layout } from "../../oracles/layout.ts";
import { Operator, type PlacedPiece } from "../../oracles/operator.ts";

/** A piece with the congruence S ↦ UᵀSU that scales it. For scalar rows, U is one factor a row. */
export interface ScaledPiece extends PlacedPiece {
  readonly u: Address;
  /** Where it lies in a vector of the scaled space, in bytes: as a full square, or a number a row. */
  readonly offset: number;
}

/** The operator, kept sparse, behind a scaling that is held piece by piece. */
export class ScaledOperator {
  readonly operator: Operator;
  readonly pieces: readonly ScaledPiece[];
  /** The length of a vector of the scaled space. */
  readonly length: number;
  readonly spectral: Spectral;
  /** Two square matrices for the caller's use, and the room that `congruence` needs. */
  readonly square: Address;
  readonly otherSquare: Address;
  readonly work: Address;
  /** Whether every matrix piece's U is still the identity. */
  identity = true;
  readonly #x: Address;

  constructor(readonly arena: Arena, readonly layout: Layout, rowWeight = 1) {
    const n = largestMatrix(layout);
    this.operator = new Operator(arena, layout);
    this.spectral = new Spectral(arena, n);
    this.square = arena.doubles(n * (n + 16));
    this.otherSquare = arena.doubles(n * (n + 16));
    this.work = arena.doubles(2 * n * n + n);
    this.#x = arena.doubles(layout.variables);
    const lengthOf = ({ kind, size }: PlacedPiece): number =>
      kind === "matrix" ? size * size : size;
    this.length = this.operator.pieces.reduce((sum, piece) => sum + lengthOf(piece), 0);
    const scales = this.vector();
    let end = 0;
    this.pieces = this.operator.pieces.map((piece) => {
      const { kind, block, members, first, count, size, rows, columns, values } = piece,
        offset = end;
      end += 8 * lengthOf(piece);
      for (let i = 0; i < size; i++) {
        arena.f64[((scales + offset) >>> 3) + (kind === "matrix" ? i * size + i : i)] =
          kind === "inequalities" ? rowWeight : 1;
      }
      return {
        kind,
        block,
        members,
        first,
        count,
        size,
        rows,
        columns,
        values,
        u: scales + offset,
        offset,
      };
    });
  }

  /** A new vector of the scaled space, all zero. */
  vector(): Address {
    return this.arena.doubles(this.length);
  }

  /** Leaves 𝒜x − τB in the operator's image. */
  apply(x: Float64Array, tau: number): void {
    this.arena.write(this.#x, x);
    this.operator.apply(this.#x, tau);
  }

  /** out = 𝒜* of the operator's image. */
  adjoint(out: Float64Array): void {
    this.arena.clear(this.#x, out.length);
    this.operator.addAdjoint(this.#x);
    this.arena.read(this.#x, out);
  }

  /** The lower triangle of out = UᵀSU, for a matrix piece's share S of the image. */
  scaleMatrix({ size, count, rows, columns, values, u }: ScaledPiece, out: Address): void {
    const { kernels } = this.arena;
    if (!this.identity) {
      return kernels.congruence(size, count, rows, columns, values, u, out, this.work);
    }
    this.arena.clear(out, size * size);
    kernels.scatter(size, count, rows, columns, values, 1, out, 8 * size);
  }

  /** Writes U·X·Uᵀ to a matrix piece's share of the image, for a full symmetric X. */
  unscaleMatrix(piece: ScaledPiece, x: Address): void {
    const { size: n, u } = piece;
    this.spectral.writeProduct(piece, this.times(n, u, x, n, 8 * n), u, n, 8 * n, 0);
  }

  /** U·V in `work`, for a V of `width` columns. The rows of the result have no padding. */
  times(n: number, u: Address, v: Address, width: number, stride: number): Address {
    this.arena.clear(this.work, n * width);
    this.arena.kernels.multiply(
      n,
      width,
      n,
      1,
      u,
      8 * n,
      8,
      v,
      stride,
      8,
      this.work,
      8 * width,
      false,
    );
    return this.work;
  }

  /** U ← U·Q */
  compose({ size: n, u }: ScaledPiece, q: Address, stride: number): void {
    const { kernels } = this.arena;
    if (!this.identity) return kernels.copyScaled(n * n, 1, this.times(n, u, q, n, stride), u);
    for (let i = 0; i < n; i++) kernels.copyScaled(n, 1, q + i * stride, u + 8 * i * n);
  }

  /** out = the scaled 𝒜x − τB. */
  forward(x: Float64Array, tau: number, out: Address): void {
    this.apply(x, tau);
    for (const piece of this.pieces) {
      if (piece.kind !== "matrix") {
        this.#scaleRows(piece, piece.values, out + piece.offset);
        continue;
      }
      this.scaleMatrix(piece, this.square);
      this.arena.kernels.mirror(piece.size, this.square);
      this.arena.kernels.copyScaled(piece.size * piece.size, 1, this.square, out + piece.offset);
    }
  }

  /** out = the adjoint of the scaled 𝒜, at y. */
  backward(y: Address, out: Float64Array): void {
    for (const piece of this.pieces) {
      if (piece.kind === "matrix") this.unscaleMatrix(piece, y + piece.offset);
      else this.#scaleRows(piece, y + piece.offset, piece.values);
    }
    this.adjoint(out);
  }

  #scaleRows({ size, u }: ScaledPiece, from: Address, to: Address): void {
    const { f64 } = this.arena;
    for (let i = 0; i < size; i++) f64[(to >>> 3) + i] = f64[(u >>> 3) + i] * f64[(from >>> 3) + i];
  }
}
