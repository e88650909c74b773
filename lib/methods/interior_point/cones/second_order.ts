// Second-order cones, ‖z‖² ≤ a·b. A point (a, b, z) acts as the 2×2 matrix [a z; z b] would, and a
// factor (l, n, m) as [l 0; m n]. The scaling is Nesterov and Todd's: H·v = L·(Lᵀ·v·L)·Lᵀ.
import { negated, over, plus, type Precise, rootOf, times } from "../../../linalg/precise.ts";
import type { PreciseVector } from "../../../linalg/precise_vector.ts";
import type { Vector } from "../../../linalg/vector.ts";
import { arrowFactor, arrowRows } from "../../../oracles/arrows.ts";
import type { Layout, Piece } from "../../../oracles/layout.ts";
import { FactorShare } from "../../schur/factor_share.ts";
import type { SchurShare } from "../../schur/kkt_matrix.ts";
import type { Cone, ConeKind, Sides, State } from "./cone.ts";

/** Every function here works on one piece's positions of its arrays. */
function tailProduct({ first, count }: Piece, u: Float64Array, v: Float64Array): number {
  let sum = 0;
  for (let p = first + 2; p < first + count; p++) sum += u[p] * v[p];
  return sum;
}

/** out = Lᵀ·v·L, where `out` may be v. */
function intoScaled(piece: Piece, L: Float64Array, v: Float64Array, out: Float64Array): void {
  const { first, count } = piece, l = L[first], n = L[first + 1], b = v[first + 1];
  out[first] = l * (l * v[first] + 2 * tailProduct(piece, L, v)) + tailProduct(piece, L, L) * b;
  out[first + 1] = n * n * b;
  for (let p = first + 2; p < first + count; p++) out[p] = n * (l * v[p] + L[p] * b);
}

/** out = L·v·Lᵀ, likewise. */
function outOfScaled(piece: Piece, L: Float64Array, v: Float64Array, out: Float64Array): void {
  const { first, count } = piece, l = L[first], n = L[first + 1], a = v[first];
  out[first + 1] = n * (n * v[first + 1] + 2 * tailProduct(piece, L, v)) +
    tailProduct(piece, L, L) * a;
  out[first] = l * l * a;
  for (let p = first + 2; p < first + count; p++) out[p] = l * (n * v[p] + L[p] * a);
}

/** out = L⁻¹, likewise. */
function invert({ first, count }: Piece, L: Float64Array, out: Float64Array): void {
  const l = out[first] = 1 / L[first], n = out[first + 1] = 1 / L[first + 1];
  for (let p = first + 2; p < first + count; p++) out[p] = -l * n * L[p];
}

/** out = the inverse of v's factor. False unless v is inside. */
function invertFactor(piece: Piece, v: Float64Array, out: Float64Array): boolean {
  const { first, count } = piece, l = out[first] = Math.sqrt(v[first]);
  for (let p = first + 2; p < first + count; p++) out[p] = v[p] / l;
  const n = out[first + 1] = Math.sqrt(v[first + 1] - tailProduct(piece, out, out));
  invert(piece, out, out);
  return l > 0 && n > 0;
}

class SecondOrder implements Cone {
  readonly degree: number;
  readonly rootLength: number;
  readonly operations: number;
  /** By position: L, the inverse factors of s and of y, and room for two points. */
  readonly #scaling: Float64Array;
  readonly #overSlack: Float64Array;
  readonly #overMultiplier: Float64Array;
  readonly #first: Float64Array;
  readonly #second: Float64Array;
  #root?: Vector;

  constructor(readonly pieces: readonly Piece[], readonly state: State) {
    [this.#scaling, this.#overSlack, this.#overMultiplier, this.#first, this.#second] = Array.from(
      { length: 5 },
      () => new Float64Array(state.s.length),
    );
    this.degree = 2 * pieces.length;
    this.rootLength = pieces.reduce((sum, { count }) => sum + count, 0);
    this.operations = 2000 * this.rootLength;
  }

  factorSlack(): boolean {
    const s = this.state.s.view;
    return this.pieces.every((piece) => invertFactor(piece, s, this.#overSlack));
  }

  factorMultiplier(): boolean {
    const y = this.state.y.view;
    return this.pieces.every((piece) => invertFactor(piece, y, this.#overMultiplier));
  }

  /** L·Lᵀ is the scaling point: the mean of y and s⁻¹, once each has a determinant of 1. */
  accept(): void {
    const { s: { view: s }, y: { view: y } } = this.state, L = this.#scaling;
    for (const piece of this.pieces) {
      const { first: a, count } = piece, b = a + 1;
      const byS = this.#overSlack[a] * this.#overSlack[b],
        byY = this.#overMultiplier[a] * this.#overMultiplier[b];
      const inner = byS * byY * (s[a] * y[a] + s[b] * y[b] + 2 * tailProduct(piece, s, y));
      const size = Math.sqrt(byS / byY), unit = size / Math.sqrt(2 + Math.max(inner, 2));
      L[a] = Math.sqrt(unit * (byY * y[a] + byS * s[b]));
      L[b] = size / L[a];
      for (let p = a + 2; p < a + count; p++) L[p] = unit * (byY * y[p] - byS * s[p]) / L[a];
    }
  }

  aim(target: number, corrects: boolean): void {
    const { s: { view: s }, ds: { view: ds }, dy: { view: dy } } = this.state;
    const L = this.#scaling, u = this.#first, r = this.#second;
    for (const piece of this.pieces) {
      const { first: a, count } = piece, b = a + 1, end = a + count;
      r.fill(0, a, end);
      if (corrects) this.#writeProduct(piece, ds, dy);
      r[a] += target;
      r[b] += target;
      // In scaled terms s and y are one point u, and dy solves u∘dy = r.
      intoScaled(piece, L, s, u);
      const root = L[a] * L[b] / (this.#overSlack[a] * this.#overSlack[b]), trace = u[a] + u[b];
      const along = (u[b] * r[a] + u[a] * r[b] - 2 * tailProduct(piece, u, r)) / root / root;
      dy[a] = (r[a] - r[b] + along * u[b]) / trace;
      dy[b] = (r[b] - r[a] + along * u[a]) / trace;
      for (let p = a + 2; p < end; p++) dy[p] = (2 * r[p] - along * u[p]) / trace;
      outOfScaled(piece, L, dy, dy);
    }
  }

  follow(shed: number): void {
    const { y: { view: y }, dy: { view: dy }, output: { view: output } } = this.state;
    this.scale();
    for (const { first, count } of this.pieces) {
      for (let p = first; p < first + count; p++) dy[p] -= shed * y[p] + output[p];
    }
  }

  scale(): void {
    const { input: { view: input }, output: { view: output } } = this.state;
    for (const piece of this.pieces) {
      intoScaled(piece, this.#scaling, input, output);
      outOfScaled(piece, this.#scaling, output, output);
    }
  }

  limit(inverse: Sides): void {
    const { ds: { view: ds }, dy: { view: dy } } = this.state;
    for (const piece of this.pieces) {
      inverse.primal = Math.max(inverse.primal, this.#depth(piece, this.#overSlack, ds));
      inverse.dual = Math.max(inverse.dual, this.#depth(piece, this.#overMultiplier, dy));
    }
  }

  share(layout: Layout): SchurShare {
    return new FactorShare(layout, this.pieces, this.#scaling);
  }

  root(): Vector {
    const { input } = this.state, root = this.#root ??= input.arena.vector(this.rootLength);
    const from = input.view, to = root.view, scaled = this.#first;
    let at = 0;
    for (const piece of this.pieces) {
      intoScaled(piece, this.#scaling, from, scaled);
      for (let k = 0; k < piece.count; k++) {
        to[at++] = (k < 2 ? 1 : Math.SQRT2) * scaled[piece.first + k];
      }
    }
    return root;
  }

  rowsOf({ first, count }: Piece): Float64Array[] {
    return arrowFactor(this.state.y.part(first, count).view);
  }

  /** The second room = −ds∘dy, in scaled terms. */
  #writeProduct(piece: Piece, ds: Float64Array, dy: Float64Array): void {
    const { first: a, count } = piece, b = a + 1, u = this.#first, v = this.#second;
    invert(piece, this.#scaling, u);
    outOfScaled(piece, u, dy, v);
    intoScaled(piece, this.#scaling, ds, u);
    const shared = tailProduct(piece, u, v);
    for (let p = a + 2; p < a + count; p++) {
      v[p] = -((u[a] + u[b]) * v[p] + (v[a] + v[b]) * u[p]) / 2;
    }
    v[a] = -u[a] * v[a] - shared;
    v[b] = -u[b] * v[b] - shared;
  }

  /** Less the least eigenvalue of a step, relative to the point with this inverse factor. */
  #depth(piece: Piece, inverseFactor: Float64Array, step: Float64Array): number {
    const relative = this.#first;
    outOfScaled(piece, inverseFactor, step, relative);
    const a = relative[piece.first], b = relative[piece.first + 1];
    return Math.sqrt((a - b) * (a - b) / 4 + tailProduct(piece, relative, relative)) - (a + b) / 2;
  }
}

const tailOf = (point: PreciseVector): PreciseVector => point.part(2, point.length - 2);
const squared = (a: Precise): Precise => times(a, a);

export const secondOrder: ConeKind = {
  conesOf: (pieces, state) => [new SecondOrder(pieces, state)],
  congruence: {
    factor(_, y) {
      y.set(0, ...rootOf(y.get(0)));
      const m = tailOf(y).scale(over([1, 0], y.get(0)));
      y.set(1, ...rootOf(plus(y.get(1), negated(m.dot(m)))));
    },
    compose(_, [a, b], out) {
      out.part(0, 2).setTimes(a, b);
      tailOf(out).clear().addScaled(b.get(0), tailOf(a)).addScaled(a.get(1), tailOf(b));
    },
    apply(_, { factor, s }, out) {
      const l = factor.get(0), n = factor.get(1), m = tailOf(factor), b = s.get(1);
      const column = tailOf(out).clear().addScaled(l, tailOf(s)).addScaled(b, m);
      out.set(0, ...plus(times(l, plus(times(l, s.get(0)), m.dot(tailOf(s)))), m.dot(column)));
      out.set(1, ...times(squared(n), b));
      column.scale(n);
    },
    rows(size, factor) {
      const spare = over(factor.get(1), rootOf([size - 1, 0])), m = tailOf(factor);
      return [m.highs(), m.lows()].map((tail, part) =>
        arrowRows(factor.get(0)[part], tail, spare[part])
      );
    },
  },
};
