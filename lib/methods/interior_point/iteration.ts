// Mehrotra's predictor and corrector. It drives B − 𝒜x − s, c + 𝒜*y and ⟨s, y⟩ to zero. The iterate is
// kept divided by the τ of the self-dual embedding. If τ stays positive it converges to an optimum, and
// if τ vanishes beside κ, then y or x grows along a certificate.
import { NumericalError } from "../../linalg/numerical_error.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { Sides } from "./cones/cone.ts";
import { type Aim, Direction } from "./direction.ts";
import { STEP } from "./settings.ts";
import type { NewtonSystem } from "./systems/newton_system.ts";

/**
 * In the `embedding` the residuals shrink in step with μ, which keeps the iterates bounded where the
 * problem has no interior. The others hold τ. An `infeasible` step removes the residuals as fast as it
 * can, with a length for each side, but is taken in the embedding if its predictor finds the solution
 * far away. A `primal` or a `dual` one removes that residual while the gap waits, and a `held` one neither.
 */
export type StepKind = "embedding" | "infeasible" | "primal" | "dual" | "held";

/** How far an iterate is from optimal, in its system's coordinates. */
export interface Measures {
  readonly primalValue: number;
  readonly dualValue: number;
  /** ⟨s, y⟩ */
  readonly complementarity: number;
  /** The largest entries of the residuals. */
  readonly residuals: Sides;
  /** What the dual residual can hide of the objective, at this x. */
  readonly charge: number;
}

/** τ, and κ divided by it. */
export interface Homogeneous {
  readonly tau: number;
  readonly kappa: number;
}

/** A direction's lengths, and its dκ. */
interface Step extends Sides {
  readonly kind: StepKind;
  readonly aim: Aim;
  readonly dKappa: number;
}

const PREDICTOR: Aim = {
  target: 0,
  corrects: false,
  shed: 1,
  shares: { primal: 1, dual: 1 },
  enough: Infinity,
};

export class Iteration {
  homogeneous: Homogeneous;
  measures!: Measures;
  /** The lengths of the last step. After a full one, the residual that it aimed at is gone. */
  lengths: Sides = { primal: 0, dual: 0 };
  readonly #direction: Direction;

  /** The system's cones must have an iterate. */
  constructor(readonly system: NewtonSystem, from?: Homogeneous) {
    this.#direction = new Direction(system);
    this.measure();
    this.homogeneous = from ?? { tau: 1, kappa: this.#mu || 1 };
  }

  /** Takes a step. False if rounding has left none to take. */
  advance(kind: StepKind): boolean {
    try {
      const step = this.#findAccurately(kind);
      if (!this.#move(step)) return false;
      this.measure();
      if (step.kind === "infeasible") this.homogeneous = { ...this.homogeneous, kappa: this.#mu };
      return Number.isFinite(this.measures.complementarity + this.measures.charge);
    } catch (error) {
      if (error instanceof NumericalError) return false;
      throw error;
    }
  }

  measure(): void {
    const { system } = this,
      { primal, dual } = this.#direction.residuals,
      { x, costs, constant } = system;
    const { operator, isLinear, state: { s, y } } = system.cones;
    system.forward(x, primal);
    primal.setScaled(-1, primal);
    primal.addScaled(1, constant);
    primal.addScaled(-1, s);
    const noise = isLinear ? STEP.noise.linear * x.largest() : STEP.noise.curved * s.largest();
    const isFeasible = primal.largest() <= noise;
    // A step would magnify rounding error in this residual, and could not remove it.
    if (isFeasible && !isLinear) primal.clear();
    system.backward(y, dual);
    dual.addScaled(1, costs);
    dual.setScaled(-1, dual);
    this.measures = {
      primalValue: costs.dot(x),
      dualValue: -operator.inner(constant, y),
      complementarity: operator.inner(s, y),
      residuals: { primal: isFeasible ? 0 : primal.largest(), dual: dual.largest() },
      charge: dual.view.reduce((sum, entry, i) => sum + Math.abs(entry * x.get(i)), 0),
    };
  }

  get #mu(): number {
    return this.measures.complementarity / this.system.cones.degree || 0;
  }

  /** Finds the step, and again for as long as the system can make it more accurate. */
  #findAccurately(kind: StepKind): Step {
    const direction = this.#direction, { system, homogeneous: { tau } } = this;
    let step: Step | undefined;
    const solve = (): number => {
      try {
        step = this.#find(kind);
        return direction.left >= 0 ? direction.left : Infinity;
      } catch (error) {
        if (!(error instanceof NumericalError)) throw error;
        step = undefined;
        return Infinity;
      }
    };
    const left = solve(),
      allowed = Math.max(step?.aim.enough ?? 0, direction.residuals.dual.norm());
    if (left > allowed) system.improve?.(solve, { left, allowed, broken: 1 / tau });
    if (!step) throw new NumericalError("the Newton system is singular");
    return step;
  }

  /** It leaves the direction in the cones' state. */
  #find(asked: StepKind): Step {
    const { system, homogeneous: { tau, kappa }, measures: { complementarity } } = this;
    const { degree, isLinear } = system.cones;
    system.factor(this.#mu || kappa);
    const predictor = this.#predict(asked), { kind } = predictor, { delta } = this.#direction;
    const mu = kind === "embedding" ? (complementarity + kappa) / (degree + 1) : this.#mu;
    const sigma = this.#centring(predictor), { linear, curved, bonus } = STEP.share;
    const isBlocked = !isLinear && predictor.primal < STEP.unblocked && this.lengths.primal < 1;
    const shares = {
      primal: kind === "primal" || (kind === "infeasible" && !isBlocked) ? 1 : 1 - sigma,
      dual: kind === "dual" || kind === "infeasible" ? 1 : 1 - sigma,
    };
    const enough = system.accuracy(kind === "dual" ? 0 : mu * tau);
    // τ's own part in the second-order term is a multiple of y.
    const aim = {
      target: sigma * mu,
      corrects: true,
      shed: 1 - delta * (1 + delta),
      shares,
      enough,
    };
    const share = isLinear ? linear : curved + bonus * Math.min(predictor.primal, predictor.dual);
    const corrector = this.#stepFor(aim, kind, share);
    return isLinear && kind === "infeasible" ? this.#recentred(corrector) : corrector;
  }

  #predict(kind: StepKind): Step {
    const direction = this.#direction, { complementarity, residuals } = this.measures;
    // The solution cannot be far from an iterate that is feasible on both sides.
    const mayEmbed = kind === "embedding" ||
      (kind === "infeasible" && residuals.primal + residuals.dual > 0);
    direction.prepare(mayEmbed ? complementarity + this.homogeneous.kappa : undefined);
    // Where Gondzio's correctors can lengthen a short step, it is left to them.
    const isJammed = !this.system.cones.isLinear &&
      Math.min(this.lengths.primal || 1, this.lengths.dual || 1) < STEP.jammed;
    const isEmbedded = kind === "embedding" ||
      (mayEmbed && (isJammed || direction.deltaOfPredictor() < -STEP.farFrom));
    if (!isEmbedded) direction.holdTau();
    return this.#stepFor(PREDICTOR, isEmbedded ? "embedding" : kind, 1);
  }

  /** The direction, and the lengths that go this share of the way to the cones' boundary. */
  #stepFor(aim: Aim, kind: StepKind, share: number): Step {
    const shed = this.#direction.find(aim), { kappa } = this.homogeneous;
    const dKappa = kind === "embedding" ? aim.target - shed * kappa : 0;
    const { primal, dual } = this.#lengthsWithin(share, aim.corrects ? 0.02 : 0.1);
    if (kind === "infeasible") return { kind, aim, dKappa, primal, dual };
    const length = Math.min(
      primal,
      dual,
      share / Math.max(-dKappa / kappa - this.#direction.delta, 0),
    );
    return { kind, aim, dKappa, primal: length, dual: length };
  }

  /** The cones see the direction without its part along the iterate, which δ puts back. */
  #lengthsWithin(share: number, accuracy: number): Sides {
    const { delta } = this.#direction, least = Math.max(share + delta, 0);
    const inverse = { primal: least, dual: least };
    for (const cone of this.system.cones.all) cone.limit(inverse, accuracy);
    const lengthAt = (own: number): number => own === share + delta ? 1 : share / (own - delta);
    return { primal: lengthAt(inverse.primal), dual: lengthAt(inverse.dual) };
  }

  /** Mehrotra's σ, from what the predictor leaves of μ. As in SDPT3, a short predictor lowers the power. */
  #centring({ kind, primal, dual }: Step): number {
    const shorter = Math.min(primal, dual), cube = (value: number): number => value * value * value;
    if (kind === "primal" || kind === "dual") {
      return Math.max(cube(1 - shorter), STEP.leastCentring);
    }
    if (kind !== "infeasible") return cube(1 - shorter);
    const { operator, isLinear, state: { s, y, ds, dy } } = this.system.cones;
    const change = primal * operator.inner(ds, y) + dual * operator.inner(s, dy) +
      primal * dual * operator.inner(ds, dy);
    const left = Math.min(Math.max(1 + change / this.measures.complementarity, 0), 1) || 0;
    const power = isLinear ? 3 : 3 * shorter * shorter;
    return power >= 2.5 ? cube(left) : power >= 1.5 ? left * left : left;
  }

  /** Gondzio's correctors, for as long as they lengthen a short step. */
  #recentred(step: Step): Step {
    const { most, longEnough, gain } = STEP.recentring;
    const further = (length: number): number => Math.min(1.5 * length + 0.2, 1);
    for (let k = 0; k < most && Math.min(step.primal, step.dual) < longEnough; k++) {
      const { aim, primal, dual } = step, wanted = { primal: further(primal), dual: further(dual) };
      const isBetter = (): boolean => {
        const found = this.#lengthsWithin(STEP.share.linear, 0);
        if (found.primal + found.dual > gain * (primal + dual)) step = { ...step, ...found };
        return step.primal !== primal || step.dual !== dual;
      };
      if (!this.#direction.recentre(aim, wanted, isBetter)) break;
    }
    return step;
  }

  #move(step: Step): boolean {
    const { system, homogeneous: { tau, kappa } } = this, { dx, delta } = this.#direction;
    const { all, state: { s, y, ds, dy, input: before } } = system.cones;
    const divided = (length: number): number => length / (1 + length * delta);
    const move = (
      side: Vector,
      change: Vector,
      longest: number,
      isInside: (by: number) => boolean,
    ): number => {
      before.setScaled(1, side);
      return backtracked(longest, (length) => {
        side.setScaled(1, before);
        side.addScaled(divided(length), change);
        return isInside(divided(length));
      });
    };
    if (!Number.isFinite(dx.norm() + dy.norm())) return false;
    const primal = move(s, ds, step.primal, () => all.every((cone) => cone.factorSlack()));
    const longest = step.kind === "infeasible" ? step.dual : primal;
    const dual = move(y, dy, longest, (by) => all.every((cone) => cone.factorMultiplier(by)));
    const length = Math.min(primal, dual);
    if (!(Math.max(primal, dual) > STEP.shortest && length > 0)) return false;
    system.x.addScaled(divided(primal), dx);
    for (const cone of all) cone.accept(divided(dual));
    this.lengths = { primal, dual };
    this.homogeneous = {
      tau: tau * (1 + length * delta),
      kappa: kappa + divided(length) * step.dKappa,
    };
    system.moved?.(1 - divided(dual) * (step.aim.shares.dual + delta));
    return true;
  }
}

/** The longest of some shrinking lengths that works, or 0. */
function backtracked(length: number, works: (length: number) => boolean): number {
  const { factor, most } = STEP.backtracking;
  for (let tries = 0; tries < most; tries++, length *= factor) if (works(length)) return length;
  return 0;
}
