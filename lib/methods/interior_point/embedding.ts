// Newton steps on the homogeneous self-dual embedding (Ye, Todd and Mizuno), with Mehrotra's
// predictor and corrector. They drive these residuals to zero, together with ⟨s, y⟩ + τκ:
//   primal 𝒜x + s − τB,   dual 𝒜*y + τc,   gap κ + c·x + ⟨B, y⟩.
// If τ stays positive, x/τ and y/τ are optimal. If κ does, y or x is a certificate.
import { addScaled, dot } from "../../linalg/arrays.ts";
import { NumericalError } from "../../linalg/numerical_error.ts";
import type { Vector } from "../../linalg/vector.ts";
import { shareOf } from "../scaled_space/scaled_space.ts";
import type { Cones } from "./cones.ts";
import type { NewtonSystem } from "./newton_system.ts";

/** The share of the way to the cones' boundary that a step goes. */
const STEP_SHARE = 0.98;
const SHORTEST_STEP = 1e-4;
/** While a residual is being removed, the gap waits for it. */
const LEAST_CENTRING = 0.5;

/** The primal residual is a vector of the scaled space, and is kept there. */
interface Residuals {
  readonly dual: Float64Array;
  readonly gap: number;
}

/** How x answers a change of τ, and the pivot by which τ is then eliminated. */
interface TauColumn {
  readonly dx: Float64Array;
  readonly pivot: number;
}

/** A search direction. Its ds and dy are vectors of the scaled space, and are kept there. */
interface Direction {
  /** The change in x, beyond that in proportion with τ. */
  readonly dx: Float64Array;
  /** dτ/τ */
  readonly dLogTau: number;
  readonly dKappa: number;
  /** The longest step that stays in the cones. */
  readonly longest: number;
}

/**
 * The residuals that a step tries to remove at once. The others shrink with the duality measure,
 * which keeps the iterates bounded where the problem has no interior.
 */
export interface Aims {
  readonly primal?: boolean;
  readonly dual?: boolean;
  /** Holds τ, as the plain method does. The embedding cannot remove one residual before the others. */
  readonly holdTau?: boolean;
}

/** The shares of the residuals that a full step removes. */
type Shares = Record<"primal" | "dual" | "gap", number>;

export class Embedding {
  kappa = 1;
  /** Whether the last step went all the way, so that the residuals it aimed at are gone. */
  wasFull = false;
  /** The share of the first residuals that is left, in exact arithmetic. */
  remaining = 1;
  readonly #cones: Cones;
  /** τB − 𝒜x, which the cones' slack equals once the primal residual is gone. */
  readonly #trueSlack: Vector;
  readonly #rightSide: Vector;
  /** What ds + dy must be. */
  readonly #complementarity: Vector;
  /** How y answers a change of τ. */
  readonly #dyPerTau: Vector;
  readonly #dy: Vector;
  readonly #ds: Vector;
  #aims: Aims = {};

  constructor(readonly system: NewtonSystem) {
    const { operator } = this.#cones = system.cones;
    this.#trueSlack = operator.vector();
    this.#rightSide = operator.vector();
    this.#complementarity = operator.vector();
    this.#dyPerTau = operator.vector();
    this.#dy = operator.vector();
    this.#ds = operator.vector();
  }

  /** ⟨s, y⟩/τ², the duality gap that is left once the residuals are gone. */
  get complementarity(): number {
    const { slack } = this.#cones, { tau } = this.system;
    return slack.dot(slack) / (tau * tau);
  }

  /** Takes a step. False if rounding has left none to take. */
  advance(aims: Aims = {}): boolean {
    this.#aims = aims;
    try {
      const mu = this.#dualityMeasure();
      this.system.factor(mu);
      const residuals = this.#residuals();
      const column = aims.holdTau ? undefined : this.#tauColumn(residuals);
      const affine = this.#affineDirection(residuals, column);
      const sigma = centring(affine, aims);
      const shares = {
        primal: aims.primal ? 1 : 1 - sigma,
        dual: aims.dual ? 1 : 1 - sigma,
        gap: 1 - sigma,
      };
      const combined = this.#combinedDirection(residuals, column, affine, shares, sigma * mu);
      const alpha = Math.min(STEP_SHARE * combined.longest, 1);
      if (!(alpha > SHORTEST_STEP) || !combined.dx.every(Number.isFinite)) return false;
      this.#move(alpha, combined, shares);
      return true;
    } catch (error) {
      if (error instanceof NumericalError) return false;
      throw error;
    }
  }

  #dualityMeasure(): number {
    const { slack, degree } = this.#cones;
    return (slack.dot(slack) + this.system.tau * this.kappa) / (degree + 1);
  }

  #residuals(): Residuals {
    const dual = this.system.residuals(this.#trueSlack);
    return {
      dual,
      gap: this.system.tau * this.kappa + this.#trueSlack.dot(this.#cones.multiplier),
    };
  }

  /**
   * B is huge once scaled. So x and y move in proportion with τ, which leaves residuals on the right
   * of the system, and its accuracy follows them.
   */
  #tauColumn({ dual }: Residuals): TauColumn {
    const { tau, costs } = this.system, dy = this.#dyPerTau, side = this.#rightSide;
    side.setScaled(1, this.#trueSlack);
    side.addScaled(1, this.#cones.slack);
    const dx = this.#solve(dual.map((entry) => -entry), dy);
    dy.addScaled(1, this.#cones.multiplier);
    return { dx, pivot: tau * this.kappa - tau * dot(costs, dx) - this.#trueSlack.dot(dy) };
  }

  #affineDirection(residuals: Residuals, column: TauColumn | undefined): Direction {
    this.#complementarity.setScaled(-1, this.#cones.slack);
    const product = -this.system.tau * this.kappa;
    return this.#direction(residuals, column, { primal: 1, dual: 1, gap: 1 }, product);
  }

  #combinedDirection(
    residuals: Residuals,
    column: TauColumn | undefined,
    affine: Direction,
    shares: Shares,
    target: number,
  ): Direction {
    const { tau } = this.system;
    this.#cones.centre(target, this.#ds, this.#dy, this.#complementarity);
    const product = target - tau * this.kappa - tau * affine.dLogTau * affine.dKappa;
    return this.#direction(residuals, column, shares, product);
  }

  /** The direction that removes shares of the residuals, with τ·dκ + κ·dτ = product. */
  #direction(
    { dual, gap }: Residuals,
    column: TauColumn | undefined,
    shares: Shares,
    product: number,
  ): Direction {
    const { kappa, system: { tau, costs } } = this, cones = this.#cones, side = this.#rightSide;
    const ds = this.#ds, dy = this.#dy, trueSlack = this.#trueSlack;
    side.setScaled(shares.primal, trueSlack);
    side.addScaled(-shares.primal, cones.slack);
    side.addScaled(-1, this.#complementarity);
    const dx = this.#solve(dual.map((entry) => -shares.dual * entry), dy);
    let dLogTau = 0;
    if (column) {
      dLogTau = (product + shares.gap * gap + tau * dot(costs, dx) + trueSlack.dot(dy)) /
        column.pivot;
      addScaled(dx, dLogTau, column.dx);
      dy.addScaled(dLogTau, this.#dyPerTau);
    }
    ds.setScaled(1, this.#complementarity);
    ds.addScaled(-1, dy);
    for (const piece of cones.operator.pieces) {
      if (piece.kind === "equalities") shareOf(ds, piece).clear();
    }
    const dKappa = product / tau - kappa * dLogTau;
    const inverse = Math.max(
      cones.inverseStep(ds),
      cones.inverseStep(dy),
      -dLogTau,
      -dKappa / kappa,
    );
    return { dx, dLogTau, dKappa, longest: 1 / inverse };
  }

  #solve(dualSide: Float64Array, dy: Vector): Float64Array {
    // A step needs the residuals to shrink, not to vanish, unless that is its aim.
    const enough = this.#aims.dual ? 0 : 1e-5 * this.remaining;
    return this.system.solve(dualSide, this.#rightSide, dy, Math.max(enough, 1e-17));
  }

  #move(alpha: number, { dx, dLogTau, dKappa }: Direction, shares: Shares): void {
    this.wasFull = alpha === 1;
    this.kappa += alpha * dKappa;
    this.remaining *= 1 - alpha * shares.gap;
    this.#cones.slack.addScaled(alpha, this.#ds);
    this.#cones.multiplier.addScaled(alpha, this.#dy);
    this.system.move(alpha, dx, dLogTau, 1 - alpha * shares.dual);
  }
}

/** Mehrotra's σ: the shorter the affine step, the more the combined one aims at the central path. */
function centring(affine: Direction, { primal, dual }: Aims): number {
  const left = 1 - Math.min(affine.longest, 1);
  return Math.max(left * left * left, dual || primal ? LEAST_CENTRING : 0);
}
