import type { Vector } from "../../linalg/vector.ts";

/** Each pair is two more factors in memory, and more pairs hardly save steps. */
export const PAIRS = 4;

interface Pair {
  readonly step: Vector;
  readonly change: Vector;
  curvature: number;
  weight: number;
}

/** L-BFGS on vectors as long as a factor, with as few passes over them as can be. */
export class QuasiNewton {
  /** Oldest first. */
  readonly #pairs: Pair[] = [];
  readonly #unused: Pair[];
  #scale = 1;

  constructor(vector: () => Vector) {
    this.#unused = Array.from(
      { length: PAIRS + 1 },
      () => ({ step: vector(), change: vector(), curvature: 0, weight: 0 }),
    );
  }

  forget(): void {
    this.#unused.push(...this.#pairs.splice(0));
  }

  /** The next direction, which holds until `learn`. */
  direction(gradient: Vector): Vector {
    const pairs = this.#pairs, { step: out, change } = this.#unused.at(-1)!;
    change.setScaled(-1, gradient);
    out.setScaled(1, change);
    for (let k = pairs.length - 1; k >= 0; k--) {
      pairs[k].weight = pairs[k].step.dot(out) / pairs[k].curvature;
      out.addScaled(-pairs[k].weight, pairs[k].change);
    }
    out.setScaled(this.#scale, out);
    for (const { step, change, curvature, weight } of pairs) {
      out.addScaled(weight - change.dot(out) / curvature, step);
    }
    return out;
  }

  /** After a move of `length` along it, to a point with this gradient. */
  learn(length: number, gradient: Vector): void {
    const pair = this.#unused.at(-1)!, { step, change } = pair;
    step.setScaled(length, step);
    change.addScaled(1, gradient);
    pair.curvature = step.dot(change);
    if (!(pair.curvature > 0)) return this.forget();
    this.#scale = pair.curvature / change.dot(change);
    if (this.#pairs.push(this.#unused.pop()!) > PAIRS) this.#unused.push(this.#pairs.shift()!);
  }
}
