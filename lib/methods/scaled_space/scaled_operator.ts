import type { Arena } from "../../linalg/arena.ts";
import { DenseMatrix } from "../../linalg/dense_matrix.ts";
import { Spectral } from "../../linalg/spectral.ts";
import type { Vector } from "../../linalg/vector.ts";
import { largestMatrix, type Layout } from "../../oracles/layout.ts";
import { Operator, type PlacedPiece } from "../../oracles/operator.ts";
import type { Scaling, SchurShare } from "../schur/kkt_matrix.ts";
import { diagonalIndex, shareOf, type Slot, slotLength, squareOf } from "./scaled_space.ts";
import { SchurBlock } from "./schur_block.ts";

export interface ScaledPiece extends PlacedPiece, Slot {}

/** The operator, kept sparse, behind a congruence S ↦ UᵀSU for each piece. */
export class ScaledOperator implements Scaling<ScaledPiece> {
  readonly pieces: readonly ScaledPiece[];
  /** Each piece's U, as a vector of the scaled space. A scalar row is multiplied by its entry. */
  readonly scales: Vector;
  readonly spectral: Spectral;
  /** Room for two square matrices, for the caller's use between calls. */
  readonly room: Vector;
  readonly otherRoom: Vector;
  /** Room that every product and congruence overwrites. */
  readonly work: Vector;
  /** Whether every matrix piece's U is still the identity. */
  identity = true;
  readonly #operator: Operator;
  readonly #x: Vector;

  constructor(readonly arena: Arena, readonly layout: Layout, rowWeight = 1) {
    const n = largestMatrix(layout);
    this.#operator = new Operator(arena, layout);
    this.spectral = new Spectral(arena, n);
    this.room = arena.vector(n * (n + 16));
    this.otherRoom = arena.vector(n * (n + 16));
    this.work = arena.vector(2 * n * n + n);
    this.#x = arena.vector(layout.variables);
    let end = 0;
    this.pieces = this.#operator.pieces.map((piece) => {
      const { kind, block, members, first, count, size, image } = piece, offset = end;
      end += slotLength(piece);
      return { kind, block, members, first, count, size, image, offset };
    });
    this.scales = arena.vector(end);
    this.resetScales(rowWeight);
  }

  resetScales(rowWeight = 1): void {
    this.scales.clear();
    for (const piece of this.pieces) {
      const scale = piece.kind === "inequalities" ? rowWeight : 1;
      for (let i = 0; i < piece.size; i++) this.scales.set(diagonalIndex(piece, i), scale);
    }
  }

  /** A new vector of the scaled space, all zero. */
  vector(): Vector {
    return this.arena.vector(this.scales.length);
  }

  /** A matrix piece's U. */
  scaleOf(piece: Slot): DenseMatrix {
    return squareOf(this.scales, piece);
  }

  shareOf(piece: ScaledPiece): SchurShare {
    return new SchurBlock(this, piece);
  }

  weightOf({ offset, first }: ScaledPiece, position: number): number {
    const scale = this.scales.get(offset + position - first);
    return scale * scale;
  }

  /** Leaves 𝒜x − τB in the pieces' images. */
  apply(x: Float64Array, tau: number): void {
    this.#operator.apply(this.#x.write(x), tau);
  }

  /** out = 𝒜* of the pieces' images. */
  adjoint(out: Float64Array): void {
    this.#x.clear();
    this.#operator.addAdjoint(this.#x);
    this.#x.read(out);
  }

  /** The lower triangle of UᵀSU in `room`, for a matrix piece's image S. */
  scaleImage(piece: ScaledPiece): DenseMatrix {
    const out = DenseMatrix.over(this.room, piece.size);
    if (this.identity) piece.image.copyTo(out);
    else piece.image.congruence(this.scaleOf(piece), out, this.work);
    return out;
  }

  /** Writes U·X·Uᵀ to a matrix piece's image, for a full symmetric X. */
  unscaleToImage(piece: ScaledPiece, x: DenseMatrix): void {
    const u = this.scaleOf(piece);
    this.spectral.writeProduct(piece.image, this.product(u, x), u);
  }

  /** a·b, in `work`. */
  product(a: DenseMatrix, b: DenseMatrix): DenseMatrix {
    return DenseMatrix.over(this.work, a.rows, b.columns).clear().addProduct(a, b);
  }

  /** U ← U·Q */
  compose(piece: Slot, q: DenseMatrix): void {
    const u = this.scaleOf(piece);
    u.copy(this.identity ? q : this.product(u, q));
  }

  /** out = the scaled 𝒜x − τB. */
  forward(x: Float64Array, tau: number, out: Vector): void {
    this.apply(x, tau);
    for (const piece of this.pieces) {
      if (piece.kind === "matrix") squareOf(out, piece).copy(this.scaleImage(piece).mirror());
      else this.#scaleRows(piece, piece.image.values, shareOf(out, piece));
    }
  }

  /** out = the adjoint of the scaled 𝒜, at y. */
  backward(y: Vector, out: Float64Array): void {
    for (const piece of this.pieces) {
      if (piece.kind === "matrix") this.unscaleToImage(piece, squareOf(y, piece));
      else this.#scaleRows(piece, shareOf(y, piece), piece.image.values);
    }
    this.adjoint(out);
  }

  #scaleRows({ size, offset }: Slot, from: Vector, to: Vector): void {
    const { scales } = this;
    for (let i = 0; i < size; i++) to.set(i, scales.get(offset + i) * from.get(i));
  }
}
