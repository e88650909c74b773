import type { Arena } from "../../linalg/arena.ts";
import { DenseMatrix } from "../../linalg/dense_matrix.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { Layout } from "../../oracles/layout.ts";
import { Operator, type PlacedPiece } from "../../oracles/operator.ts";
import type { PieceRows } from "../scaling/equilibrate.ts";

interface Part {
  readonly piece: PlacedPiece;
  readonly rank: number;
  readonly offset: number;
  /** Room for the whole matrix, where dense products are faster than those on its pattern. */
  readonly whole?: DenseMatrix;
}

/** They are from this rank on, and this share of the square. */
const DENSE = { rank: 32, share: 0.15 };

/**
 * Dual points as Y = RRᵀ, with all pieces' factors in one vector. An inequality's multiplier is the
 * square of its entry, and an equality's is the entry itself. Y is only ever formed on the pattern.
 */
export class FactoredDual {
  readonly operator: Operator;
  readonly parts: readonly Part[];
  readonly length: number;

  /** `ranks` has an entry for each piece, which is 1 for scalar rows. */
  constructor(readonly arena: Arena, readonly layout: Layout, ranks: readonly number[]) {
    this.operator = new Operator(arena, layout);
    let end = 0;
    this.parts = this.operator.pieces.map((piece, k) => {
      const offset = end;
      end += piece.size * ranks[k];
      const isDense = ranks[k] >= DENSE.rank && piece.count > DENSE.share * piece.size * piece.size;
      const whole = isDense
        ? DenseMatrix.over(arena.vector(piece.size * (piece.size + 1)), piece.size)
        : undefined;
      return { piece, rank: ranks[k], offset, whole };
    });
    this.length = end;
  }

  /** A new factor, all zero. */
  vector(): Vector {
    return this.arena.vector(this.length);
  }

  matrixOf(R: Vector, { piece: { size }, rank, offset }: Part): DenseMatrix {
    return DenseMatrix.over(R.part(offset, size * rank), size, rank);
  }

  /** Writes Y, by position. */
  square(R: Vector, out: Vector): void {
    out.clear();
    for (const part of this.parts) {
      const { kind, first, count, image } = part.piece,
        own = this.matrixOf(R, part),
        { whole } = part;
      if (kind === "equalities") out.part(first, count).setScaled(1, own.entries);
      else if (whole) {
        image.over(out.part(first, count)).gather(
          whole.clear().addLowerProduct(own, own.transposed),
        );
      } else image.over(out.part(first, count)).gatherProducts(own, own);
    }
  }

  /** At R + αD, Y has changed by α·linear + α²·quadratic. */
  expand(R: Vector, D: Vector, linear: Vector, quadratic: Vector): void {
    for (const part of this.parts) {
      const { kind, first, count, image } = part.piece, step = this.matrixOf(D, part);
      const own = linear.part(first, count), ownSquare = quadratic.part(first, count);
      if (part.whole) {
        image.over(own).gather(
          part.whole.clear().addProduct(this.matrixOf(R, part), step.transposed).symmetrize(),
        );
        own.setScaled(2, own);
        image.over(ownSquare).gather(part.whole.clear().addLowerProduct(step, step.transposed));
      } else if (kind !== "equalities") {
        image.gatherExpansion(this.matrixOf(R, part), step, own, ownSquare);
      } else {
        own.setScaled(1, step.entries);
        ownSquare.clear();
      }
    }
  }

  /** The gradient in R of ⟨S, Y⟩, for an S given by position. */
  gradient(S: Vector, R: Vector, out: Vector): void {
    out.clear();
    for (const part of this.parts) {
      const { kind, first, count, image } = part.piece, slack = S.part(first, count);
      const own = this.matrixOf(out, part);
      if (kind === "equalities") own.entries.setScaled(1, slack);
      else if (part.whole) {
        image.over(slack).copyTo(part.whole);
        own.addProduct(part.whole.mirror(), this.matrixOf(R, part)).entries.setScaled(
          2,
          own.entries,
        );
      } else image.over(slack).addTimesDense(own, 2, this.matrixOf(R, part));
    }
  }

  /** For each piece, the rows of its factor or its multipliers. */
  rowsOf(R: Vector): PieceRows {
    return this.parts.map((part) => {
      const own = this.matrixOf(R, part), { kind, size } = part.piece;
      return Array.from({ length: size }, (_, i) => {
        const row = own.row(i).read();
        return kind === "inequalities" ? row.fill(row[0] * row[0]) : row;
      });
    });
  }

  /** A new factor with these rows, and zeros where they are short. */
  fromRows(rows: PieceRows): Vector {
    const R = this.vector();
    this.parts.forEach((part, k) => {
      const own = this.matrixOf(R, part), isSquared = part.piece.kind === "inequalities";
      rows[k].forEach((row, i) => own.row(i).write(isSquared ? row.map(Math.sqrt) : row));
    });
    return R;
  }
}
