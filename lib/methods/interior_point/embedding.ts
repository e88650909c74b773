// The second stage: Newton steps on the homogeneous self-dual embedding (Ye, Todd and Mizuno), with
// Mehrotra's predictor and corrector. It drives these to zero together with ⟨s, y⟩ + τκ:
//   𝒜x + s − τB,   𝒜*y + τc,   κ + c·x + ⟨B, y⟩.
// If τ stays positive, x/τ and y/τ are optimal. If κ does, y or x is a certificate.
import { type Address, Arena } from "../../linalg/arena.ts";
import { addScaled, dot } from "../../linalg/arrays.ts";
import { NumericalError } from "../../linalg/eigensolver.ts";
import type { Layout } from "../../oracles/layout.ts";
import { ScaledOperator } from "../scaled_space/scaled_operator.ts";
import { Cones } from "./cones.ts";
import { KktSolver } from "./kkt_solver.ts";

/** The share of the way to the cones' boundary that a step goes. */
const STEP_SHARE = 0.98;
/** A bounded variable has about μ/x² on the Gram matrix's diagonal. Every variable gets this share of that. */
const DAMPING = 0.01;

interface Direction {
  x: Float64Array;
  /** The change in τ, as a share of τ. */
  growth: number;
  kappa: number;
  /** The longest step that stays in the cones. */
  longest: number;
}

export class Embedding {
  readonly x: Float64Array;
  tau = 1;
  kappa = 1;
  /** The share of the first residuals that is left, in exact arithmetic. */
  remaining = 1;
  readonly cones: Cones;
  readonly #scaling: ScaledOperator;
  readonly #system: KktSolver;
  readonly #v: Record<"slack" | "q" | "d" | "baseY" | "dy" | "ds", Address>;

  constructor(layout: Layout, readonly costs: Float64Array) {
    const scaling = this.#scaling = new ScaledOperator(new Arena(), layout),
      vector = (): Address => scaling.vector();
    scaling.identity = false;
    this.x = new Float64Array(layout.variables);
    this.cones = new Cones(scaling);
    this.#system = new KktSolver(scaling);
    this.#v = {
      slack: vector(),
      q: vector(),
      d: vector(),
      baseY: vector(),
      dy: vector(),
      ds: vector(),
    };
  }

  /** Takes a step. False if rounding has left none to take. */
  advance(): boolean {
    try {
      return this.#step();
    } catch (error) {
      if (error instanceof NumericalError) return false;
      throw error;
    }
  }

  #step(): boolean {
    const { x, tau, kappa, cones, costs } = this, scaling = this.#scaling, system = this.#system;
    const { length, arena: { kernels } } = scaling, { slack, q, d, baseY, dy, ds } = this.#v;
    const mu = (kernels.dot(length, cones.slack, cones.slack) + tau * kappa) / (cones.degree + 1);
    // A step needs the residuals to shrink, not to vanish.
    const enough = Math.max(1e-5 * this.remaining, 1e-17);
    system.kkt.factor((i) => DAMPING * mu / (tau * tau + x[i] * x[i]));

    // B itself is huge once scaled. So τ moves together with x, which brings in the true slack.
    scaling.forward(x.map((entry) => -entry), -tau, slack);
    const dualResidual = new Float64Array(x.length);
    scaling.backward(cones.multiplier, dualResidual);
    addScaled(dualResidual, tau, costs);
    // Likewise with y, so that the system has residuals on its right and its accuracy follows them.
    kernels.copyScaled(length, 1, slack, q);
    kernels.addScaled(length, 1, cones.slack, q);
    const baseX = system.solve(dualResidual.map((entry) => -entry), q, baseY, enough);
    kernels.addScaled(length, 1, cones.multiplier, baseY);
    const pivot = tau * kappa - tau * dot(costs, baseX) - kernels.dot(length, slack, baseY);
    const gapResidual = tau * kappa + kernels.dot(length, slack, cones.multiplier);

    /** The step that removes a share of the residuals, with ds + dy = d and τ·dκ + κ·dτ = product. */
    const direction = (share: number, product: number): Direction => {
      kernels.copyScaled(length, share, slack, q);
      kernels.addScaled(length, -share, cones.slack, q);
      kernels.addScaled(length, -1, d, q);
      const dx = system.solve(dualResidual.map((entry) => -share * entry), q, dy, enough);
      const growth =
        (product + share * gapResidual + tau * dot(costs, dx) + kernels.dot(length, slack, dy)) /
        pivot;
      addScaled(dx, growth, baseX);
      addScaled(dx, growth, x);
      kernels.addScaled(length, growth, baseY, dy);
      kernels.copyScaled(length, 1, d, ds);
      kernels.addScaled(length, -1, dy, ds);
      for (const { kind, offset, size } of scaling.pieces) {
        if (kind === "equalities") scaling.arena.clear(ds + offset, size);
      }
      const dKappa = product / tau - kappa * growth;
      const longest = 1 /
        Math.max(cones.inverseStep(ds), cones.inverseStep(dy), -growth, -dKappa / kappa);
      return { x: dx, growth, kappa: dKappa, longest };
    };

    kernels.copyScaled(length, -1, cones.slack, d);
    const predictor = direction(1, -tau * kappa), short = 1 - Math.min(predictor.longest, 1);
    const sigma = short * short * short;
    cones.centre(sigma * mu, ds, dy, d);
    const step = direction(
      1 - sigma,
      sigma * mu - tau * kappa - tau * predictor.growth * predictor.kappa,
    );
    const alpha = Math.min(STEP_SHARE * step.longest, 1);
    if (!(alpha > 1e-4) || !step.x.every(Number.isFinite)) return false;

    addScaled(x, alpha, step.x);
    this.tau *= 1 + alpha * step.growth;
    this.kappa += alpha * step.kappa;
    this.remaining *= 1 - alpha * (1 - sigma);
    kernels.addScaled(length, alpha, ds, cones.slack);
    kernels.addScaled(length, alpha, dy, cones.multiplier);
    cones.rescale();
    return true;
  }
}
