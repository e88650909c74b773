// Gauss-Newton steps on the factor of a nearly feasible dual point. It stays semidefinite, and its
// equations come to hold to the digits that a bound needs.
import { Arena } from "../../linalg/arena.ts";
import { norm } from "../../linalg/arrays.ts";
import { conjugateResiduals } from "../../linalg/conjugate_residuals.ts";
import type { Vector } from "../../linalg/vector.ts";
import { type Layout, layoutOf } from "../../oracles/layout.ts";
import type { Multipliers } from "../../problem/multipliers.ts";
import { costsToMinimize, objectiveOf } from "../../problem/objective.ts";
import type { Problem } from "../../problem/problem.ts";
import { scaledProblem } from "../scaling/scaled_problem.ts";
import {
  inNaturalUnits,
  originalMultipliers,
  type PieceRows,
  scaledMultipliers,
} from "../scaling/equilibrate.ts";
import { FactoredDual } from "./factored_dual.ts";

const MOST_ROUNDS = 4;
/** The normal matrix is symmetric, so one earlier direction is all that a solve needs. */
const LINEAR_SOLVE = { memory: 1, mostSteps: 300, patience: 40 };
/** Of the size of an equation's terms: rounding error. */
const FLOOR = 2e-16;

export interface Restored {
  readonly rows: PieceRows;
  /** −⟨B, Y⟩ */
  readonly value: number;
  /** 𝒜*Y + c */
  readonly residual: Float64Array;
}

class GaussNewton {
  readonly residual: Vector;
  readonly Y: Vector;
  readonly #costs: Vector;
  /** Of each equation, so that the normal matrix has a diagonal near 1. */
  readonly #scales: Vector;
  readonly #step: Vector;
  readonly #linear: Vector;
  readonly #unused: Vector;
  /** An entry for each equation. */
  readonly #work: Vector;

  constructor(readonly space: FactoredDual, readonly R: Vector, costs: Float64Array) {
    const { arena, operator } = space;
    this.#costs = arena.vectorOf(costs);
    [this.residual, this.#scales, this.#work] = [0, 1, 2].map(() => arena.vector(costs.length));
    [this.Y, this.#linear, this.#unused] = [0, 1, 2].map(() => operator.vector());
    this.#step = space.vector();
    this.#measure();
    this.#setScales();
  }

  /** Takes a step. False if none was needed or none helped. */
  advance(): boolean {
    const side = this.#scaled(this.residual), before = norm(side);
    const floor = FLOOR * this.R.largest() * Math.sqrt(side.length);
    if (!(before > floor)) return false;
    this.#stepFor(conjugateResiduals(side, {
      ...LINEAR_SOLVE,
      times: (weights) => this.#normalProduct(weights),
      enough: Math.max(floor, before * Math.min(before, 0.01)),
    }));
    this.R.addScaled(-1, this.#step);
    this.#measure();
    const after = norm(this.#scaled(this.residual));
    if (after < before) return after < before / 4;
    this.R.addScaled(1, this.#step);
    this.#measure();
    return false;
  }

  #measure(): void {
    this.space.square(this.R, this.Y);
    this.space.operator.backward(this.Y, this.residual);
    this.residual.addScaled(1, this.#costs);
  }

  #scaled(misses: Vector): Float64Array {
    this.#work.setProducts(this.#scales, misses);
    return this.#work.read();
  }

  #setScales(): void {
    const { pieces, row, column, starts, variable, value } = this.space.layout;
    const sums = new Float64Array(this.#costs.length);
    for (const { kind, first, count, members } of pieces) {
      const diagonal = new Float64Array(members.length);
      for (let p = first; p < first + count; p++) {
        if (row[p] === column[p]) diagonal[row[p]] = kind === "equalities" ? 1 : this.Y.get(p);
      }
      for (let p = first; p < first + count; p++) {
        const weight = diagonal[row[p]] + diagonal[column[p]];
        for (let q = starts[p]; q < starts[p + 1]; q++) {
          sums[variable[q]] += weight * value[q] * value[q];
        }
      }
    }
    this.#scales.write(sums.map((sum) => sum && 1 / Math.sqrt(sum)));
  }

  /** The change of R that scaled multipliers of the equations stand for. */
  #stepFor(weights: Float64Array): void {
    this.#work.setProducts(this.#scales, this.#work.write(weights));
    this.space.operator.forward(this.#work, this.#linear);
    this.space.gradient(this.#linear, this.R, this.#step);
  }

  #normalProduct(weights: Float64Array): Float64Array {
    this.#stepFor(weights);
    this.space.expand(this.R, this.#step, this.#linear, this.#unused);
    this.space.operator.backward(this.#linear, this.#work);
    return this.#scaled(this.#work);
  }
}

/** A dual point of the scaled problem that meets its equations as well as can be, near the given one. */
export function restoreDual(layout: Layout, costs: Float64Array, rows: PieceRows): Restored {
  const ranks = rows.map((own) => own.reduce((most, { length }) => Math.max(most, length), 1));
  const space = new FactoredDual(new Arena(), layout, ranks), { operator } = space;
  const restoration = new GaussNewton(space, space.fromRows(rows), costs);
  for (let round = 0; round < MOST_ROUNDS && restoration.advance(); round++);
  return {
    rows: space.rowsOf(restoration.R),
    value: -operator.inner(operator.constant, restoration.Y),
    residual: restoration.residual.read(),
  };
}

/** The same for a dual point of a problem as it is given. */
export function restoredMultipliers(problem: Problem, Y: Multipliers): Multipliers {
  const data = inNaturalUnits(problem, layoutOf(problem));
  const scaled = scaledProblem(problem, data, costsToMinimize(objectiveOf(problem)));
  const { rows } = restoreDual(
    data.layout,
    scaled.costs,
    scaledMultipliers(problem, data, Y, scaled.dualScale),
  );
  return originalMultipliers(problem, data, rows, scaled.dualScale);
}
