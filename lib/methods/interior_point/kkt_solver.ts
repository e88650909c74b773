import type { Address } from "../../linalg/arena.ts";
import { addScaled, dot, norm } from "../../linalg/arrays.ts";
import { KktMatrix } from "../scaled_space/kkt_matrix.ts";
import type { ScaledOperator } from "../scaled_space/scaled_operator.ts";

const MOST_CORRECTIONS = 10;

/** A change of x and y that keeps the rows within the Gram matrix met, and what it takes off the residuals. */
interface Correction {
  readonly x: Float64Array;
  readonly y: Address;
  readonly effect: Float64Array;
}

/**
 * Solves 𝒜*y = p and 𝒜x − y = q for the scaled 𝒜, where an equality's row is 𝒜x = q. The factor of
 * the Gram matrix is damped and, near the end of the path, inexact. So it only preconditions the
 * generalised conjugate residual method, whose residual cannot grow.
 */
export class KktSolver {
  readonly kkt: KktMatrix;
  readonly #room: Address[];
  /** For each of the Gram matrix's bordering rows: where its entry and its scale stand, in doubles. */
  readonly #border: { at: number; scaleAt: number; isEquality: boolean }[];

  constructor(readonly scaling: ScaledOperator) {
    this.kkt = new KktMatrix(scaling);
    this.#room = Array.from({ length: MOST_CORRECTIONS }, () => scaling.vector());
    this.#border = this.kkt.bordering.map(({ piece: { kind, first, offset, u }, position }) => ({
      at: offset / 8 + position - first,
      scaleAt: u / 8 + position - first,
      isEquality: kind === "equalities",
    }));
  }

  /** Returns x and writes y, with a residual of `enough` where that can be had. */
  solve(p: Float64Array, q: Address, y: Address, enough: number): Float64Array {
    const { scaling } = this, { length, arena: { kernels, f64 } } = scaling, n = p.length;
    const x = new Float64Array(n), residual = new Float64Array(n + this.#border.length);
    kernels.copyScaled(length, -1, q, y);
    this.#border.forEach(({ at, scaleAt }, k) => {
      residual[n + k] = f64[(q >>> 3) + at] / f64[scaleAt];
      f64[(y >>> 3) + at] = 0;
    });
    const corrections: Correction[] = [];
    scaling.backward(y, residual.subarray(0, n));
    for (let i = 0; i < n; i++) residual[i] = p[i] - residual[i];

    for (const room of this.#room) {
      const next = this.#correctionFor(residual, room), unreduced = norm(next.effect);
      for (const earlier of corrections) {
        const share = dot(next.effect, earlier.effect) / dot(earlier.effect, earlier.effect);
        addScaled(next.x, -share, earlier.x);
        addScaled(next.effect, -share, earlier.effect);
        kernels.addScaled(length, -share, earlier.y, next.y);
      }
      if (!(norm(next.effect) > 1e-8 * unreduced)) break;
      const share = dot(residual, next.effect) / dot(next.effect, next.effect);
      addScaled(x, share, next.x);
      addScaled(residual, -share, next.effect);
      kernels.addScaled(length, share, next.y, y);
      if (norm(residual) <= enough) break;
      corrections.push(next);
    }
    return x;
  }

  #correctionFor(residual: Float64Array, y: Address): Correction {
    const { scaling } = this, { f64 } = scaling.arena, n = scaling.layout.variables;
    const solution = residual.slice(),
      x = solution.subarray(0, n),
      effect = new Float64Array(residual.length);
    this.kkt.solve(solution);
    scaling.forward(x, 0, y);
    this.#border.forEach(({ at, scaleAt, isEquality }, k) => {
      const multiplier = solution[n + k] / f64[scaleAt];
      effect[n + k] = (f64[(y >>> 3) + at] - (isEquality ? 0 : multiplier)) / f64[scaleAt];
      f64[(y >>> 3) + at] = multiplier;
    });
    scaling.backward(y, effect.subarray(0, n));
    return { x, y, effect };
  }
}
