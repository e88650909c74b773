// A problem as SeDuMi and CBF state it: variables in cones, and affine rows in cones.
import { triangleCount } from "../../linalg/triangle_count.ts";
import { BlockBuilder } from "../block_builder.ts";
import { senseSign } from "../objective.ts";
import { type Block, CONSTANT, type Objective } from "../problem.ts";

/** `quadratic` is x₀ ≥ ‖x₁, …‖, and `rotated` is 2x₀x₁ ≥ ‖x₂, …‖² with x₀, x₁ ≥ 0. */
export type ConeKind =
  | "free"
  | "zero"
  | "nonnegative"
  | "nonpositive"
  | "quadratic"
  | "rotated"
  | "symmetric"
  | "hermitian";

/** A matrix's entries are its lower triangle, row by row, and then the imaginary parts below its diagonal. */
export interface Cone {
  readonly kind: ConeKind;
  readonly size: number;
}

export interface ConicForm {
  readonly variables: readonly Cone[];
  readonly constraints: readonly Cone[];
  /** A row for each entry of the constraints. Here the constant term is added, not taken off. */
  readonly rows: Block;
  readonly objective: Objective;
}

export function entryCount({ kind, size }: Cone): number {
  return kind === "symmetric" ? triangleCount(size) : kind === "hermitian" ? size * size : size;
}

export function totalEntries(cones: readonly Cone[]): number {
  return cones.reduce((sum, cone) => sum + entryCount(cone), 0);
}

/** The row and column of a place in a lower triangle. */
export function inTriangle(place: number): [number, number] {
  const row = Math.floor((Math.sqrt(8 * place + 1) - 1) / 2);
  return [row, place - triangleCount(row)];
}

/** How often each entry counts in an inner product. */
export function weightsOf(cones: readonly Cone[]): Uint8Array {
  const weights = new Uint8Array(totalEntries(cones)).fill(1);
  let first = 0;
  for (const cone of cones) {
    if (cone.kind === "symmetric" || cone.kind === "hermitian") {
      weights.fill(2, first, first + entryCount(cone));
      for (let i = 1; i <= cone.size; i++) weights[first + triangleCount(i) - 1] = 1;
    }
    first += entryCount(cone);
  }
  return weights;
}

const dualCone = ({ kind, size }: Cone): Cone => ({
  kind: kind === "free" ? "zero" : kind === "zero" ? "free" : kind,
  size,
});

/** Its variables are the multipliers of the form's constraints, and the other way round. Both have one optimum. */
export function dualOf({ variables, constraints, rows, objective }: ConicForm): ConicForm {
  const sign = senseSign(objective), [own, theirs] = [variables, constraints].map(weightsOf);
  const builder = new BlockBuilder("inequalities", own.length),
    coefficients = new Float64Array(theirs.length);
  objective.coefficients.forEach((cost, e) =>
    cost !== 0 && builder.add(CONSTANT, e, e, sign * cost / own[e])
  );
  rows.value.forEach((value, p) => {
    const r = rows.row[p], e = rows.term[p] - 1;
    if (e < 0) coefficients[r] = -sign * theirs[r] * value;
    else builder.add(r + 1, e, e, -theirs[r] * value / own[e]);
  });
  return {
    variables: constraints.map(dualCone),
    constraints: variables.map(dualCone),
    rows: builder.build(),
    objective: {
      sense: sign > 0 ? "maximize" : "minimize",
      coefficients,
      constant: objective.constant,
    },
  };
}

/** Whether the dual has fewer unknowns in its Newton system, which are its variables and its equalities. */
export function isDualSmaller({ variables, constraints }: ConicForm): boolean {
  const count = (cones: readonly Cone[], wanted: ConeKind): number =>
    totalEntries(cones.filter(({ kind }) => kind === wanted));
  const dual = totalEntries(constraints) + count(variables, "free") + count(constraints, "free");
  return totalEntries(constraints) > 0 &&
    dual < totalEntries(variables) + count(constraints, "zero") + count(variables, "zero");
}

/** The form with one more constraint: that its objective is no worse than `level`. */
export function heldToLevel(form: ConicForm, level: number): ConicForm {
  const { rows: { size, term, row, value }, objective } = form,
    sign = senseSign(objective),
    builder = new BlockBuilder("inequalities", size);
  value.forEach((entry, p) => builder.add(term[p], row[p], row[p], entry));
  builder.addRow(
    objective.coefficients.map((cost) => -sign * cost),
    sign * (level - objective.constant),
  );
  return {
    ...form,
    constraints: [...form.constraints, { kind: "nonnegative", size: 1 }],
    rows: builder.build(),
  };
}

/** The form that minimises its variables' trace instead. If it has a point it has an optimum, and its dual has one inside. */
export function withLeastTrace(form: ConicForm): ConicForm {
  const weights = weightsOf(form.variables), coefficients = new Float64Array(weights.length);
  let first = 0;
  for (const cone of form.variables) {
    const { kind } = cone,
      count = kind === "quadratic"
        ? 1
        : kind === "rotated"
        ? 2
        : kind === "free" || kind === "zero"
        ? 0
        : entryCount(cone);
    for (let e = first; e < first + count; e++) {
      coefficients[e] = weights[e] > 1 ? 0 : kind === "nonpositive" ? -1 : 1;
    }
    first += entryCount(cone);
  }
  return { ...form, objective: { sense: "minimize", coefficients, constant: 0 } };
}
