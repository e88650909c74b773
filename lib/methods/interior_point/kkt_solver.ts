import { addScaled, dot, norm } from "../../linalg/arrays.ts";
import type { Vector } from "../../linalg/vector.ts";
import { KktMatrix } from "../schur/kkt_matrix.ts";
import type { ScaledOperator, ScaledPiece } from "../scaled_space/scaled_operator.ts";
import { packedRoot, TwiceFactored } from "./twice_factored.ts";

const MOST_CORRECTIONS = 10;

/** A change of x and y that keeps the rows within the Schur complement met, and what it takes off the residuals. */
interface Correction {
  readonly x: Float64Array;
  readonly y: Vector;
  readonly effect: Float64Array;
}

/**
 * Solves 𝒜*y = p and 𝒜x − y = q for the scaled 𝒜, where an equality's row is 𝒜x = q. The factor of
 * the Schur complement is damped and, near the end of the path, inexact. So it only preconditions the
 * generalised conjugate residual method, whose residual cannot grow.
 */
export class KktSolver {
  /** The residual that the last solve left. */
  left = 0;
  #matrix: KktMatrix<ScaledPiece> | TwiceFactored;
  readonly #room: Vector[];
  /** For each of the bordering rows: where it stands in a vector of the scaled space. */
  readonly #border: { at: number; isEquality: boolean }[];

  constructor(readonly operator: ScaledOperator) {
    const { bordering } = this.#matrix = new KktMatrix(operator);
    this.#room = Array.from({ length: MOST_CORRECTIONS }, () => operator.vector());
    this.#border = bordering.map(({ piece: { kind, first, offset }, position }) => ({
      at: offset + position - first,
      isEquality: kind === "equalities",
    }));
  }

  factor(damping: (variable: number) => number): void {
    this.#matrix.factor(damping);
  }

  /** Turns to a dearer and far more exact factor from the next `factor` on. False if there is none. */
  sharpen(): boolean {
    const root = packedRoot(this.operator);
    if (this.#matrix instanceof TwiceFactored || this.#border.length > 0) return false;
    if (!TwiceFactored.isAffordable(root)) return false;
    this.#matrix = new TwiceFactored(root);
    return true;
  }

  /** Returns x and writes y, with a residual of `enough` where that can be had. */
  solve(p: Float64Array, q: Vector, y: Vector, enough: number): Float64Array {
    const { operator } = this, { scales } = operator, n = p.length;
    const x = new Float64Array(n), residual = new Float64Array(n + this.#border.length);
    y.setScaled(-1, q);
    this.#border.forEach(({ at }, k) => {
      residual[n + k] = q.get(at) / scales.get(at);
      y.set(at, 0);
    });
    const corrections: Correction[] = [];
    operator.backward(y, residual.subarray(0, n));
    for (let i = 0; i < n; i++) residual[i] = p[i] - residual[i];

    for (const room of this.#room) {
      const next = this.#correctionFor(residual, room), unreduced = norm(next.effect);
      for (const earlier of corrections) {
        const share = dot(next.effect, earlier.effect) / dot(earlier.effect, earlier.effect);
        addScaled(next.x, -share, earlier.x);
        addScaled(next.effect, -share, earlier.effect);
        next.y.addScaled(-share, earlier.y);
      }
      if (!(norm(next.effect) > 1e-8 * unreduced)) break;
      const share = dot(residual, next.effect) / dot(next.effect, next.effect);
      addScaled(x, share, next.x);
      addScaled(residual, -share, next.effect);
      y.addScaled(share, next.y);
      if (norm(residual) <= enough) break;
      corrections.push(next);
    }
    this.left = norm(residual);
    return x;
  }

  #correctionFor(residual: Float64Array, y: Vector): Correction {
    const { operator } = this, { scales } = operator, n = operator.layout.variables;
    const solution = residual.slice(),
      x = solution.subarray(0, n),
      effect = new Float64Array(residual.length);
    this.#matrix.solve(solution);
    operator.forward(x, 0, y);
    this.#border.forEach(({ at, isEquality }, k) => {
      const multiplier = solution[n + k] / scales.get(at);
      effect[n + k] = (y.get(at) - (isEquality ? 0 : multiplier)) / scales.get(at);
      y.set(at, multiplier);
    });
    operator.backward(y, effect.subarray(0, n));
    return { x, y, effect };
  }
}
