import type { Arena } from "../../linalg/arena.ts";
import type { Vector } from "../../linalg/vector.ts";

const MEMORY = 20;

/** A gradient g and G⁻¹·g, the gradient in the whitened variables mapped back, side by side. */
interface Slope {
  readonly both: Vector;
  readonly plain: Vector;
  readonly whitened: Vector;
}

interface Pair {
  readonly step: Vector;
  readonly change: Slope;
  curvature: number;
  weight: number;
}

function newSlope(arena: Arena, n: number): Slope {
  const both = arena.vector(2 * n);
  return { both, plain: both.part(0, n), whitened: both.part(n, n) };
}

/** Liu and Nocedal's L-BFGS, in the metric of a Gram matrix G that it never has to solve with. */
export class Lbfgs {
  /** Oldest first. */
  readonly #pairs: Pair[] = [];
  readonly #unused: Pair[];
  readonly #slope: Slope;
  /** Its whitened half ends up as the direction. */
  readonly #work: Slope;

  constructor(arena: Arena, n: number) {
    this.#slope = newSlope(arena, n);
    this.#work = newSlope(arena, n);
    this.#unused = Array.from(
      { length: MEMORY + 1 },
      () => ({ step: arena.vector(n), change: newSlope(arena, n), curvature: 0, weight: 0 }),
    );
  }

  /** Forgets the past, and starts from a point with this gradient. */
  begin(gradient: Float64Array, whitened: Float64Array): void {
    this.#unused.push(...this.#pairs.splice(0));
    this.#setSlope(gradient, whitened);
  }

  /** Moves `length` along the last direction, to a point with this gradient. */
  advance(length: number, gradient: Float64Array, whitened: Float64Array): void {
    const pair = this.#unused.at(-1)!, { step, change } = pair;
    step.setScaled(length, this.#work.whitened);
    change.both.setScaled(-1, this.#slope.both);
    this.#setSlope(gradient, whitened);
    change.both.addScaled(1, this.#slope.both);
    pair.curvature = step.dot(change.plain);
    if (!(pair.curvature > 0 && change.plain.dot(change.whitened) > 0)) return;
    if (this.#pairs.push(this.#unused.pop()!) > MEMORY) this.#unused.push(this.#pairs.shift()!);
  }

  /** Writes the next direction, and returns how fast f falls along it. */
  direction(out: Float64Array): number {
    const pairs = this.#pairs, work = this.#work, direction = work.whitened;
    work.both.setScaled(1, this.#slope.both);
    for (let k = pairs.length - 1; k >= 0; k--) {
      pairs[k].weight = pairs[k].step.dot(work.plain) / pairs[k].curvature;
      work.both.addScaled(-pairs[k].weight, pairs[k].change.both);
    }
    const last = pairs.at(-1);
    const scale = last ? last.curvature / last.change.plain.dot(last.change.whitened) : 1;
    direction.setScaled(-scale, direction);
    for (const { step, change, curvature, weight } of pairs) {
      direction.addScaled(-weight - change.plain.dot(direction) / curvature, step);
    }
    direction.read(out);
    return -this.#slope.plain.dot(direction);
  }

  #setSlope(gradient: Float64Array, whitened: Float64Array): void {
    this.#slope.plain.write(gradient);
    this.#slope.whitened.write(whitened);
  }
}
