import { addScaled, dot } from "../../linalg/vector.ts";

const MEMORY = 20;

interface Pair {
  step: Float64Array;
  change: Float64Array;
  whitenedChange: Float64Array;
  curvature: number;
}

/** A gradient g together with G⁻¹·g, which is the gradient in the whitened variables, mapped back. */
export interface Slope {
  readonly plain: Float64Array;
  readonly whitened: Float64Array;
}

/** Liu and Nocedal's L-BFGS, in the metric of a Gram matrix G that it never has to solve with. */
export class Lbfgs {
  readonly #pairs: Pair[] = [];

  learn(step: Float64Array, before: Slope, after: Slope): void {
    const change = after.plain.map((entry, i) => entry - before.plain[i]),
      curvature = dot(step, change);
    const whitenedChange = after.whitened.map((entry, i) => entry - before.whitened[i]);
    if (!(curvature > 0 && dot(change, whitenedChange) > 0)) return;
    if (this.#pairs.push({ step, change, whitenedChange, curvature }) > MEMORY) this.#pairs.shift();
  }

  direction(slope: Slope): Float64Array {
    const plain = slope.plain.slice(), whitened = slope.whitened.slice(), last = this.#pairs.at(-1);
    const weights = this.#pairs.toReversed().map(({ step, change, whitenedChange, curvature }) => {
      const weight = dot(step, plain) / curvature;
      addScaled(plain, -weight, change);
      addScaled(whitened, -weight, whitenedChange);
      return weight;
    }).reverse();
    const scale = last ? last.curvature / dot(last.change, last.whitenedChange) : 1;
    const direction = whitened.map((entry) => -scale * entry);
    this.#pairs.forEach(({ step, change, curvature }, k) =>
      addScaled(direction, -weights[k] - dot(change, direction) / curvature, step)
    );
    return direction;
  }
}
