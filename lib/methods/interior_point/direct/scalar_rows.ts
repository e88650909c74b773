import type { Vector } from "../../../linalg/vector.ts";
import type { Operator } from "../../../oracles/operator.ts";
import type { Sides, State } from "./state.ts";

/**
 * All inequalities and equalities. An inequality's step has dy = aim − (y/s)·ds. It is either folded
 * into the Schur complement by that formula, or borders it with dy as an unknown, as an equality does.
 */
export class ScalarRows {
  /** Positions. */
  readonly inequalities: Int32Array;
  readonly equalities: Int32Array;
  /** y/s at the folded rows, and 0 elsewhere. */
  readonly foldedWeights: Vector;
  readonly aim: Vector;
  readonly #borders: Uint8Array;

  constructor(operator: Operator, readonly state: State, readonly border: Int32Array) {
    const positionsOf = (wanted: string): Int32Array =>
      Int32Array.from(
        operator.pieces.flatMap(({ kind, first, count }) =>
          kind === wanted ? Array.from({ length: count }, (_, i) => first + i) : []
        ),
      );
    this.inequalities = positionsOf("inequalities");
    this.equalities = positionsOf("equalities");
    this.foldedWeights = operator.vector();
    this.aim = operator.vector();
    this.#borders = new Uint8Array(operator.image.length);
    for (const p of border) this.#borders[p] = 1;
  }

  /** s/y, which is 0 for an equality. */
  resistance(position: number): number {
    const slack = this.state.s.get(position);
    return slack && slack / this.state.y.get(position);
  }

  prepare(): void {
    const { inequalities, state: { s, y } } = this;
    for (let k = 0; k < inequalities.length; k++) {
      const p = inequalities[k];
      if (!this.#borders[p]) this.foldedWeights.set(p, y.get(p) / s.get(p));
    }
  }

  /** Sets dy for ds = 0 and s·y = target. To correct, it allows for the product of the last direction. */
  begin(target: number, corrects: boolean): void {
    const { inequalities, equalities, aim, state: { s, y, ds, dy } } = this;
    for (let k = 0; k < inequalities.length; k++) {
      const p = inequalities[k], product = corrects ? ds.get(p) * dy.get(p) : 0;
      aim.set(p, (target - product) / s.get(p) - y.get(p));
      dy.set(p, this.#borders[p] ? 0 : aim.get(p));
    }
    for (let k = 0; k < equalities.length; k++) dy.set(equalities[k], 0);
  }

  /** Gondzio's corrector: aims to bring the products after so long a step back to within ten times `target`. */
  recentre(target: number, { primal, dual }: Sides): void {
    const { inequalities, aim, state: { s, y, ds, dy } } = this;
    for (let k = 0; k < inequalities.length; k++) {
      const p = inequalities[k];
      const product = (s.get(p) + primal * ds.get(p)) * (y.get(p) + dual * dy.get(p));
      const wanted = Math.min(Math.max(product, target / 10), 10 * target);
      const change = Math.max(wanted - product, -10 * target) / s.get(p);
      aim.set(p, aim.get(p) + change);
      if (!this.#borders[p]) dy.set(p, dy.get(p) + change);
    }
  }

  /** The ds that a bordering row's dy calls for. */
  impliedStep(position: number): number {
    return (this.aim.get(position) - this.state.dy.get(position)) * this.resistance(position);
  }

  /** Raises each side to the reciprocal of the longest step that keeps these rows positive. */
  limit(inverse: Sides): void {
    const { inequalities, state: { s, y, ds, dy } } = this;
    let { primal, dual } = inverse;
    for (let k = 0; k < inequalities.length; k++) {
      const p = inequalities[k];
      primal = Math.max(primal, -ds.get(p) / s.get(p));
      dual = Math.max(dual, -dy.get(p) / y.get(p));
    }
    inverse.primal = primal;
    inverse.dual = dual;
  }
}
