// Beck and Teboulle's FISTA step, which the three Nesterov methods share.
import { isLinearSystem } from "../../problem/problem.ts";
import type { Context } from "../method.ts";

/** The Lipschitz constant of the smooth gradient: (4.11), or Lemma 13 on a linear system. */
export function smoothness({ problem, constants: { operatorNorm } }: Context): number {
  return (isLinearSystem(problem) ? 1 : 2) * operatorNorm * operatorNorm;
}

export class Fista {
  readonly x: Float64Array;
  #t = 1;
  readonly #context: Context;
  readonly #y: Float64Array;
  readonly #gradient: Float64Array;
  readonly #stepSize: number;

  constructor(context: Context) {
    this.#context = context;
    this.x = context.start;
    this.#y = this.x.slice();
    this.#gradient = new Float64Array(this.x.length);
    const L = smoothness(context);
    this.#stepSize = L > 0 ? 1 / L : 0;
  }

  /** Takes a step, and returns whether it went uphill by the gradient that it used. */
  step(): boolean {
    const { x } = this, y = this.#y, gradient = this.#gradient, t = this.#t;
    this.#context.oracle.evaluate(y, gradient);
    this.#t = (1 + Math.sqrt(1 + 4 * t * t)) / 2;
    const momentum = (t - 1) / this.#t;
    let slope = 0;
    for (let i = 0; i < x.length; i++) {
      const next = y[i] - this.#stepSize * gradient[i];
      slope += gradient[i] * (next - x[i]);
      y[i] = next + momentum * (next - x[i]);
      x[i] = next;
    }
    return slope > 0;
  }

  /** Forgets the momentum, and begins a phase. */
  restart(): void {
    this.#t = 1;
    this.#y.set(this.x);
    this.#context.restart();
  }
}
