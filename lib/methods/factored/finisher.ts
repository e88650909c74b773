// A first-order iterate is feasible on neither side. This makes of one a pair that the verifier can
// accept: x moves inward by its slack's least eigenvalue, and Y is restored to its equations.
import { Arena } from "../../linalg/arena.ts";
import { addScaled, dot } from "../../linalg/arrays.ts";
import { type Product, Ritz } from "../../linalg/ritz.ts";
import type { Vector } from "../../linalg/vector.ts";
import { largestMatrix } from "../../oracles/layout.ts";
import { Operator, type PlacedPiece } from "../../oracles/operator.ts";
import { objectiveScale, type ScaledProblem } from "../scaling/scaled_problem.ts";
import type { Candidate } from "../method.ts";
import { originalMultipliers, type PieceRows, writeOriginalPoint } from "../scaling/equilibrate.ts";
import { findInward, type Inward } from "./inward.ts";
import { restoreDual } from "./restore_dual.ts";

/** Of the tolerance: the gap that is offered, and what an estimate of the shift may take of what is left. */
const OFFERED = 0.9, ESTIMATED = 0.7;
/** Lanczos finds an eigenvalue that lies a share δ of the norm outside in about this many steps over √δ. */
const STEPS_PER_ROOT = 4, MOST_STEPS = 20_000;

/** The piece whose slack is most negative, and by how much, in units of the inward step. */
export interface Deficit {
  readonly amount: number;
  readonly piece: number;
}

export class Finisher {
  readonly inward?: Inward;
  /** The floating-point operations of its searches so far. */
  operations = 0;
  readonly #operator: Operator;
  readonly #x: Vector;
  /** By position: what brings the inward step's growth to the identity. */
  readonly #levels: Vector;
  readonly #ritz: Ritz;

  constructor(readonly scaled: ScaledProblem, readonly tolerance: number) {
    const { layout } = scaled.data, { row, column } = layout, arena = new Arena();
    const inward = this.inward = findInward(layout);
    this.#operator = new Operator(arena, layout);
    this.#x = arena.vector(layout.variables);
    this.#levels = this.#operator.vector();
    this.#ritz = new Ritz(arena, largestMatrix(layout), MOST_STEPS);
    layout.pieces.forEach(({ first, count }, k) => {
      const growth = inward?.growth[k];
      for (let p = first; p < first + count; p++) {
        this.#levels.set(p, growth ? 1 / Math.sqrt(growth[row[p]] * growth[column[p]]) : 1);
      }
    });
  }

  /** The deficit that the tolerance pays for, beside a gap. Without a way inward, x must do as it is. */
  affordable(x: Float64Array, dualValue: number): number {
    const { scaled, inward, tolerance } = this, value = dot(scaled.costs, x);
    const left = OFFERED * tolerance * objectiveScale(scaled, value) - (value - dualValue);
    return inward ? left / Math.max(dot(scaled.costs, inward.from(x)), 1e-300) : tolerance / 100;
  }

  /** The relative gap that would be left once x had made up for a deficit. */
  gapOf(x: Float64Array, dualValue: number, { amount }: Deficit): number {
    const { scaled, inward } = this, value = dot(scaled.costs, x);
    const price = inward ? dot(scaled.costs, inward.from(x)) : 0;
    return (Math.abs(value - dualValue) + price * Math.max(amount, 0)) /
      objectiveScale(scaled, value);
  }

  /** An estimate, which is rough once it is clearly above `allowed`. */
  deficit(x: Float64Array, allowed: number): Deficit {
    const operator = this.#operator;
    operator.apply(this.#x.write(x));
    operator.image.setProducts(operator.image, this.#levels);
    return operator.pieces.reduce((worst, own, piece) => {
      const amount = worst.amount > allowed ? -Infinity : this.#topOf(own, allowed);
      return amount > worst.amount ? { amount, piece } : worst;
    }, { amount: -Infinity, piece: 0 });
  }

  /** The eigenvector behind the last `deficit`, if that was clearly too large and of a matrix piece. */
  deficientVector({ piece }: Deficit): Float64Array {
    const own = this.#operator.pieces[piece], out = this.#x.arena.vector(own.size);
    this.#ritz.vector(productOf(own), out);
    return out.read();
  }

  /** The pair, if it seems to be within the tolerance, given x's deficit. */
  candidate(x: Float64Array, deficit: number, rows: PieceRows): Candidate | undefined {
    const { scaled, inward } = this, { problem, data, dualScale } = scaled;
    const restored = restoreDual(data.layout, scaled.costs, rows);
    const charge = restored.residual.reduce((sum, miss, i) => sum + Math.abs(miss * x[i]), 0);
    const affordable = this.affordable(x, restored.value - 2 * charge);
    if (!(deficit <= affordable * (1 + ESTIMATED) / 2)) return undefined;
    // The estimate is from below, so the shift takes a share of what is to spare as well.
    const shift = Math.max(deficit, 0) +
      Math.min(affordable - Math.max(deficit, 0), affordable / 2);
    const shifted = x.slice();
    if (inward) addScaled(shifted, Math.min(shift, 1), inward.from(x));
    return {
      x: writeOriginalPoint(data, shifted, 1, shifted),
      dual: originalMultipliers(problem, data, restored.rows, dualScale),
    };
  }

  /** Whether a deficit is worth a `candidate`. */
  static isWithin(deficit: Deficit, affordable: number): boolean {
    return deficit.amount <= ESTIMATED * affordable;
  }

  #topOf(piece: PlacedPiece, allowed: number): number {
    const { kind, size, count, image: { values } } = piece;
    if (kind === "equalities") return values.largest();
    if (kind === "inequalities") return values.read().reduce((a, b) => Math.max(a, b));
    const enough = STEPS_PER_ROOT * Math.sqrt(2 * values.norm() / Math.sqrt(size) / allowed);
    const { value, steps } = this.#ritz.top(
      size,
      productOf(piece),
      ({ value, residual, steps }) =>
        steps >= Math.min(enough, 20 * size) ||
        residual <= (value > allowed ? value / 8 : allowed / 100),
    );
    this.operations += 40 * steps * (count + size);
    return value;
  }
}

function productOf({ image }: PlacedPiece): Product {
  return (x, out) => {
    out.clear();
    image.addProductTo(out, 1, x);
  };
}
