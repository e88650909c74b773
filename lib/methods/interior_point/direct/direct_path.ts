// The infeasible primal-dual method, with Mehrotra's predictor and corrector. It drives
// B − 𝒜x − S, c + 𝒜*Y and ⟨S, Y⟩ to zero, and has no answer where there is no optimum.
import type { Arena } from "../../../linalg/arena.ts";
import { NumericalError } from "../../../linalg/numerical_error.ts";
import type { Vector } from "../../../linalg/vector.ts";
import { single } from "../../../problem/multipliers.ts";
import type { PieceRows } from "../../scaling/equilibrate.ts";
import type { ScaledProblem } from "../../scaling/scaled_problem.ts";
import { type Aim, NewtonStep } from "./newton_step.ts";
import { startLinear, startOnIdentity } from "./starting_point.ts";
import type { Sides } from "./state.ts";

/** A bounded variable has about μ/x² on the Schur complement's diagonal. Every variable gets this share of that. */
const REGULARIZATION = 1e-7;
/** A linear system is solved to this share of μ. */
const ACCURACY = 1e-4;
/** A dual residual is harmless below the first of these, if it also hides under the second share of the objective. */
const HARMLESS = { size: 1e-10, share: 1e-8 };
/** A step that leaves so many times the residual that it may is found again: with less caution, and with more. */
const HELD_BACK = 10, SPOILT = 1e3;
const DARING = 10, RETREATS = [2, 4, 10], LAST_RETREAT = 300, LEAST_CAUTION = 2e-16;
/** A residual above this is no fault of caution: the factor has broken down. */
const BROKEN = 1;
/** The share of the way to the boundary that a step goes, and what a full predictor adds to it for a matrix. */
const STEP_SHARE = { linear: 0.995, matrix: 0.9, bonus: 0.08 };
/** A linear program's step gets up to so many of Gondzio's correctors, while it is shorter than this. */
const MOST_RECENTRINGS = 3, LONG_STEP = 0.9;
/** A step that leaves a cone is cut by this, so many times. */
const BACKTRACK = 0.8, MOST_BACKTRACKS = 12;
/** A residual this far below its terms is rounding error. */
const NOISE = { linear: 1e-15, matrix: 1e-14 };

/** A step of no more operations than this is cheap. */
export const CHEAP_OPERATIONS = 1e7;

/** How far an iterate is from optimal, in the scaled problem. */
export interface Measures {
  readonly primalValue: number;
  readonly dualValue: number;
  /** ⟨S, Y⟩, and that over the number of eigenvalues. */
  readonly complementarity: number;
  readonly mu: number;
  /** The largest entries of the residuals. */
  readonly residuals: Sides;
  /** What the dual residual can hide of the objective, at this x. */
  readonly charge: number;
}

export class DirectPath {
  readonly step: NewtonStep;
  readonly isLinear: boolean;
  measures!: Measures;
  readonly #x: Vector;
  readonly #costs: Vector;
  /** B − 𝒜x − S and −c − 𝒜*Y. */
  readonly #primal: Vector;
  readonly #dual: Vector;
  readonly #degree: number;
  #mayDare = true;

  constructor(arena: Arena, readonly scaled: ScaledProblem) {
    const { layout } = scaled.data, step = this.step = new NewtonStep(arena, layout);
    this.#x = arena.vector(layout.variables);
    this.#costs = arena.vectorOf(scaled.costs);
    this.#primal = step.operator.vector();
    this.#dual = arena.vector(layout.variables);
    this.#degree = step.cones.reduce((sum, { size }) => sum + size, step.rows.inequalities.length);
    this.isLinear = step.cones.length === 0;
    if (this.isLinear) startLinear(step, this.#costs, this.#x);
    else startOnIdentity(step, scaled);
    this.#measure();
  }

  /** Takes a step. False if rounding has left none to take. */
  advance(): boolean {
    const { isLinear } = this, enough = this.#enough();
    try {
      const isSound = isLinear || this.step.isSharp;
      if (!this.#move(isSound ? this.#findStep(enough) : this.#findWithCare(enough))) return false;
      this.#measure();
      return Number.isFinite(this.measures.mu + this.measures.charge);
    } catch (error) {
      if (error instanceof NumericalError) return false;
      throw error;
    }
  }

  /** x, in the scaled variables. */
  point(): Float64Array {
    return this.#x.read();
  }

  /** What gives the present Y as factors, even after later steps. */
  keepDual(): () => PieceRows {
    const { cones, operator, state } = this.step, y = state.y.read();
    const factors = new Map(cones.map((cone) => [cone.piece, cone.factorRows()]));
    return () =>
      operator.pieces.map((piece) =>
        factors.get(piece) ??
          Array.from({ length: piece.size }, (_, i) => single(y[piece.first + i]))
      );
  }

  /** What brings the path back to the present iterate. */
  bookmark(): () => void {
    const { cones, state: { s, y } } = this.step,
      parts = [this.#x, s, y, ...cones.map(({ Y }) => Y.entries)];
    const copies = parts.map((part) => part.read());
    return () => {
      parts.forEach((part, k) => part.write(copies[k]));
      this.step.abandon();
      for (const cone of cones) {
        cone.factorSlack();
        cone.factorMultiplier(0);
        cone.accept(0);
      }
      this.#measure();
    };
  }

  /** The residual that a linear system may be left with. */
  #enough(): number {
    const { mu, primalValue } = this.measures, x = this.#x;
    const harmless = this.isLinear
      ? NOISE.linear * x.largest()
      : Math.min(HARMLESS.size, HARMLESS.share * Math.abs(primalValue) / x.norm()) || 0;
    return Math.max(ACCURACY * Math.min(mu, 0.01), harmless, NOISE.linear);
  }

  /** Leaves the direction in `step`, and returns how far to go along it. */
  #findStep(enough: number): Sides {
    const { step, isLinear, measures: { mu } } = this, x = this.#x;
    const sides = { primal: this.#primal, dual: this.#dual };
    step.factor((i) => REGULARIZATION * mu / (1 + x.get(i) * x.get(i)));
    step.find({
      ...sides,
      target: 0,
      corrects: false,
      enough: Infinity,
    });
    const affine = this.#lengths(1, 0.1), shorter = Math.min(affine.primal, affine.dual);
    const target = mu * centring(this.#muAfter(affine) / mu, isLinear ? 1 : shorter);
    const aim = { ...sides, target, corrects: true, enough };
    step.find(aim);
    return isLinear
      ? this.#recentred(aim)
      : this.#lengths(STEP_SHARE.matrix + STEP_SHARE.bonus * shorter, 0.02);
  }

  /** The same, with the caution that leaves the least residual: too much holds a step back, and too little spoils it. */
  #findWithCare(enough: number): Sides {
    const { step } = this, allowed = Math.max(enough, this.#dual.norm()), first = step.caution;
    let best = { caution: first, left: Infinity }, lengths = { primal: 0, dual: 0 };
    const attempt = (caution: number): void => {
      step.caution = caution;
      try {
        lengths = this.#findStep(enough);
        if (step.left < best.left / 2) best = { caution, left: step.left };
      } catch (error) {
        if (!(error instanceof NumericalError)) throw error;
        step.abandon();
        lengths = { primal: 0, dual: 0 };
      }
    };
    attempt(first);
    if (
      best.left > HELD_BACK * allowed && step.operations > CHEAP_OPERATIONS &&
      step.sharpOperations <= step.operations
    ) {
      step.sharpen();
      return this.#findStep(enough);
    }
    if (this.#mayDare && best.left > HELD_BACK * allowed && best.left < BROKEN) {
      attempt(first / DARING);
      this.#mayDare = best.caution < first && best.caution > LEAST_CAUTION;
    }
    for (const times of RETREATS) {
      if (best.left > SPOILT * allowed) attempt(times * first);
    }
    if (best.left > SPOILT * allowed && (best.caution === first || best.left > BROKEN)) {
      attempt(LAST_RETREAT * first);
    }
    if (best.left > BROKEN * Math.max(allowed, 1)) {
      throw new NumericalError("no caution mends the factor");
    }
    if (step.caution !== best.caution) attempt(best.caution);
    return lengths;
  }

  #recentred(aim: Aim): Sides {
    const further = (length: number): number => Math.min(1.5 * length + 0.2, 1);
    let lengths = this.#lengths(STEP_SHARE.linear, 0);
    for (
      let k = 0;
      k < MOST_RECENTRINGS && Math.min(lengths.primal, lengths.dual) < LONG_STEP;
      k++
    ) {
      const { primal, dual } = lengths;
      const isBetter = (): boolean => {
        const found = this.#lengths(STEP_SHARE.linear, 0),
          gains = found.primal + found.dual > 1.01 * (primal + dual);
        if (gains) lengths = found;
        return gains;
      };
      if (
        !this.step.recentre(aim, { primal: further(primal), dual: further(dual) }, isBetter)
      ) break;
    }
    return lengths;
  }

  #measure(): void {
    const { operator, state: { s, y } } = this.step,
      primal = this.#primal,
      dual = this.#dual,
      x = this.#x;
    operator.forward(x, primal);
    primal.setScaled(-1, primal);
    primal.addScaled(1, operator.constant);
    primal.addScaled(-1, s);
    const noise = this.isLinear ? NOISE.linear * x.largest() : NOISE.matrix * s.largest();
    // A step would magnify rounding error in this residual, and could not remove it.
    const isFeasible = primal.largest() <= noise;
    if (isFeasible && !this.isLinear) primal.clear();
    operator.backward(y, dual);
    dual.addScaled(1, this.#costs);
    dual.setScaled(-1, dual);
    const complementarity = operator.inner(s, y);
    let charge = 0;
    for (let i = 0; i < x.length; i++) charge += Math.abs(dual.get(i) * x.get(i));
    this.measures = {
      primalValue: this.#costs.dot(x),
      dualValue: -operator.inner(operator.constant, y),
      mu: complementarity / this.#degree,
      residuals: { primal: isFeasible ? 0 : primal.largest(), dual: dual.largest() },
      charge,
      complementarity,
    };
  }

  /** This share of the way to the cones' boundary, and at most a full step. */
  #lengths(share: number, accuracy: number): Sides {
    const inverse = { primal: share, dual: share };
    this.step.rows.limit(inverse);
    for (const cone of this.step.cones) cone.limit(inverse, accuracy);
    return { primal: share / inverse.primal, dual: share / inverse.dual };
  }

  #muAfter({ primal, dual }: Sides): number {
    const { operator, state: { s, y, ds, dy, input, output } } = this.step;
    input.setScaled(1, s);
    input.addScaled(primal, ds);
    output.setScaled(1, y);
    output.addScaled(dual, dy);
    return Math.max(operator.inner(input, output), 0) / this.#degree;
  }

  #move({ primal, dual }: Sides): boolean {
    const { cones, dx, state: { s, y, ds, dy, input: before } } = this.step;
    before.setScaled(1, s);
    const primalLength = backtracked(primal, (length) => {
      s.setScaled(1, before);
      s.addScaled(length, ds);
      return cones.every((cone) => cone.factorSlack());
    });
    const dualLength = backtracked(
      dual,
      (length) => cones.every((cone) => cone.factorMultiplier(length)),
    );
    if (!(primalLength > 0 && dualLength > 0)) return false;
    this.#x.addScaled(primalLength, dx);
    y.addScaled(dualLength, dy);
    for (const cone of cones) cone.accept(dualLength);
    return true;
  }
}

/** Mehrotra's σ from what the affine step leaves of μ. As in SDPT3, a short step lowers the power. */
function centring(left: number, length: number): number {
  const share = Math.min(left, 1), power = 3 * length * length;
  return power >= 2.5 ? share * share * share : power >= 1.5 ? share * share : share;
}

/** The longest of some shrinking lengths that works, or 0. */
function backtracked(length: number, works: (length: number) => boolean): number {
  for (let tries = 0; tries < MOST_BACKTRACKS; tries++, length *= BACKTRACK) {
    if (works(length)) return length;
  }
  return 0;
}
