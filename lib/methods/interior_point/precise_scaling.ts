import { PreciseVector } from "../../linalg/precise_vector.ts";
import type { Vector } from "../../linalg/vector.ts";
import { shareOf, type Slot, slotLength } from "../scaled_space/scaled_space.ts";
import type { EliminatedOperator } from "./eliminated_operator.ts";

/** Each cone's U in double-double, and the passage between packed entries and the scaled space. */
export class PreciseScaling {
  /** Laid out as a vector of the scaled space. */
  readonly scales: PreciseVector;
  readonly #step: PreciseVector;
  readonly #work: PreciseVector;
  /** Room for one packed vector. */
  readonly packed: PreciseVector;
  /** √2 off the diagonal, which makes the packed inner product that of the matrices. */
  readonly #weights: PreciseVector;
  /** For each packed entry, its two places in a vector of the scaled space. */
  readonly #places: Int32Array;
  readonly #mirrors: Int32Array;

  constructor(readonly data: EliminatedOperator, scales: Float64Array) {
    const { arena, cones, length } = data;
    const room = cones.reduce((most, { piece }) => Math.max(most, slotLength(piece)), 0);
    this.scales = PreciseVector.zeros(arena, scales.length).write(scales);
    this.#step = PreciseVector.zeros(arena, room);
    this.#work = PreciseVector.zeros(arena, room);
    this.packed = PreciseVector.zeros(arena, length);
    this.#weights = PreciseVector.zeros(arena, length);
    this.#places = new Int32Array(length);
    this.#mirrors = new Int32Array(length);
    for (const { piece: { kind, size, offset }, at } of cones) {
      const rowLength = kind === "matrix" ? size : 0;
      for (let i = 0, p = at; i < size; i++) {
        for (let j = kind === "matrix" ? 0 : i; j <= i; j++, p++) {
          this.#weights.set(p, i === j ? 1 : Math.SQRT2);
          this.#places[p] = offset + i * rowLength + j;
          this.#mirrors[p] = offset + j * rowLength + i;
        }
      }
    }
  }

  /** out = UᵀSU for each cone's S, weighted. */
  apply(from: PreciseVector, out: PreciseVector): PreciseVector {
    for (const { piece, at, length } of this.data.cones) {
      const u = this.scales.part(piece.offset, slotLength(piece)), s = from.part(at, length);
      if (piece.kind === "matrix") out.part(at, length).setCongruence(piece.size, s, u, this.#work);
      else out.part(at, length).setTimes(s, u);
    }
    return out.setTimes(out, this.#weights);
  }

  /** Rounds weighted packed entries to a vector of the scaled space. */
  unpack(from: PreciseVector, out: Vector): void {
    const places = this.#places, mirrors = this.#mirrors;
    for (let p = 0; p < places.length; p++) {
      const entry = from.high(p) * (places[p] === mirrors[p] ? 1 : Math.SQRT1_2);
      out.set(places[p], entry);
      out.set(mirrors[p], entry);
    }
  }

  /** out += U·T for each cone, with T from a vector of the scaled space. */
  addProduct(t: Vector, out: PreciseVector): void {
    for (const { piece } of this.data.cones) {
      this.#addProduct(piece, t, out.part(piece.offset, slotLength(piece)));
    }
  }

  /** U ← U·T */
  compose(t: Vector): void {
    for (const { piece } of this.data.cones) {
      const product = this.#work.part(0, slotLength(piece)).clear();
      this.#addProduct(piece, t, product);
      this.scales.part(piece.offset, product.length).copy(product);
    }
  }

  #addProduct(piece: Slot, t: Vector, out: PreciseVector): void {
    const u = this.scales.part(piece.offset, out.length);
    const step = this.#step.part(0, out.length).write(shareOf(t, piece).read());
    if (piece.kind === "matrix") out.addProduct(piece.size, u, step);
    else out.addScaled(1, step.setTimes(step, u));
  }
}
