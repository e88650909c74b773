// Linear rates: the factor by which a step multiplies a bound, and that by which it multiplies the error.

/** By a series, since Math.log differs between engines. `x` is positive and finite. */
function logarithm(x: number): number {
  let halvings = 0;
  for (; x > 65_536; x /= 65_536) halvings += 16;
  for (; x < 1 / 65_536; x *= 65_536) halvings -= 16;
  for (; x > Math.SQRT2; x /= 2) halvings++;
  for (; x < Math.SQRT1_2; x *= 2) halvings--;
  const z = (x - 1) / (x + 1);
  let sum = 0;
  for (let k = 21; k > 0; k -= 2) sum = sum * z * z + 1 / k;
  return 2 * z * sum + halvings * Math.LN2;
}

/** The rate whose logarithm this is, with three digits of itself, or of its distance from 1. */
function rateOf(slope: number): number {
  let doublings = 0;
  for (; Math.abs(slope) > 1e-5; slope /= 2) doublings++;
  let change = slope * (1 + slope / 2);
  for (; doublings > 0 && Math.abs(change) < 0.3; doublings--) change *= 2 + change;
  if (Math.abs(change) < 0.3) return Number((1 + Number(change.toPrecision(3))).toPrecision(15));
  let rate = 1 + change;
  for (; doublings > 0; doublings--) rate *= rate;
  return Number(Math.min(rate, Number.MAX_VALUE / 2).toPrecision(3));
}

/** Least squares of a value's logarithm against the step. */
export class FittedRate {
  #count = 0;
  #meanStep = 0;
  #meanLog = 0;
  #spread = 0;
  #covariance = 0;

  add(step: number, value: number): void {
    if (!(value > 0 && value < Infinity)) return;
    const offset = step - this.#meanStep, log = logarithm(value);
    this.#count++;
    this.#meanStep += offset / this.#count;
    this.#meanLog += (log - this.#meanLog) / this.#count;
    this.#spread += offset * (step - this.#meanStep);
    this.#covariance += offset * (log - this.#meanLog);
  }

  get rate(): number | undefined {
    return this.#count > 2 ? rateOf(this.#covariance / this.#spread) : undefined;
  }
}

/** Below this a bound is about to lose digits. */
const LEAST_BOUND = 1e-290;

/** Tells from a bound's values whether it is Cρᵗ, or a staircase along that. */
export class ClaimedRate {
  #last?: { t: number; bound: number; isFirst: boolean };
  #slope?: number;
  #slopes = 0;
  #isLinear = true;

  /** `t` starts again with each phase. */
  add(t: number, bound: number): void {
    if (!this.#isLinear || !(bound > LEAST_BOUND && bound < 1 / LEAST_BOUND)) return;
    const last = this.#last && this.#last.t < t ? this.#last : undefined;
    if (bound === last?.bound) return;
    this.#last = { t, bound, isFirst: !last };
    // The first stair may be a step shorter than the others.
    if (!last || last.isFirst) return;
    const slope = logarithm(Math.min(Math.max(bound / last.bound, LEAST_BOUND), 2)) / (t - last.t),
      first = this.#slope ??= slope;
    this.#slopes++;
    this.#isLinear = slope < 0 && Math.abs(slope - first) <= 8 * Number.EPSILON - 1e-6 * first;
  }

  get rate(): number | undefined {
    return this.#isLinear && this.#slopes > 1 ? rateOf(this.#slope!) : undefined;
  }
}

/** The rate of a theorem by which each period leaves at most this share. */
export function rateOfPeriods(shrink: number, period: number): number {
  return rateOf(logarithm(shrink) / period);
}
