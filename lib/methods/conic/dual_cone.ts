import type { Arena } from "../../linalg/arena.ts";
import { SparseSymmetric } from "../../linalg/sparse_symmetric.ts";
import { Spectral } from "../../linalg/spectral.ts";
import { triangleCount } from "../../linalg/triangle_count.ts";
import type { Vector } from "../../linalg/vector.ts";
import { arrowFactor } from "../../oracles/arrows.ts";
import { largestMatrix, type Layout, type Piece } from "../../oracles/layout.ts";
import type { PieceRows } from "../scaling/equilibrate.ts";

/** A piece with its number of rows, and the place in a vector where it starts. */
interface Slot extends Piece {
  readonly size: number;
  readonly offset: number;
}

/**
 * Where multipliers lie: semidefinite matrices, non-negative numbers, and any numbers for equalities.
 * A matrix is stored as its lower triangle, with √2 off the diagonal so that dot products are traces.
 * A second-order piece is stored likewise as a, b and √2·z, in which form its cone is its own dual.
 */
export class DualCone {
  readonly pieces: readonly Slot[];
  readonly length: number;
  readonly #spectral: Spectral;
  readonly #room: SparseSymmetric;
  #factorRoom?: Vector;

  constructor(readonly arena: Arena, layout: Layout) {
    let end = 0;
    this.pieces = layout.pieces.map((piece) => {
      const slot = { ...piece, size: piece.members.length, offset: end };
      end += piece.kind === "matrix" ? triangleCount(slot.size) : piece.count;
      return slot;
    });
    this.length = end;
    this.#spectral = new Spectral(arena, largestMatrix(layout));
    this.#room = SparseSymmetric.full(arena, largestMatrix(layout), () => 0);
  }

  /** About how many floating-point operations `project` takes. */
  get operations(): number {
    return this.pieces.reduce(
      (sum, { kind, size }) => sum + (kind === "matrix" ? 6 * size * size * size : size),
      0,
    );
  }

  /** Replaces a vector by the nearest one in the cone. */
  project(vector: Vector): void {
    for (const piece of this.pieces) {
      const { kind, size, offset, count } = piece;
      if (kind === "second-order") projectOnCone(vector, offset, offset + count);
      else if (kind === "matrix") {
        const matrix = this.#unpacked(vector, piece);
        this.#spectral.positivePart(matrix, true);
        copyTriangle(size, matrix.values, Math.SQRT2, vector.part(offset, matrix.count));
      } else if (kind === "inequalities") {
        for (let at = offset; at < offset + size; at++) vector.set(at, Math.max(vector.get(at), 0));
      }
    }
  }

  /** Each piece's rows of a factor of its matrix, or its multipliers. */
  factors(Y: Vector): PieceRows {
    const { solver } = this.#spectral, capacity = this.#room.size;
    const room = this.#factorRoom ??= this.arena.roomFor(capacity, capacity);
    return this.pieces.map((piece) => {
      const { kind, size, offset, count } = piece;
      if (kind === "second-order") {
        return arrowFactor(
          Y.part(offset, count).read().map((y, k) => k < 2 ? y : Math.SQRT1_2 * y),
        );
      }
      if (kind !== "matrix") {
        return Array.from({ length: size }, (_, i) => Float64Array.of(Y.get(offset + i)));
      }
      solver.reduce(this.#unpacked(Y, piece));
      solver.diagonalize();
      const values = Array.from({ length: size }, (_, i) => solver.eigenvalue(i));
      const dust = size * Number.EPSILON * Math.max(...values);
      if (!(dust > 0)) return values.map(() => new Float64Array(1));
      values.forEach((value, i) => value > dust && solver.choose(i, Math.sqrt(value)));
      const factor = solver.writeChosen(room);
      return values.map((_, i) => factor.row(i).read());
    });
  }

  #unpacked(vector: Vector, { size, offset }: Slot): SparseSymmetric {
    const matrix = this.#room.part(size, 0, triangleCount(size));
    copyTriangle(size, vector.part(offset, matrix.count), Math.SQRT1_2, matrix.values);
    return matrix;
  }
}

/** The positive part of the 2×2 matrix [a ‖z‖; ‖z‖ b], whose eigenvalues are mean ± radius. */
function projectOnCone(vector: Vector, from: number, to: number): void {
  const a = vector.get(from), b = vector.get(from + 1), mean = (a + b) / 2, half = (a - b) / 2;
  let square = half * half;
  for (let at = from + 2; at < to; at++) square += vector.get(at) * vector.get(at) / 2;
  const radius = Math.sqrt(square);
  if (radius <= mean) return;
  const share = radius <= -mean ? 0 : (mean + radius) / (2 * radius);
  vector.set(from, share * (radius + half));
  vector.set(from + 1, share * (radius - half));
  for (let at = from + 2; at < to; at++) vector.set(at, share * vector.get(at));
}

function copyTriangle(size: number, from: Vector, offDiagonal: number, to: Vector): void {
  to.setScaled(offDiagonal, from);
  for (let i = 0, at = 0; i < size; at += ++i + 1) to.set(at, from.get(at));
}
