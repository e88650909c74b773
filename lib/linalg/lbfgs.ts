// Liu and Nocedal's L-BFGS, with as few passes over its vectors as can be.
import type { Arena } from "./arena.ts";
import type { Vector } from "./vector.ts";

interface Pair {
  readonly step: Vector;
  /** Of the gradient. */
  readonly change: Vector;
  curvature: number;
  weight: number;
}

export interface LbfgsOptions {
  /** How many pairs are kept. */
  readonly memory: number;
  /** Whether each gradient g is given with M⁻¹·g after it, in one vector. M then never has to be solved with here. */
  readonly isPreconditioned?: boolean;
}

export class Lbfgs {
  /** Oldest first. */
  readonly #pairs: Pair[] = [];
  /** The last is the pair in the making. */
  readonly #unused: Pair[];
  /** Without a preconditioner the recursion runs in the step itself. */
  readonly #work?: Vector;
  #scale = 1;

  constructor(arena: Arena, readonly length: number, { memory, isPreconditioned }: LbfgsOptions) {
    const gradient = (): Vector => arena.vector(isPreconditioned ? 2 * length : length);
    this.#unused = Array.from(
      { length: memory + 1 },
      () => ({ step: arena.vector(length), change: gradient(), curvature: 0, weight: 0 }),
    );
    if (isPreconditioned) this.#work = gradient();
  }

  /** Drops the pairs. The next direction is `scale` times steepest descent, by default the last scale. */
  forget(scale: number = this.#scale): void {
    this.#unused.push(...this.#pairs.splice(0));
    this.#scale = scale;
  }

  /** The next direction, which holds until `update`. */
  direction(gradient: Vector): Vector {
    const pairs = this.#pairs, { step: out, change } = this.#unused.at(-1)!;
    const work = this.#work ?? out;
    change.setScaled(-1, gradient);
    work.setScaled(1, change);
    for (let k = pairs.length - 1; k >= 0; k--) {
      pairs[k].weight = pairs[k].step.dot(work) / pairs[k].curvature;
      work.addScaled(-pairs[k].weight, pairs[k].change);
    }
    out.setScaled(this.#scale, this.#preconditioned(work));
    for (const { step, change, curvature, weight } of pairs) {
      out.addScaled(weight - out.dot(change) / curvature, step);
    }
    return out;
  }

  /** After a move of `length` along it, to a point with this gradient. False if the pair shows no curvature, and is not kept. */
  update(length: number, gradient: Vector): boolean {
    const pair = this.#unused.at(-1)!, { step, change } = pair;
    step.setScaled(length, step);
    change.addScaled(1, gradient);
    pair.curvature = step.dot(change);
    const square = this.#preconditioned(change).dot(change);
    if (!(pair.curvature > 0 && square > 0)) return false;
    this.#scale = pair.curvature / square;
    this.#pairs.push(this.#unused.pop()!);
    if (this.#unused.length === 0) this.#unused.push(this.#pairs.shift()!);
    return true;
  }

  #preconditioned(gradient: Vector): Vector {
    return gradient.part(gradient.length - this.length, this.length);
  }
}
