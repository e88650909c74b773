// Newton steps on the homogeneous self-dual embedding (Ye, Todd and Mizuno), with Mehrotra's
// predictor and corrector. They drive these residuals to zero, together with ⟨s, y⟩ + τκ:
//   primal 𝒜x + s − τB,   dual 𝒜*y + τc,   gap κ + c·x + ⟨B, y⟩.
// If τ stays positive, x/τ and y/τ are optimal. If κ does, y or x is a certificate.
import type { Arena } from "../../linalg/arena.ts";
import { addScaled, dot } from "../../linalg/arrays.ts";
import { NumericalError } from "../../linalg/numerical_error.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { Layout } from "../../oracles/layout.ts";
import { ScaledOperator } from "../scaled_space/scaled_operator.ts";
import { shareOf } from "../scaled_space/scaled_space.ts";
import { Cones } from "./cones.ts";
import { KktSolver } from "./kkt_solver.ts";

/** The share of the way to the cones' boundary that a step goes. */
const STEP_SHARE = 0.98;
const SHORTEST_STEP = 1e-4;
/** A bounded variable has about μ/x² on the Schur complement's diagonal. Every variable gets this share of that. */
const REGULARIZATION = 0.01;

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
  readonly dx: Float64Array;
  /** dτ/τ */
  readonly dLogTau: number;
  readonly dKappa: number;
  /** The longest step that stays in the cones. */
  readonly longest: number;
}

export class Embedding {
  readonly x: Float64Array;
  tau = 1;
  kappa = 1;
  /** The share of the first residuals that is left, in exact arithmetic. */
  remaining = 1;
  readonly cones: Cones;
  readonly #operator: ScaledOperator;
  readonly #kkt: KktSolver;
  /** τB − 𝒜x, which the cones' slack equals once the primal residual is gone. */
  readonly #trueSlack: Vector;
  readonly #rightSide: Vector;
  /** What ds + dy must be. */
  readonly #complementarity: Vector;
  /** How y answers a change of τ. */
  readonly #dyPerTau: Vector;
  readonly #dy: Vector;
  readonly #ds: Vector;

  constructor(arena: Arena, layout: Layout, readonly costs: Float64Array) {
    const operator = this.#operator = new ScaledOperator(arena, layout);
    operator.identity = false;
    this.x = new Float64Array(layout.variables);
    this.cones = new Cones(operator);
    this.#kkt = new KktSolver(operator);
    this.#trueSlack = operator.vector();
    this.#rightSide = operator.vector();
    this.#complementarity = operator.vector();
    this.#dyPerTau = operator.vector();
    this.#dy = operator.vector();
    this.#ds = operator.vector();
  }

  /** Takes a step. False if rounding has left none to take. */
  advance(): boolean {
    try {
      const mu = this.#dualityMeasure();
      this.#factor(mu);
      const residuals = this.#residuals();
      const column = this.#tauColumn(residuals);
      const affine = this.#affineDirection(residuals, column);
      const sigma = centring(affine);
      const combined = this.#combinedDirection(residuals, column, affine, sigma, mu);
      const alpha = Math.min(STEP_SHARE * combined.longest, 1);
      if (!(alpha > SHORTEST_STEP) || !combined.dx.every(Number.isFinite)) return false;
      this.#move(alpha, combined, sigma);
      this.cones.updateScaling();
      return true;
    } catch (error) {
      if (error instanceof NumericalError) return false;
      throw error;
    }
  }

  #dualityMeasure(): number {
    const { slack, degree } = this.cones;
    return (slack.dot(slack) + this.tau * this.kappa) / (degree + 1);
  }

  #factor(mu: number): void {
    const { x, tau } = this;
    this.#kkt.matrix.factor((i) => REGULARIZATION * mu / (tau * tau + x[i] * x[i]));
  }

  #residuals(): Residuals {
    const { x, tau, kappa, cones: { multiplier } } = this, dual = new Float64Array(x.length);
    this.#operator.forward(x.map((entry) => -entry), -tau, this.#trueSlack);
    this.#operator.backward(multiplier, dual);
    addScaled(dual, tau, this.costs);
    return { dual, gap: tau * kappa + this.#trueSlack.dot(multiplier) };
  }

  /**
   * B is huge once scaled. So x and y move in proportion with τ, which leaves residuals on the right
   * of the system, and its accuracy follows them.
   */
  #tauColumn({ dual }: Residuals): TauColumn {
    const { tau, kappa, cones, costs } = this, dy = this.#dyPerTau, side = this.#rightSide;
    side.setScaled(1, this.#trueSlack);
    side.addScaled(1, cones.slack);
    const dx = this.#solve(dual.map((entry) => -entry), dy);
    dy.addScaled(1, cones.multiplier);
    return { dx, pivot: tau * kappa - tau * dot(costs, dx) - this.#trueSlack.dot(dy) };
  }

  #affineDirection(residuals: Residuals, column: TauColumn): Direction {
    this.#complementarity.setScaled(-1, this.cones.slack);
    return this.#direction(residuals, column, 1, -this.tau * this.kappa);
  }

  #combinedDirection(
    residuals: Residuals,
    column: TauColumn,
    affine: Direction,
    sigma: number,
    mu: number,
  ): Direction {
    const { tau, kappa } = this;
    this.cones.centre(sigma * mu, this.#ds, this.#dy, this.#complementarity);
    const product = sigma * mu - tau * kappa - tau * affine.dLogTau * affine.dKappa;
    return this.#direction(residuals, column, 1 - sigma, product);
  }

  /** The direction that removes a share of the residuals, with τ·dκ + κ·dτ = product. */
  #direction(
    { dual, gap }: Residuals,
    column: TauColumn,
    share: number,
    product: number,
  ): Direction {
    const { x, tau, kappa, cones, costs } = this, side = this.#rightSide;
    const ds = this.#ds, dy = this.#dy;
    side.setScaled(share, this.#trueSlack);
    side.addScaled(-share, cones.slack);
    side.addScaled(-1, this.#complementarity);
    const dx = this.#solve(dual.map((entry) => -share * entry), dy);
    const dLogTau = (product + share * gap + tau * dot(costs, dx) + this.#trueSlack.dot(dy)) /
      column.pivot;
    addScaled(dx, dLogTau, column.dx);
    addScaled(dx, dLogTau, x);
    dy.addScaled(dLogTau, this.#dyPerTau);
    ds.setScaled(1, this.#complementarity);
    ds.addScaled(-1, dy);
    for (const piece of this.#operator.pieces) {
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
    // A step needs the residuals to shrink, not to vanish.
    return this.#kkt.solve(dualSide, this.#rightSide, dy, Math.max(1e-5 * this.remaining, 1e-17));
  }

  #move(alpha: number, { dx, dLogTau, dKappa }: Direction, sigma: number): void {
    addScaled(this.x, alpha, dx);
    this.tau *= 1 + alpha * dLogTau;
    this.kappa += alpha * dKappa;
    this.remaining *= 1 - alpha * (1 - sigma);
    this.cones.slack.addScaled(alpha, this.#ds);
    this.cones.multiplier.addScaled(alpha, this.#dy);
  }
}

/** Mehrotra's σ: the shorter the affine step, the more the combined one aims at the central path. */
function centring(affine: Direction): number {
  const left = 1 - Math.min(affine.longest, 1);
  return left * left * left;
}
