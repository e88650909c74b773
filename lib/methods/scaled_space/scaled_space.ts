import { DenseMatrix } from "../../linalg/dense_matrix.ts";
import { triangleCount } from "../../linalg/triangle_count.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { PieceKind } from "../../oracles/layout.ts";

/** A piece's place in a vector of the scaled space: a full square, or a number for each scalar row. */
export interface Slot {
  readonly kind: PieceKind;
  readonly size: number;
  readonly offset: number;
}

export function slotLength({ kind, size }: Omit<Slot, "offset">): number {
  return kind === "matrix" ? size * size : size;
}

/** The same when a matrix is stored as one triangle. */
export function packedSlotLength({ kind, size }: Omit<Slot, "offset">): number {
  return kind === "matrix" ? triangleCount(size) : size;
}

/** A piece's share of a vector. */
export function shareOf(vector: Vector, slot: Slot): Vector {
  return vector.part(slot.offset, slotLength(slot));
}

/** A matrix piece's share of a vector. */
export function squareOf(vector: Vector, slot: Slot): DenseMatrix {
  return DenseMatrix.squareAt(vector, slot.offset, slot.size);
}

/** Where the i-th diagonal entry, or the i-th scalar row, stands in a vector. */
export function diagonalIndex({ kind, size, offset }: Slot, i: number): number {
  return offset + (kind === "matrix" ? i * size + i : i);
}
