// Inequalities, for which H = y/s.
import type { Vector } from "../../../linalg/vector.ts";
import { type Piece, positionsOf } from "../../../oracles/layout.ts";
import { single } from "../../../problem/multipliers.ts";
import { STEP } from "../settings.ts";
import type { Cone, ConeKind, Sides, State } from "./cone.ts";

export class Nonnegative implements Cone {
  readonly degree: number;
  readonly rootLength: number;
  readonly operations = 0;
  readonly #positions: Int32Array;
  #root?: Vector;

  constructor(pieces: readonly Piece[], readonly state: State) {
    this.#positions = positionsOf(pieces);
    this.degree = this.rootLength = this.#positions.length;
  }

  // `limit` is exact, so a step cannot leave the cone.
  factorSlack = (): boolean => true;
  factorMultiplier = (): boolean => true;
  accept(): void {}

  aim(target: number, corrects: boolean): void {
    const { s: { view: s }, ds: { view: ds }, dy: { view: dy } } = this.state;
    for (const p of this.#positions) dy[p] = (corrects ? target - ds[p] * dy[p] : target) / s[p];
  }

  follow(shed: number): void {
    const { s: { view: s }, y: { view: y }, dy: { view: dy }, input: { view: input } } = this.state;
    for (const p of this.#positions) dy[p] -= y[p] * (shed + input[p] / s[p]);
  }

  scale(): void {
    const { s: { view: s }, y: { view: y }, input: { view: input }, output: { view: output } } =
      this.state;
    for (const p of this.#positions) output[p] = y[p] / s[p] * input[p];
  }

  limit(inverse: Sides): void {
    const { s: { view: s }, y: { view: y }, ds: { view: ds }, dy: { view: dy } } = this.state;
    for (const p of this.#positions) {
      if (-ds[p] > inverse.primal * s[p]) inverse.primal = -ds[p] / s[p];
      if (-dy[p] > inverse.dual * y[p]) inverse.dual = -dy[p] / y[p];
    }
  }

  recentre(target: number, { primal, dual }: Sides): void {
    const { s: { view: s }, y: { view: y }, ds: { view: ds }, dy: { view: dy } } = this.state;
    const output = this.state.output.view, { spread } = STEP;
    for (const p of this.#positions) {
      const product = (s[p] + primal * ds[p]) * (y[p] + dual * dy[p]);
      const wanted = Math.min(Math.max(product, target / spread), spread * target);
      output[p] = Math.max(wanted - product, -spread * target) / s[p];
    }
  }

  root(): Vector {
    const { s, y, input } = this.state, root = this.#root ??= s.arena.vector(this.rootLength);
    this.#positions.forEach((p, k) => root.set(k, Math.sqrt(y.get(p) / s.get(p)) * input.get(p)));
    return root;
  }

  setMultiplier({ first }: Piece, rows: readonly Float64Array[]): void {
    rows.forEach(([y], i) => this.state.y.set(first + i, y));
  }

  rowsOf({ first, count }: Piece): Float64Array[] {
    return Array.from(this.state.y.part(first, count).view, single);
  }
}

export const nonnegative: ConeKind = {
  conesOf: (pieces, state) => [new Nonnegative(pieces, state)],
  congruence: {
    factor() {},
    compose: (_, [a, b], out) => out.setTimes(a, b),
    apply: (_, { factor, s }, out) => out.setTimes(factor, s),
    rows: (_, y) => [y.highs(), y.lows()].map((part) => Array.from(part, single)),
  },
};
