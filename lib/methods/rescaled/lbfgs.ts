import type { Address, Arena } from "../../linalg/arena.ts";

const MEMORY = 20;

/** A gradient g, followed by G⁻¹·g, which is the gradient in the whitened variables, mapped back. */
type Slope = Address;

interface Pair {
  readonly step: Address;
  readonly change: Slope;
  curvature: number;
  weight: number;
}

/** Liu and Nocedal's L-BFGS, in the metric of a Gram matrix G that it never has to solve with. */
export class Lbfgs {
  /** Oldest first. */
  readonly #pairs: Pair[] = [];
  readonly #unused: Pair[];
  readonly #slope: Slope;
  readonly #work: Slope;

  constructor(readonly arena: Arena, readonly n: number) {
    this.#slope = arena.doubles(2 * n);
    this.#work = arena.doubles(2 * n);
    this.#unused = Array.from(
      { length: MEMORY + 1 },
      () => ({ step: arena.doubles(n), change: arena.doubles(2 * n), curvature: 0, weight: 0 }),
    );
  }

  /** Forgets the past, and starts from a point with this gradient. */
  begin(gradient: Float64Array, whitened: Float64Array): void {
    this.#unused.push(...this.#pairs.splice(0));
    this.#setSlope(gradient, whitened);
  }

  /** Moves `length` along the last direction, to a point with this gradient. */
  advance(length: number, gradient: Float64Array, whitened: Float64Array): void {
    const { arena: { kernels }, n } = this, pair = this.#unused.at(-1)!, { step, change } = pair;
    kernels.copyScaled(n, length, this.#work + 8 * n, step);
    kernels.copyScaled(2 * n, -1, this.#slope, change);
    this.#setSlope(gradient, whitened);
    kernels.addScaled(2 * n, 1, this.#slope, change);
    pair.curvature = kernels.dot(n, step, change);
    if (!(pair.curvature > 0 && kernels.dot(n, change, change + 8 * n) > 0)) return;
    if (this.#pairs.push(this.#unused.pop()!) > MEMORY) this.#unused.push(this.#pairs.shift()!);
  }

  /** Writes the next direction, and returns how fast f falls along it. */
  direction(out: Float64Array): number {
    const { arena, n } = this,
      { kernels } = arena,
      pairs = this.#pairs,
      work = this.#work,
      direction = work + 8 * n;
    kernels.copyScaled(2 * n, 1, this.#slope, work);
    for (let k = pairs.length - 1; k >= 0; k--) {
      pairs[k].weight = kernels.dot(n, pairs[k].step, work) / pairs[k].curvature;
      kernels.addScaled(2 * n, -pairs[k].weight, pairs[k].change, work);
    }
    const last = pairs.at(-1),
      scale = last ? last.curvature / kernels.dot(n, last.change, last.change + 8 * n) : 1;
    kernels.copyScaled(n, -scale, direction, direction);
    for (const { step, change, curvature, weight } of pairs) {
      kernels.addScaled(
        n,
        -weight - kernels.dot(n, change, direction) / curvature,
        step,
        direction,
      );
    }
    arena.read(direction, out);
    return -kernels.dot(n, this.#slope, direction);
  }

  #setSlope(gradient: Float64Array, whitened: Float64Array): void {
    this.arena.write(this.#slope, gradient);
    this.arena.write(this.#slope + 8 * this.n, whitened);
  }
}
