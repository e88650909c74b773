import { layoutOf } from "../../oracles/layout.ts";
import type { DualPoint } from "../../problem/multipliers.ts";
import { isLinearSystem } from "../../problem/problem.ts";
import { roundingEffect } from "../../verify/data_rounding.ts";
import { arenaFor, type Context, type Precision } from "../method.ts";
import { equilibrate, inNaturalUnits } from "../scaling/equilibrate.ts";
import { BUDGETS, FEWEST_STEPS, preciseStepCost } from "./budget.ts";
import { DoubleSystem, type KktSettings } from "./double_system.ts";
import { type Aims, Embedding } from "./embedding.ts";
import type { NewtonSystem, Snapshot } from "./newton_system.ts";
import { PreciseSystem } from "./precise_system.ts";
import { type ScaledProblem, scaledProblem } from "../scaling/scaled_problem.ts";

/** Where each arithmetic has only rounding error left of the first residuals. */
const LEAST_REMAINING: Record<Precision, number> = { "double": 1e-18, "double-double": 1e-45 };
const MOST_STEPS = 200;
/** The path has stalled if the residuals have not halved in this many steps. Doubles that near their end get fewer. */
const PATIENCE = 15, LATE_PATIENCE = 5, LATE = 1e-8;
/** The last steps in doubles are spoilt, so the path is taken up where this many times more was left. */
const REWIND = 1e3;

const KKT: KktSettings = { regularization: 1e-7, sharpens: true };

interface Waypoint {
  readonly snapshot: Snapshot;
  readonly kappa: number;
  readonly remaining: number;
}

/** A problem's central path: in doubles while they last, and then in double-double. */
export class CentralPath {
  readonly scaled: ScaledProblem;
  precision: Precision = "double";
  embedding!: Embedding;
  /** Whether double-double ended for want of budget, or could not begin. */
  overBudget = false;
  #waypoints: Waypoint[] = [];
  /** What was left after each step of this leg. */
  #history: number[] = [];
  #spent = 0;
  #budget = Infinity;
  #fromStart = false;
  readonly #stepCost: number;

  constructor(readonly context: Context, costs: Float64Array) {
    const { problem } = context, layout = layoutOf(problem);
    this.#stepCost = preciseStepCost(layout);
    // A large linear program takes fewer steps from its author's units, and has no more digits to fall back on.
    const isLargeLinear = isLinearSystem(problem) && FEWEST_STEPS * this.#stepCost > BUDGETS.open &&
      context.precision !== "double-double";
    const data = isLargeLinear ? equilibrate(layout, "path") : inNaturalUnits(problem, layout);
    this.scaled = scaledProblem(problem, data, costs, !isLargeLinear);
    if (context.precision === "double-double") this.#beginPrecise();
    else this.embedding = new Embedding(new DoubleSystem(arenaFor(context), this.scaled, KKT));
  }

  get system(): NewtonSystem {
    return this.embedding.system;
  }

  /** Takes a step, which is billed as one call and one phase. False at the end of a leg. */
  advance(aims?: Aims): boolean {
    const { embedding, system } = this, { kappa, remaining } = embedding, history = this.#history;
    const patience = this.precision === "double" && remaining <= LATE ? LATE_PATIENCE : PATIENCE;
    const stalled = remaining > (history.at(-patience) ?? Infinity) / 2 &&
      !aims?.dual &&
      !aims?.primal;
    if (stalled || history.length >= MOST_STEPS || remaining < LEAST_REMAINING[this.precision]) {
      return false;
    }
    if (system instanceof DoubleSystem) {
      if (!aims?.dual && this.#mayRaise()) {
        this.#waypoints.push({ snapshot: system.snapshot(), kappa, remaining });
      }
      while (this.#waypoints[1]?.remaining >= REWIND * remaining) this.#waypoints.shift();
    } else if ((this.#spent += this.#stepCost) > this.#budget) {
      this.overBudget = true;
      return false;
    }
    if (!embedding.advance(aims)) return false;
    history.push(embedding.remaining);
    this.context.oracle.bill();
    this.context.restart();
    return true;
  }

  /** Begins the next leg: double-double from where doubles were sound, and then from the start. */
  goOn(need: keyof typeof BUDGETS): boolean {
    const isPrecise = this.precision === "double-double";
    if (this.#fromStart || this.context.precision || (isPrecise && need === "doubtful")) {
      return false;
    }
    this.#budget = BUDGETS[need];
    if (this.#spent + FEWEST_STEPS * this.#stepCost > this.#budget) {
      this.overBudget ||= !isPrecise;
      return false;
    }
    this.#beginPrecise(this.#waypoints.splice(0)[0]);
    return true;
  }

  /** Whether a verdict's last doubt is worth more precision, at this size. */
  get affordsDoubt(): boolean {
    return FEWEST_STEPS * this.#stepCost <= BUDGETS.doubtful;
  }

  /** Keeps the steps in doubles from getting dearer. */
  economise(): void {
    if (this.system instanceof DoubleSystem) this.system.settings = { ...KKT, sharpens: false };
  }

  /** How many times over rounding in the data could use up the slack at this iterate. */
  roundingShare(x: Float64Array, { high }: DualPoint): number {
    const { embedding, system, scaled } = this;
    const mu = embedding.complementarity * scaled.costScale / system.cones.degree;
    return roundingEffect(scaled.problem, x, high) / mu;
  }

  /** Why the path ended, and what might help. */
  get ending(): string {
    if (this.overBudget) {
      return "double-double is over its budget here, which a precision of double-double lifts";
    }
    return this.precision === "double"
      ? "doubles ran out of digits; a precision of auto may help"
      : "even double-double ran out of digits; a looser tolerance, bounds on the variables or a better conditioned form may help";
  }

  #mayRaise(): boolean {
    return !this.context.precision && FEWEST_STEPS * this.#stepCost <= BUDGETS.open;
  }

  #beginPrecise(from?: Waypoint): void {
    this.context.raisePrecision?.();
    this.precision = "double-double";
    this.embedding = new Embedding(
      new PreciseSystem(arenaFor(this.context), this.scaled, from?.snapshot),
    );
    this.embedding.kappa = from?.kappa ??
      (this.embedding.complementarity / this.system.cones.degree || 1);
    this.embedding.remaining = from?.remaining ?? 1;
    this.#fromStart = !from;
    this.#history = [];
  }
}

/** Whether x is small enough for its squares to be formed. */
export function isModerate(x: Float64Array): boolean {
  return x.every((entry) => Math.abs(entry) < 1e150);
}
