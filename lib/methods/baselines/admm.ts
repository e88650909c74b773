// Wen, Goldfarb and Yin (2010): alternating directions on the augmented Lagrangian
// c·x + ⟨Y, 𝒜x + S − B⟩ + ‖𝒜x + S − B‖²/2μ. Their y, X and C are our x, Y and B.
import { totalSize } from "../../problem/problem.ts";
import type { ConicProgram, PrimalDualIterate } from "../conic/conic_program.ts";
import { GramSolver } from "../conic/gram_solver.ts";
import { bothTasks, toProof } from "../conic/primal_dual_method.ts";
import type { Context, Method } from "../method.ts";

/** The step on the multiplier. Anything below the golden ratio converges. */
const RHO = 1.6;
/**
 * μ changes by a factor once the same relative residual has been the larger for so many steps. With
 * far more variables than rows, as in Lovász's theta, finer moves save an eighth of the steps.
 */
const PACES = { usual: { factor: 2, patience: 20 }, fine: { factor: 1.3, patience: 5 } };
const VARIABLES_PER_ROW = 4;
/** It stays within this factor of its first value. */
const RANGE = 1e4;

/** The penalty μ, kept where the two residuals balance. */
class Penalty {
  value: number;
  #streak = 0;
  #lastMove = 0;
  #patience: number;

  constructor(readonly first: number, readonly pace: { factor: number; patience: number }) {
    this.#patience = pace.patience;
    this.value = first;
  }

  balance(primal: number, dual: number): void {
    const move = primal > dual ? -1 : 1;
    this.#streak = move * this.#streak > 0 ? this.#streak + move : move;
    if (Math.abs(this.#streak) < this.#patience) return;
    // Convergence is proved for a μ that settles, so each reversal slows the next.
    if (move === -this.#lastMove) this.#patience *= 1.5;
    const moved = move > 0 ? this.pace.factor * this.value : this.value / this.pace.factor;
    this.value = Math.min(Math.max(moved, this.first / RANGE), this.first * RANGE);
    this.#lastMove = move;
    this.#streak = 0;
  }
}

function* steps(program: ConicProgram, { start, oracle }: Context): Generator<PrimalDualIterate> {
  const { B, c, cone, rows } = program, gram = new GramSolver(program);
  const calls = gram.operations / (4 * rows.value.length + cone.operations);
  for (let billed = 0; billed < calls; billed++) oracle.bill();

  const x = program.scaledPoint(start), step = program.point(), dualResidual = program.point();
  const Y = program.slack(), W = program.slack(), projected = program.slack();
  const primalResidual = program.slack(), [sizeOfB, sizeOfC] = [B.norm() || 1, c.norm() || 1];
  const penalty = new Penalty(
    sizeOfB / sizeOfC,
    x.length > VARIABLES_PER_ROW * totalSize(program.problem) ? PACES.fine : PACES.usual,
  );
  program.residual(x, primalResidual); // S starts at 0.
  while (true) {
    const mu = penalty.value;
    // The least over x, as a correction, so that an error in the factor does not stay.
    primalResidual.addScaled(mu, Y);
    program.adjoint(primalResidual, mu, step);
    gram.solve(step);
    x.addScaled(-1, step);

    // The least over S is the cone's share of −W. The rest of W, over μ, is the new multiplier.
    program.residual(x, W);
    W.addScaled(mu, Y);
    cone.project(W);
    oracle.bill();
    primalResidual.setScaled(1, W);
    primalResidual.addScaled(-mu, Y);
    projected.setScaled(1 / mu, W);
    Y.addScaled(RHO / mu, primalResidual);

    program.adjoint(projected, 1, dualResidual);
    yield { x, Y: projected, primalResidual, dualResidual };
    penalty.balance(primalResidual.norm() / sizeOfB, dualResidual.norm() / sizeOfC);
  }
}

export const admm: Method = {
  name: "admm",
  summary: "Wen, Goldfarb and Yin's alternating directions, which factors 𝒜*𝒜 once",
  origin: "baseline",
  ...bothTasks(steps),
  coldStarts: () => [admmWithin(Infinity)],
};

export function admmWithin(mostSteps: number): Method {
  return toProof(admm, steps, mostSteps);
}
