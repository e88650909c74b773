import { CarefulSum } from "../verify/careful_sum.ts";

/**
 * A number as doubles work it out, and what they lost on the way. The solver needs both, since
 * rounded coefficients can give an unstable system's Lyapunov inequality a solution.
 */
export type Coefficient = readonly [value: number, lost: number];

export const NOTHING: Coefficient = [0, 0];

export function exactly(value: number): Coefficient {
  return [value, 0];
}

/** sum + a·b */
export function addProduct(sum: Coefficient, a: Coefficient, b: Coefficient): Coefficient {
  const value = sum[0] + a[0] * b[0], lost = new CarefulSum();
  lost.add(sum[0], 1);
  lost.add(a[0], b[0]);
  lost.add(value, -1);
  return [value, (lost.value || 0) + sum[1] + a[0] * b[1] + a[1] * (b[0] + b[1])];
}

/** The mean of two, as the nearest double and the rest. */
export function preciseMean(a: Coefficient, b: Coefficient): Coefficient {
  const sum = new CarefulSum();
  sum.addPrecise(a[0], a[1], 0.5, 0);
  sum.addPrecise(b[0], b[1], 0.5, 0);
  return Number.isFinite(sum.low) ? [sum.value, sum.low] : exactly(a[0]);
}
