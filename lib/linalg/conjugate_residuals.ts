import { addScaled, dot, norm } from "./arrays.ts";

export interface Krylov {
  /** The matrix times a vector. */
  times(vector: Float64Array): Float64Array;
  /** About the inverse of that, in a new array. */
  precondition?(vector: Float64Array): Float64Array;
  /** The residual that may be left. */
  readonly enough: number;
  readonly mostSteps: number;
  /** How many earlier directions are kept. One does for a symmetric matrix with no preconditioner. */
  readonly memory?: number;
  /** It ends once this many steps have not halved the residual. */
  readonly patience?: number;
}

/** A direction with less than this share of its effect left is rounding error. */
const NEW_SHARE = 1e-8;

/** Solves by the generalised conjugate residual method, whose residual cannot grow even where the matrix is singular. */
export function conjugateResiduals(side: Float64Array, krylov: Krylov): Float64Array {
  const { enough, mostSteps, memory = Infinity, patience = Infinity } = krylov;
  const residual = side.slice(), solution = new Float64Array(side.length);
  const past: { direction: Float64Array; effect: Float64Array; square: number }[] = [];
  for (let step = 0, least = Infinity, leastAt = 0; step < mostSteps; step++) {
    const size = norm(residual);
    if (size < least / 2) [least, leastAt] = [size, step];
    if (!(size > enough) || step > leastAt + patience) break;
    const direction = krylov.precondition?.(residual) ?? residual.slice();
    const effect = krylov.times(direction), whole = norm(effect);
    for (const earlier of past) {
      const share = dot(effect, earlier.effect) / earlier.square;
      addScaled(direction, -share, earlier.direction);
      addScaled(effect, -share, earlier.effect);
    }
    const square = dot(effect, effect), share = dot(residual, effect) / square;
    if (!(Math.sqrt(square) > NEW_SHARE * whole)) break;
    addScaled(solution, share, direction);
    addScaled(residual, -share, effect);
    if (past.push({ direction, effect, square }) > memory) past.shift();
  }
  return solution;
}
