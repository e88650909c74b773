import type { Arena } from "../../linalg/arena.ts";
import { SparseRows } from "../../linalg/sparse_rows.ts";
import { triangleCount } from "../../linalg/triangle_count.ts";
import type { Vector } from "../../linalg/vector.ts";
import { withCones } from "../../oracles/arrows.ts";
import { type Layout, layoutOf } from "../../oracles/layout.ts";
import { operatorNorm } from "../../oracles/operator_norm.ts";
import type { Multipliers } from "../../problem/multipliers.ts";
import type { Problem } from "../../problem/problem.ts";
import { type ScaledProblem, scaledProblem } from "../scaling/scaled_problem.ts";
import { equilibrate, originalMultipliers, writeOriginalPoint } from "../scaling/equilibrate.ts";
import { DualCone } from "./dual_cone.ts";

/** A matrix in compressed rows. */
export type Rows = Pick<Layout, "variables" | "starts" | "variable" | "value">;

/** An iterate of a primal-dual method. Y is in the dual cone, and some S in the cone has ⟨S, Y⟩ = 0. */
export interface PrimalDualIterate {
  readonly x: Vector;
  readonly Y: Vector;
  /** 𝒜x + S − B */
  readonly primalResidual: Vector;
  /** 𝒜*Y + c */
  readonly dualResidual: Vector;
}

/** A 2×2 block is a cone as it stands. */
const FEWEST_CONE_ROWS = 3;

const largestOf = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Minimise c·x subject to 𝒜x + S = B with S in the cone: the problem, equilibrated, in plain vectors. */
export class ConicProgram {
  readonly cone: DualCone;
  readonly rows: Rows;
  readonly B: Vector;
  readonly c: Vector;
  readonly scaled: ScaledProblem;
  readonly #matrix: SparseRows;
  readonly #ones: Vector;

  /** What turns each entry of a residual into its share of the relative error, in the data's units. */
  readonly #primalUnits: Float64Array;
  readonly #dualUnits: Float64Array;

  constructor(readonly arena: Arena, readonly problem: Problem, costs: Float64Array) {
    const original = layoutOf(problem);
    const data = equilibrate(withCones(original, FEWEST_CONE_ROWS));
    const { costs: scaledCosts, costScale } = this.scaled = scaledProblem(problem, data, costs);
    const { layout, variableScale, rowScale, constantScale } = data;
    const { length, pieces } = this.cone = new DualCone(arena, layout);
    const starts = new Int32Array(length + 1), value = layout.value.slice();
    const units = this.#primalUnits = new Float64Array(length);
    const unit = 1 / (constantScale * (1 + largestOf(original.constant)));
    this.B = arena.vector(length);
    let firstRow = 0;
    for (const { kind, size, first, count, offset } of pieces) {
      for (let p = first; p < first + count; p++) {
        const i = layout.row[p], j = layout.column[p];
        const at = offset + (kind === "matrix" ? triangleCount(i) + j : p - first);
        const weight = i === j ? 1 : Math.SQRT2;
        starts[at + 1] = layout.starts[p + 1] - layout.starts[p];
        for (let q = layout.starts[p]; q < layout.starts[p + 1]; q++) value[q] *= weight;
        this.B.set(at, weight * layout.constant[p]);
      }
      let at = offset;
      const addUnit = (i: number, j: number): void =>
        void (units[at++] = unit / (rowScale[firstRow + i] * rowScale[firstRow + j]));
      if (kind === "second-order") {
        for (const i of [0, 1]) addUnit(i, i);
        for (let i = 1; i < size; i++) addUnit(i, 0);
      } else {
        for (let i = 0; i < size; i++) {
          for (let j = kind === "matrix" ? 0 : i; j <= i; j++) addUnit(i, j);
        }
      }
      firstRow += size;
    }
    for (let at = 0; at < length; at++) starts[at + 1] += starts[at];
    this.rows = { variables: layout.variables, starts, variable: layout.variable, value };
    this.#matrix = new SparseRows(arena, starts, layout.variable, value);
    this.#ones = arena.vectorOf(new Float64Array(length).fill(1));
    this.c = arena.vectorOf(scaledCosts);
    const costUnit = costScale / (1 + largestOf(costs));
    this.#dualUnits = variableScale.map((scale) => costUnit / scale);
  }

  /** A new point, all zero. */
  point(): Vector {
    return this.arena.vector(this.rows.variables);
  }

  /** A new vector of the cone's space, all zero. */
  slack(): Vector {
    return this.arena.vector(this.cone.length);
  }

  operatorNorm(): number {
    return operatorNorm(this.scaled.data.layout);
  }

  /** out = 𝒜x − B */
  residual(x: Vector, out: Vector): void {
    this.#matrix.multiply(x, out);
    out.addScaled(-1, this.B);
  }

  /** out = 𝒜*Y + weight·c */
  adjoint(Y: Vector, weight: number, out: Vector): void {
    out.setScaled(weight, this.c);
    this.#matrix.addTransposed(this.#ones, Y, out, 0, Y.length);
  }

  scaledPoint(x: Float64Array): Vector {
    return this.arena.vectorOf(x.map((entry, i) => entry / this.scaled.data.variableScale[i]));
  }

  originalPoint(x: Vector, out: Float64Array): Float64Array {
    return writeOriginalPoint(this.scaled.data, x.read(out), 1, out);
  }

  originalDual(Y: Vector): Multipliers {
    const { data, dualScale } = this.scaled;
    return originalMultipliers(this.problem, data, this.cone.factors(Y), dualScale);
  }

  /** The larger of the relative residuals and the relative gap, in the units of the original data. */
  errorOf({ x, Y, primalResidual, dualResidual }: PrimalDualIterate): number {
    const lengthOf = (residual: Vector, units: Float64Array): number => {
      let sum = 0;
      for (let i = 0; i < units.length; i++) {
        const entry = residual.get(i) * units[i];
        sum += entry * entry;
      }
      return Math.sqrt(sum);
    };
    const primal = this.c.dot(x), dual = -this.B.dot(Y);
    const gap = Math.max(Math.abs(primal - dual), Math.abs(primalResidual.dot(Y)));
    return Math.max(
      lengthOf(primalResidual, this.#primalUnits),
      lengthOf(dualResidual, this.#dualUnits),
      gap / (1 / this.scaled.costScale + Math.abs(primal) + Math.abs(dual)),
    );
  }
}
