import { Lbfgs } from "../../linalg/lbfgs.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { FactoredDual } from "../factored/factored_dual.ts";

/** Each pair of L-BFGS is two more factors in memory, and more pairs hardly save steps. */
export const PAIRS = 4;

/** The least α > 0 at which a·α + b·α² + c·α³ + d·α⁴ stops falling, for a < 0. Infinite if it never does. */
export function firstMinimum(a: number, b: number, c: number, d: number): number {
  const slope = (t: number): number => a + t * (2 * b + t * (3 * c + t * 4 * d));
  let high = b > 0 ? -a / (2 * b) : 1;
  while (slope(high) > 0 && slope(high / 2) > 0) high /= 2;
  while (slope(high) <= 0 && high < 1e100) high *= 2;
  if (!(slope(high) > 0)) return Infinity;
  let low = high / 2;
  for (let halvings = 0; halvings < 30; halvings++) {
    const middle = (low + high) / 2;
    if (slope(middle) > 0) high = middle;
    else low = middle;
  }
  return low;
}

/** ⟨B, Y⟩ − x·r + σ/2·Σ wᵢrᵢ² as a function of R, where Y = RRᵀ and r = 𝒜*Y + c. */
export class Lagrangian {
  /** x − σ·w·r, whose slack S makes the gradient 2SR. */
  readonly estimate: Vector;
  readonly #x: Vector;
  readonly #costs: Vector;
  readonly #weights: Vector;
  readonly #residual: Vector;
  /** How r changes along a direction, and room to weigh that. */
  readonly #first: Vector;
  readonly #second: Vector;
  readonly #weighted: Vector;
  /** By position. */
  readonly #slack: Vector;
  readonly #linear: Vector;
  readonly #quadratic: Vector;
  readonly #gradient: Vector;
  readonly #memory: Lbfgs;
  #sigma = 0;

  constructor(
    readonly space: FactoredDual,
    readonly R: Vector,
    data: { costs: Float64Array; weights: Float64Array; x: Float64Array },
  ) {
    const { arena, operator } = space;
    this.estimate = arena.vectorOf(data.x);
    this.#costs = arena.vectorOf(data.costs);
    this.#weights = arena.vectorOf(data.weights);
    [this.#x, this.#residual, this.#first, this.#second, this.#weighted] = Array.from(
      { length: 5 },
      () => arena.vector(data.x.length),
    );
    [this.#slack, this.#linear, this.#quadratic] = [0, 1, 2].map(() => operator.vector());
    this.#gradient = space.vector();
    this.#memory = new Lbfgs(arena, R.length, { memory: PAIRS });
  }

  /** Takes the estimate for x, and goes on with this σ. */
  updateMultipliers(sigma: number): void {
    this.#sigma = sigma;
    this.#x.setScaled(1, this.estimate);
    // Afresh, since the steps only update it.
    this.space.square(this.R, this.#linear);
    this.space.operator.backward(this.#linear, this.#residual);
    this.#residual.addScaled(1, this.#costs);
    this.#differentiate();
  }

  /** A step of L-BFGS, to the least value along its line. False if there is none. */
  step(): boolean {
    const { space, R } = this, { operator } = space, first = this.#first, second = this.#second;
    const direction = this.#memory.direction(this.#gradient), weighted = this.#weighted;
    space.expand(R, direction, this.#linear, this.#quadratic);
    operator.backward(this.#linear, first);
    operator.backward(this.#quadratic, second);
    const slope = operator.inner(this.#slack, this.#linear),
      bend = operator.inner(this.#slack, this.#quadratic);
    weighted.setProducts(this.#weights, first);
    const square = this.#sigma / 2 * weighted.dot(first), cube = this.#sigma * weighted.dot(second);
    weighted.setProducts(this.#weights, second);
    const length = slope < 0
      ? firstMinimum(slope, bend + square, cube, this.#sigma / 2 * weighted.dot(second))
      : NaN;
    if (!Number.isFinite(length)) return this.#memory.forget(), false;
    R.addScaled(length, direction);
    this.#residual.addScaled(length, first);
    this.#residual.addScaled(length * length, second);
    this.#differentiate();
    if (!this.#memory.update(length, this.#gradient)) this.#memory.forget();
    return true;
  }

  /** ‖r‖ in the weights' norm. */
  get infeasibility(): number {
    this.#weighted.setProducts(this.#weights, this.#residual);
    return Math.sqrt(this.#weighted.dot(this.#residual));
  }

  /** ‖SR‖/‖R‖, about how far S is from vanishing on Y's range. */
  get stationarity(): number {
    return this.#gradient.norm() / 2 / this.R.norm();
  }

  /** What −⟨B, Y⟩ would be, to first order, once Y met its equations. */
  get dualValue(): number {
    return this.#costs.dot(this.estimate) - this.#gradient.dot(this.R) / 2;
  }

  #differentiate(): void {
    const { estimate, space } = this, { operator } = space, slack = this.#slack;
    this.#weighted.setProducts(this.#weights, this.#residual);
    estimate.setScaled(1, this.#x);
    estimate.addScaled(-this.#sigma, this.#weighted);
    operator.forward(estimate, slack);
    slack.setScaled(-1, slack);
    slack.addScaled(1, operator.constant);
    space.gradient(slack, this.R, this.#gradient);
  }
}
