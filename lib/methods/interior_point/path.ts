import { withCones } from "../../oracles/arrows.ts";
import { type Layout, layoutOf } from "../../oracles/layout.ts";
import type { DualPoint } from "../../problem/multipliers.ts";
import { roundingEffect } from "../../verify/data_rounding.ts";
import { arenaFor, type Context, type Precision, type Standing } from "../method.ts";
import { inNaturalUnits } from "../scaling/equilibrate.ts";
import { type ScaledProblem, scaledProblem } from "../scaling/scaled_problem.ts";
import { affordsDoubleDouble, budgetFor, preciseStepCost } from "./cost.ts";
import { Iteration, type StepKind } from "./iteration.ts";
import { PATH } from "./settings.ts";
import { startOnIdentity } from "./start.ts";
import { DoubleSystem } from "./systems/double_system.ts";
import { PreciseSystem } from "./systems/precise_system.ts";

/** A problem's central path: in doubles while they last, then in double-double from there, and then from the start. */
export class Path {
  readonly scaled: ScaledProblem;
  iteration!: Iteration;
  precision: Precision = "double";
  /** Whether double-double ended for want of budget, or could not begin. */
  overBudget = false;
  readonly doubles?: DoubleSystem;
  readonly #layout: Layout;
  #firstGap = 1;
  /** What was left after each step of this leg, and the ways back to its last sound iterates. */
  #history: { left: number; residual: number }[] = [];
  #waypoints: { readonly left: number; goBack(): void }[] = [];
  #stepsLeft = Infinity;
  #spent = 0;
  #isLastLeg = false;

  constructor(readonly context: Context, costs: Float64Array, start = startOnIdentity) {
    const { problem } = context;
    this.#layout = withCones(context.layout?.() ?? layoutOf(problem));
    this.scaled = scaledProblem(problem, inNaturalUnits(problem, this.#layout), costs, true);
    if (context.precision === "double-double") this.#raisePrecision();
    else {
      start(this.doubles = new DoubleSystem(arenaFor(context), this.scaled));
      this.iteration = new Iteration(this.doubles);
      this.#firstGap = this.left;
    }
  }

  /** The share of the first μ that is left. */
  get left(): number {
    const { homogeneous: { tau, kappa }, measures: { complementarity } } = this.iteration;
    return tau * tau * (complementarity + kappa) / this.#firstGap;
  }

  /** Takes a step, which is billed as one call and one phase. False at the end of a leg. */
  advance(kind: StepKind): boolean {
    const { left, precision, context } = this;
    if (this.#hasEnded(kind)) return false;
    if (precision === "double" && kind === "embedding" && this.affords("open")) {
      this.#waypoints.push({ left, goBack: this.bookmark() });
      while (this.#waypoints[1]?.left >= PATH.rewind * left) this.#waypoints.shift();
    }
    if (precision !== "double" && ++this.#spent > this.#stepsLeft) return !(this.overBudget = true);
    if (!this.iteration.advance(kind) || !(this.iteration.system.x.largest() < 1e150)) return false;
    this.#history.push({ left: this.left, residual: this.#residual });
    context.oracle.bill();
    context.restart();
    return true;
  }

  /** In doubles: what brings it back to the present iterate. */
  bookmark(): () => void {
    const { iteration } = this, { homogeneous } = iteration, restore = this.doubles!.bookmark();
    return () => {
      restore();
      iteration.homogeneous = homogeneous;
      iteration.measure();
      this.#history = [];
    };
  }

  budget(standing: Standing): number {
    return budgetFor(this.#layout, standing === "open" || Boolean(this.context.seeksProof));
  }

  /** Whether double-double may be used, with a verdict that stands so. */
  affords(standing: Standing): boolean {
    return !this.context.precision &&
      affordsDoubleDouble(this.#layout, this.budget(standing), this.#spent);
  }

  /** Begins the next leg, if there is one that such a verdict is worth. */
  goOn(standing: Standing): boolean {
    if (this.#isLastLeg || (this.precision !== "double" && standing !== "open")) return false;
    if (!this.affords(standing)) {
      this.overBudget ||= this.precision === "double" && !this.context.precision;
      return false;
    }
    this.#stepsLeft = this.budget(standing) / preciseStepCost(this.#layout);
    const [sound] = this.#waypoints.splice(0);
    sound?.goBack();
    this.#raisePrecision(sound && this.doubles);
    return true;
  }

  /** How many times over rounding in the data could use up the slack at this iterate. */
  roundingShare(x: Float64Array, { high }: DualPoint): number {
    const { measures, system } = this.iteration, { problem, costScale } = this.scaled;
    return roundingEffect(problem, x, high) /
      (measures.complementarity * costScale / system.cones.degree);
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

  get #residual(): number {
    return this.iteration.homogeneous.tau * this.iteration.measures.residuals.primal;
  }

  #hasEnded(kind: StepKind): boolean {
    const { left, precision } = this,
      history = this.#history,
      { early, late, lateFrom } = PATH.patience;
    if (history.length >= PATH.mostSteps) return true;
    if (kind === "infeasible") {
      const before = history.at(-early);
      return before !== undefined && left > before.left / 2 &&
        this.#residual >= before.residual / 2;
    }
    const before = history.at(precision === "double" && left <= lateFrom ? -late : -early);
    const waits = kind === "primal" || kind === "dual";
    return !waits && (left < PATH.leastLeft[precision] || left > (before?.left ?? Infinity) / 2);
  }

  #raisePrecision(from?: DoubleSystem): void {
    this.context.raisePrecision?.();
    this.precision = "double-double";
    this.#history = [];
    const system = new PreciseSystem(arenaFor(this.context), this.scaled, from);
    this.iteration = new Iteration(system, from && this.iteration.homogeneous);
    this.#isLastLeg = !from;
    if (!from) this.#firstGap *= this.left;
  }
}
