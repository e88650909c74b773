import type { Arena } from "../../linalg/arena.ts";
import { addScaled, norm } from "../../linalg/arrays.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { DualPoint } from "../../problem/multipliers.ts";
import type { Ray } from "../../verify/ray.ts";
import { originalMultipliers, writeOriginalPoint } from "../scaling/equilibrate.ts";
import { ScaledOperator } from "../scaled_space/scaled_operator.ts";
import { Cones } from "./cones.ts";
import { KktSolver } from "./kkt_solver.ts";
import type { NewtonSystem, Snapshot } from "./newton_system.ts";
import type { ScaledProblem } from "../scaling/scaled_problem.ts";

export interface KktSettings {
  /** A bounded variable has about μ/x² on the Schur complement's diagonal. Every variable gets this share of that. */
  readonly regularization: number;
  /** Whether a solve that goes badly wrong is done again with a better factor. */
  readonly sharpens: boolean;
}

/** A solve that leaves this share of the dual residual spoils the step. */
const SPOILT = 0.1;

/** In doubles, on the sparse data, by a factor of the Schur complement. */
export class DoubleSystem implements NewtonSystem {
  readonly cones: Cones;
  readonly costs: Float64Array;
  tau = 1;
  #mu = 1;
  readonly #x: Float64Array;
  readonly #operator: ScaledOperator;
  readonly #kkt: KktSolver;

  constructor(arena: Arena, readonly scaled: ScaledProblem, public settings: KktSettings) {
    const { layout } = scaled.data, operator = this.#operator = new ScaledOperator(arena, layout);
    operator.identity = false;
    this.costs = scaled.costs;
    this.#x = new Float64Array(layout.variables);
    this.cones = new Cones(operator);
    this.#kkt = new KktSolver(operator);
  }

  factor(mu: number): void {
    const x = this.#x, { tau } = this;
    this.#mu = mu;
    this.#kkt.factor((i) =>
      this.settings.regularization * mu /
      (tau * tau + x[i] * x[i])
    );
  }

  residuals(trueSlack: Vector): Float64Array {
    const dual = new Float64Array(this.#x.length);
    this.#operator.forward(this.#x.map((entry) => -entry), -this.tau, trueSlack);
    this.#operator.backward(this.cones.multiplier, dual);
    addScaled(dual, this.tau, this.costs);
    return dual;
  }

  solve(p: Float64Array, q: Vector, dy: Vector, enough: number): Float64Array {
    const kkt = this.#kkt, dx = kkt.solve(p, q, dy, enough);
    if (
      !this.settings.sharpens || kkt.left <= SPOILT * Math.max(norm(p), this.#mu) ||
      !kkt.sharpen()
    ) return dx;
    this.factor(this.#mu);
    return kkt.solve(p, q, dy, enough);
  }

  move(alpha: number, dx: Float64Array, dLogTau: number): void {
    addScaled(dx, dLogTau, this.#x);
    addScaled(this.#x, alpha, dx);
    this.tau *= 1 + alpha * dLogTau;
    this.cones.updateScaling();
  }

  point(): Ray {
    const x = this.#x;
    return { high: writeOriginalPoint(this.scaled.data, x, this.tau, new Float64Array(x.length)) };
  }

  dual(): DualPoint {
    const { problem, data, dualScale } = this.scaled, rows = this.cones.multiplierRows();
    return { high: originalMultipliers(problem, data, rows, dualScale / this.tau) };
  }

  snapshot(): Snapshot {
    const { slack, multiplier } = this.cones, scales = this.#operator.scales.read();
    return {
      x: this.#x.slice(),
      tau: this.tau,
      scales,
      slack: slack.read(),
      multiplier: multiplier.read(),
    };
  }
}
