import type { Vector } from "../../linalg/vector.ts";
import { layoutOf } from "../../oracles/layout.ts";
import { equilibrate, type PieceRows, scaledMultipliers } from "../scaling/equilibrate.ts";
import { type ScaledProblem, scaledProblem } from "../scaling/scaled_problem.ts";
import type { ConicProgram } from "./conic_program.ts";

/** A scaled problem with no second-order piece, and a program's iterates in its units. */
export interface InMatrices {
  readonly scaled: ScaledProblem;
  point(x: Vector): Float64Array;
  /** −⟨B, Y⟩ */
  value(Y: Vector): number;
  factors(Y: Vector): PieceRows;
}

/** The program as a `Finisher` needs it, which takes an arrow as a matrix. */
export function inMatrices(program: ConicProgram, costs: Float64Array): InMatrices {
  const { problem, cone, B, scaled: own } = program;
  if (cone.pieces.every(({ kind }) => kind !== "second-order")) {
    return {
      scaled: own,
      point: (x) => x.read(),
      value: (Y) => -B.dot(Y),
      factors: (Y) => cone.factors(Y),
    };
  }
  const data = equilibrate(layoutOf(problem));
  const scaled = scaledProblem(problem, data, costs);
  return {
    scaled,
    point: (x) => x.read().map((v, i) => v * own.data.variableScale[i] / data.variableScale[i]),
    value: (Y) => -B.dot(Y) * own.costScale / scaled.costScale,
    factors: (Y) => scaledMultipliers(problem, data, program.originalDual(Y), scaled.dualScale),
  };
}
