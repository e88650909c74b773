import { grouped } from "../../problem/grouped.ts";
import type { Arena } from "../../linalg/arena.ts";
import { DenseMatrix } from "../../linalg/dense_matrix.ts";
import { Spectral } from "../../linalg/spectral.ts";
import type { Vector } from "../../linalg/vector.ts";
import { largestMatrix, type Layout, type Piece, positionsOf } from "../../oracles/layout.ts";
import { Operator, type PlacedPiece } from "../../oracles/operator.ts";
import { KktMatrix, type SchurShare } from "../schur/kkt_matrix.ts";
import { MatrixShare } from "../schur/matrix_share.ts";

export interface ScaledPiece extends PlacedPiece {
  /** Where its scale begins: a full square, or a number for each scalar row. */
  readonly offset: number;
}

/** Whether a matrix piece, while it is unscaled, couples so few variables that it is best taken by positions. */
function isLoose({ starts }: Layout, { first, count }: Piece): boolean {
  for (let p = first; p < first + count; p++) if (starts[p + 1] - starts[p] > 3) return false;
  return true;
}

/** The operator, kept sparse, behind a congruence S ↦ UᵀSU for each piece. */
export class ScaledOperator {
  readonly pieces: readonly ScaledPiece[];
  /** Each piece's U. A scalar row is multiplied by its entry. */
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

  constructor(readonly arena: Arena, readonly layout: Layout, rowWeight: number) {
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
      end += kind === "matrix" ? size * size : size;
      return { kind, block, members, first, count, size, image, offset };
    });
    this.scales = arena.vector(end);
    for (const { kind, size, offset } of this.pieces) {
      for (let i = 0; i < size; i++) {
        this.scales.set(
          offset + (kind === "matrix" ? i * size + i : i),
          kind === "inequalities" ? rowWeight : 1,
        );
      }
    }
  }

  /** A matrix piece's U. */
  scaleOf({ offset, size }: ScaledPiece): DenseMatrix {
    return DenseMatrix.squareAt(this.scales, offset, size);
  }

  /** The Gram matrix of the scaled operator. One that is made before any rescaling serves only until then. */
  gram(): KktMatrix {
    const { layout } = this,
      owners = this.pieces.flatMap((piece) => Array(piece.count).fill(piece));
    const ofKind = grouped(
      this.pieces,
      (piece) =>
        piece.kind === "matrix" && this.identity && isLoose(layout, piece)
          ? "inequalities"
          : piece.kind,
    );
    return new KktMatrix(this.arena, layout, {
      shares: (ofKind.get("matrix") ?? []).map((piece) => this.#shareOf(piece)),
      inequalities: positionsOf(ofKind.get("inequalities") ?? []),
      equalities: positionsOf(ofKind.get("equalities") ?? []),
      weightOf: (p) => {
        const { kind, offset, first }: ScaledPiece = owners[p];
        if (kind === "matrix") return layout.row[p] === layout.column[p] ? 1 : 2;
        const scale = this.scales.get(offset + p - first);
        return scale * scale;
      },
    });
  }

  /** ⟨Aᵢ, W·Aⱼ·W⟩, where W = UUᵀ. */
  #shareOf(piece: ScaledPiece): SchurShare {
    const { size } = piece, u = this.scaleOf(piece), w = DenseMatrix.over(this.room, size);
    const [second, third] = [0, size * size].map((at) => this.work.part(at, size * size));
    const room = { first: this.otherRoom, second, third };
    const share = new MatrixShare(this.arena, this.layout, { piece, size, Y: w, inverse: w, room });
    const addTo: SchurShare["addTo"] = (matrix) => {
      w.clear().addLowerProduct(u, u.transposed).mirror();
      share.addTo(matrix);
    };
    return { cliques: share.cliques, operations: share.operations, addTo };
  }

  /** Leaves 𝒜x in the pieces' images. */
  apply(x: Float64Array): void {
    this.#operator.apply(this.#x.write(x), 0);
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
  compose(piece: ScaledPiece, q: DenseMatrix): void {
    const u = this.scaleOf(piece);
    u.copy(this.identity ? q : this.product(u, q));
  }
}
