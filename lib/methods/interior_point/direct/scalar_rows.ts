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
  /** By position, and 0 where they do not apply: y/s at the folded rows, and s/y. */
  readonly foldedWeights: Vector;
  readonly resistances: Vector;
  readonly aim: Vector;
  /** 1 at the inequalities, and at those of them that are folded. */
  readonly #isInequality: Vector;
  readonly #isFolded: Vector;
  readonly #overSlack: Vector;
  readonly #overMultiplier: Vector;
  readonly #work: Vector;

  constructor(operator: Operator, readonly state: State, readonly border: Int32Array) {
    const positions: number[] = [];
    for (const { kind, first, count } of operator.pieces) {
      for (let p = first; kind === "inequalities" && p < first + count; p++) positions.push(p);
    }
    this.inequalities = new Int32Array(positions);
    [
      this.foldedWeights,
      this.resistances,
      this.aim,
      this.#isInequality,
      this.#isFolded,
      this.#overSlack,
      this.#overMultiplier,
      this.#work,
    ] = Array.from({ length: 8 }, () => operator.vector());
    for (const p of positions) this.#isInequality.set(p, 1);
    this.#isFolded.setScaled(1, this.#isInequality);
    for (let k = 0; k < border.length; k++) this.#isFolded.set(border[k], 0);
  }

  prepare(): void {
    const { inequalities, state: { s, y } } = this;
    if (inequalities.length === 0) return;
    invertAt(inequalities, s.view, this.#overSlack.view);
    invertAt(inequalities, y.view, this.#overMultiplier.view);
    this.resistances.setProducts(s, this.#overMultiplier);
    this.foldedWeights.setProducts(y, this.#overSlack);
    this.foldedWeights.setProducts(this.foldedWeights, this.#isFolded);
  }

  /**
   * Sets dy for ds = 0 and s·y = target, and clears it at all other positions. To correct, it allows
   * for the product of the last direction.
   */
  begin(target: number, corrects: boolean): void {
    const { aim, state: { y, ds, dy } } = this, work = this.#work;
    if (this.inequalities.length === 0) return dy.clear();
    aim.setScaled(target, this.#isInequality);
    work.setProducts(ds, dy);
    if (corrects) aim.addScaled(-1, work);
    aim.setProducts(aim, this.#overSlack);
    work.setProducts(y, this.#isInequality);
    aim.addScaled(-1, work);
    dy.setProducts(aim, this.#isFolded);
  }

  /** Gondzio's corrector: aims to bring the products after so long a step back to within ten times `target`. */
  recentre(target: number, { primal, dual }: Sides): void {
    const { s, y, ds, dy, input: slacks } = this.state, change = this.#work;
    slacks.setScaled(1, s);
    slacks.addScaled(primal, ds);
    change.setScaled(1, y);
    change.addScaled(dual, dy);
    change.setProducts(change, slacks);
    const products = change.view;
    for (let p = 0; p < products.length; p++) {
      const wanted = Math.min(Math.max(products[p], target / 10), 10 * target);
      products[p] = Math.max(wanted - products[p], -10 * target);
    }
    change.setProducts(change, this.#overSlack);
    this.aim.addScaled(1, change);
    change.setProducts(change, this.#isFolded);
    dy.addScaled(1, change);
  }

  /** The ds that each row's dy calls for. It holds until the next call of any method. */
  impliedSteps(): Vector {
    const work = this.#work;
    work.setScaled(1, this.aim);
    work.addScaled(-1, this.state.dy);
    work.setProducts(work, this.resistances);
    return work;
  }

  /** Raises each side to the reciprocal of the longest step that keeps these rows positive. */
  limit(inverse: Sides): void {
    if (this.inequalities.length === 0) return;
    const { ds, dy } = this.state, work = this.#work;
    work.setProducts(ds, this.#overSlack);
    inverse.primal = Math.max(inverse.primal, work.deepest());
    work.setProducts(dy, this.#overMultiplier);
    inverse.dual = Math.max(inverse.dual, work.deepest());
  }
}

function invertAt(positions: Int32Array, from: Float64Array, to: Float64Array): void {
  for (let k = 0; k < positions.length; k++) to[positions[k]] = 1 / from[positions[k]];
}
