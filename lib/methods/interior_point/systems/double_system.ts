import type { Arena } from "../../../linalg/arena.ts";
import type { Vector } from "../../../linalg/vector.ts";
import { Operator } from "../../../oracles/operator.ts";
import type { DualPoint } from "../../../problem/multipliers.ts";
import type { Ray } from "../../../verify/ray.ts";
import { originalMultipliers, writeOriginalPoint } from "../../scaling/equilibrate.ts";
import type { ScaledProblem } from "../../scaling/scaled_problem.ts";
import { scalarRowsOf } from "../../schur/kkt_form.ts";
import { KktMatrix } from "../../schur/kkt_matrix.ts";
import { Cones } from "../cones/registry.ts";
import { REGULARIZATION, SOLVE, STEP } from "../settings.ts";
import { DenseFactor } from "./dense_factor.ts";
import type { NewtonSystem } from "./newton_system.ts";
import { Regularization } from "./regularization.ts";

/** In doubles, on the sparse data: by a sparse factor of the Schur complement, or with that factored twice. */
export class DoubleSystem implements NewtonSystem {
  readonly cones: Cones;
  readonly x: Vector;
  readonly costs: Vector;
  readonly constant: Vector;
  readonly border: Int32Array;
  /** About the floating-point operations of a step. */
  readonly operations: number;
  readonly shift: Float64Array;
  /** It turns to factoring twice at the first inaccurate step, if that costs no more than this. */
  allowance = Infinity;
  readonly #regularization = new Regularization();
  readonly #unit: Vector;
  #matrix: KktMatrix | DenseFactor;

  constructor(arena: Arena, readonly scaled: ScaledProblem) {
    const { layout } = scaled.data, cones = this.cones = new Cones(new Operator(arena, layout));
    const { s, y } = cones.state;
    const matrix = this.#matrix = new KktMatrix(arena, layout, {
      shares: cones.all.flatMap((cone) => cone.share?.(layout) ?? []),
      ...scalarRowsOf(layout),
      weightOf: (position) => y.get(position) / s.get(position),
    });
    this.x = arena.vector(layout.variables);
    this.#unit = arena.vector(layout.variables);
    this.costs = arena.vectorOf(scaled.costs);
    this.constant = cones.operator.constant;
    this.border = matrix.border;
    this.shift = new Float64Array(layout.variables);
    this.operations = cones.all.reduce(
      (sum, { operations }) => sum + operations,
      matrix.operations + 200 * layout.value.length,
    );
  }

  /** From now on, if that can be done for so many operations and is not done already. */
  factorTwice(allowance = Infinity): boolean {
    const cost = this.border.length > 0 ? Infinity : DenseFactor.costOf(this);
    if (this.#matrix instanceof DenseFactor || cost === Infinity || cost > allowance) return false;
    this.#matrix = new DenseFactor(this, 2);
    this.#regularization.amount = REGULARIZATION.factoredTwice;
    return true;
  }

  improve: Regularization["adapt"] = (solve, residuals) => {
    if (this.factorTwice(this.allowance)) solve();
    else if (this.#matrix instanceof KktMatrix) {
      this.#regularization.adapt(solve, residuals);
    }
  };

  forward(x: Vector, out: Vector): void {
    this.cones.operator.forward(x, out);
  }

  backward(y: Vector, out: Vector): void {
    this.cones.operator.backward(y, out);
  }

  writeTerm(j: number, out: Vector): void {
    const unit = this.#unit;
    unit.set(j, 1);
    this.forward(unit, out);
    unit.set(j, 0);
  }

  factor(mu: number): void {
    const { starts, variable, value } = this.scaled.data.layout, { x, cones } = this;
    const { output } = cones.state,
      terms = new Float64Array(x.length),
      { amount } = this.#regularization;
    output.clear();
    for (const cone of cones.all) cone.writeTerms?.();
    output.view.forEach((weight, p) => {
      for (let q = starts[p]; weight > 0 && q < starts[p + 1]; q++) {
        terms[variable[q]] += amount * weight * value[q] * value[q];
      }
    });
    this.shift.set(terms.map((term) => REGULARIZATION.kept * term));
    this.#matrix.factor(
      (i) => SOLVE.damping * mu / (1 + x.get(i) * x.get(i)) + terms[i],
      Math.max(amount / REGULARIZATION.first, 1),
    );
  }

  solve(sides: Float64Array): void {
    this.#matrix.solve(sides);
  }

  accuracy(mu: number): number {
    const { accuracy: { ofMu, largestMu }, harmless: { size, ofObjective, reach } } = SOLVE,
      { x } = this;
    const harmless = this.cones.isLinear ? STEP.noise.linear * x.largest() : Math.min(
      size,
      ofObjective * Math.abs(this.costs.dot(x)) / Math.max(x.norm(), reach * Math.sqrt(x.length)),
    ) || 0;
    return Math.max(ofMu * Math.min(mu, largestMu), harmless, STEP.noise.linear);
  }

  point(): Ray {
    const x = this.x.read();
    return { high: writeOriginalPoint(this.scaled.data, x, 1, x) };
  }

  dual(): DualPoint {
    const { cones, scaled: { problem, data, dualScale } } = this;
    const rows = cones.operator.pieces.map((piece) => cones.of(piece).rowsOf(piece));
    return { high: originalMultipliers(problem, data, rows, dualScale) };
  }

  /** What brings it back to the present iterate. */
  bookmark(): () => void {
    const { all, state: { s, y } } = this.cones;
    const parts = [this.x, s, y, ...all.flatMap(({ whole }) => whole ?? [])];
    const copies = parts.map((part) => part.read());
    return () => {
      parts.forEach((part, k) => part.write(copies[k]));
      this.cones.adopt(true);
    };
  }
}
