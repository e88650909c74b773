// A congruence of each cone, in double-double.
import type { Arena } from "../../../linalg/arena.ts";
import { type Precise, rootOf } from "../../../linalg/precise.ts";
import { PreciseVector } from "../../../linalg/precise_vector.ts";
import { triangleCount } from "../../../linalg/triangle_count.ts";
import { isFactored, type Layout, type Piece } from "../../../oracles/layout.ts";
import { type DualPoint, single } from "../../../problem/multipliers.ts";
import type { ScaledProblem } from "../../scaling/scaled_problem.ts";
import type { Congruence } from "../cones/cone.ts";
import { CONE_KINDS } from "../cones/registry.ts";

/** It works on vectors of `full`: the layout's cones with every entry of their triangles, and no data. */
export class Frame {
  readonly full: Layout;
  /** Each position's place in such a vector, or −1 for an equality. */
  readonly places: Int32Array;
  /** The factor of the multiplier that it makes the identity. */
  readonly #factor: PreciseVector;
  readonly #work: PreciseVector;
  readonly #spread: PreciseVector;

  constructor(arena: Arena, readonly scaled: ScaledProblem) {
    const { layout } = scaled.data, row: number[] = [], column: number[] = [];
    this.places = new Int32Array(layout.row.length).fill(-1);
    const pieces = layout.pieces.filter(({ kind }) => kind !== "equalities").map((piece) => {
      const first = row.length, isMatrix = piece.kind === "matrix";
      for (let i = 0; isMatrix && i < piece.members.length; i++) {
        for (let j = 0; j <= i; j++) column[row.push(i) - 1] = j;
      }
      for (let p = piece.first; p < piece.first + piece.count; p++) {
        const at = this.places[p] = isMatrix
          ? first + triangleCount(layout.row[p]) + layout.column[p]
          : row.length;
        [row[at], column[at]] = [layout.row[p], layout.column[p]];
      }
      return { ...piece, first, count: row.length - first };
    });
    const { length } = row;
    this.full = {
      variables: 0,
      pieces,
      row: Int32Array.from(row),
      column: Int32Array.from(column),
      constant: new Float64Array(length),
      starts: new Int32Array(length + 1),
      variable: new Int32Array(0),
      value: new Float64Array(0),
    };
    [this.#factor, this.#work, this.#spread] = [0, 1, 2].map(() =>
      PreciseVector.zeros(arena, length)
    );
    this.#factor.write(this.identity());
  }

  identity(): Float64Array {
    return Float64Array.from(this.full.row, (i, p) => Number(i === this.full.column[p]));
  }

  /** out = a slack, given by the layout's positions, in the frame. */
  show(slack: PreciseVector, out: PreciseVector): PreciseVector {
    const spread = this.#spread.clear();
    this.places.forEach((at, p) =>
      at >= 0 && slack.high(p) !== 0 && spread.set(at, ...slack.get(p))
    );
    return this.#apply(this.#factor, spread, out);
  }

  /** Turns so that y is the identity, and rewrites s to match. It overwrites y. False unless that is inside. */
  turnTo(y: PreciseVector, s: PreciseVector): boolean {
    if (!this.#compose(y)) return false;
    this.#factor.copy(this.#spread);
    s.copy(this.#apply(y, s, this.#spread));
    return true;
  }

  /** A multiplier in the frame, which it overwrites, as one of the problem's own. `equalities` has theirs, by position. */
  original(y: PreciseVector, equalities: PreciseVector): DualPoint | undefined {
    const { problem: { blocks }, data: { layout, rowScale }, dualScale } = this.scaled;
    if (!this.#compose(y)) return undefined;
    const [high, low] = [0, 1].map(() => blocks.map(({ size }) => new Array<Float64Array>(size)));
    let row = 0, next = 0;
    for (const piece of layout.pieces) {
      const { kind, block, members } = piece, isFactor = blocks[block].kind === "matrix";
      const rows = kind === "equalities"
        ? CONE_KINDS.inequalities.congruence!.rows(0, shareOf(equalities, piece))
        : congruenceOf(piece).rows(members.length, shareOf(this.#spread, this.full.pieces[next++]));
      members.forEach((member, i) => {
        // Every scale is a power of two. A lone row of a matrix block is stored as a factor too.
        const scale = rowScale[row++] * Math.sqrt(dualScale), own = rows.map((part) => part[i]);
        const parts = isFactor && !isFactored(piece)
          ? rootOf(own.map(([y]) => y) as unknown as Precise).map(single)
          : own;
        [high[block][member], low[block][member]] = parts.map((part) =>
          part.map((entry) => entry * (isFactor ? scale : scale * scale))
        );
      });
    }
    return { high, low };
  }

  /** Factors y, and leaves the factor of the multiplier that it stands for in the spare vector. */
  #compose(y: PreciseVector): boolean {
    for (const piece of this.full.pieces) {
      const { factor, compose } = congruenceOf(piece), size = piece.members.length;
      factor(size, shareOf(y, piece));
      compose(
        size,
        [shareOf(this.#factor, piece), shareOf(y, piece)],
        shareOf(this.#spread, piece),
      );
    }
    const identity = this.identity();
    return this.#spread.highs().every((entry, p) =>
      Number.isFinite(entry) && (entry > 0 || !identity[p])
    );
  }

  #apply(factors: PreciseVector, s: PreciseVector, out: PreciseVector): PreciseVector {
    for (const piece of this.full.pieces) {
      const of = { factor: shareOf(factors, piece), s: shareOf(s, piece), work: this.#work };
      congruenceOf(piece).apply(piece.members.length, of, shareOf(out, piece));
    }
    return out;
  }
}

const congruenceOf = ({ kind }: Piece): Congruence => CONE_KINDS[kind].congruence!;
const shareOf = (vector: PreciseVector, { first, count }: Piece): PreciseVector =>
  vector.part(first, count);
