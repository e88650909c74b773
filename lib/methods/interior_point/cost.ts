// What the method would cost, from the structure alone.
import { sizeOf } from "../../linalg/fronts.ts";
import { triangleCount } from "../../linalg/triangle_count.ts";
import { entriesByVariable, isFactored, type Layout } from "../../oracles/layout.ts";
import type { Cost } from "../predicted_cost.ts";
import { mostCoupled } from "../schur/factor_share.ts";
import { cheapestForm, scalarRowsOf } from "../schur/kkt_form.ts";
import { Semidefinite } from "./cones/semidefinite.ts";
import { pairingPlan } from "../schur/matrix_share.ts";
import { DOUBLE_DOUBLE } from "./settings.ts";

/** To a gap of 1e-6. */
const USUAL_STEPS = 18;

/** What it costs to add an entry to a sparse Schur complement. */
const SCATTER = 20;

/** All but the Schur complement's factor, and the variables that each piece couples there. */
function shapeOf(layout: Layout): { perStep: number; doubles: number; cliques: Int32Array[] } {
  const cliques: Int32Array[] = [];
  let perStep = 0, squares = 0, largest = 0;
  for (const piece of layout.pieces) {
    if (!isFactored(piece)) continue;
    const n = piece.members.length, { variables, starts } = entriesByVariable(layout, piece);
    if (piece.kind !== "matrix") {
      // Of a long cone, that is only as many variables as it couples, and not just those.
      cliques.push(variables.subarray(0, mostCoupled(layout, piece, variables.length)));
      continue;
    }
    const shape = { size: n, count: piece.count };
    let paired = 0;
    for (const count of starts.subarray(1).map((end, j) => end - starts[j]).sort()) {
      perStep += pairingPlan(shape, { count }, paired += count).operations;
    }
    cliques.push(variables);
    perStep += Semidefinite.operations(shape);
    squares += n * n + piece.count / 2;
    largest = Math.max(largest, n);
  }
  return { perStep, doubles: 6 * squares + 3 * largest * largest, cliques };
}

function costOf(perStep: number, doubles: number): Cost {
  return { operations: USUAL_STEPS * perStep, steps: USUAL_STEPS, bytes: 8 * doubles };
}

/** It takes the pieces' shares of the Schur complement to overlap as little as they can. */
export function interiorPointCost(layout: Layout): Cost {
  const m = layout.variables, { perStep, doubles, cliques } = shapeOf(layout);
  const entries = cliques.reduce((sum, { length: n }) => sum + n * n, 0);
  const cubes = cliques.reduce((sum, { length: n }) => sum + n * n * n, 0);
  return costOf(perStep + Math.min(cubes, m * m * m) / 3, doubles + Math.min(entries, m * m));
}

/** The same with the fill of the Schur complement's factor, which takes longer to find. */
export function analysedCost(layout: Layout): Cost {
  const { perStep, doubles, cliques } = shapeOf(layout);
  const { entries, operations } = sizeOf(
    cheapestForm(layout, {
      unknowns: layout.variables,
      cliques,
      stars: [],
      ...scalarRowsOf(layout),
    }).fronts,
  );
  const added = cliques.reduce((sum, { length }) => sum + triangleCount(length), 0);
  return costOf(perStep + SCATTER * added + operations, doubles + entries);
}

/** What a clique of a split matrix has. */
export interface CliqueSize {
  size: number;
  /** The variables that tie it to its parent and its children, each with one entry in it. */
  above: number;
  below: number;
  /** The problem's own variables in it, and their entries. */
  variables: number;
  entries: number;
}

/** A rough count of its part in a step. */
export function cliqueOperations({ size, above, below, variables, entries }: CliqueSize): number {
  const overlaps = above + below, coupled = overlaps + variables, left = above + variables;
  const shape = { size, count: Math.min(overlaps + entries + size, triangleCount(size)) };
  const pairing = (count: number, paired: number): number =>
    pairingPlan(shape, { count }, paired).operations;
  return Semidefinite.operations(shape) + overlaps * pairing(1, overlaps / 2) +
    (variables && variables * pairing(entries / variables, overlaps + entries / 2)) +
    SCATTER * triangleCount(coupled) + (coupled * coupled * coupled - left * left * left) / 3;
}

/** About the floating-point operations of a step in double-double. Infinite if it would not fit in memory. */
export function preciseStepCost({ variables, pieces, value }: Layout): number {
  const { stepsPerFrame, multiplication, mostBytes, fewestSteps } = DOUBLE_DOUBLE;
  let packed = 0, squares = 0, cubes = 0, equalities = 0;
  for (const { kind, count, members: { length: n } } of pieces) {
    if (kind === "equalities") equalities += n;
    else packed += kind === "matrix" ? triangleCount(n) : count;
    squares += kind === "matrix" ? n * n : count;
    cubes += kind === "matrix" ? n * n * (n + 8) : 0;
  }
  const free = Math.max(variables - equalities, variables / 4),
    width = packed + equalities + variables;
  if (8 * variables * (2 * width + 2 * packed + squares + 2 * variables) > mostBytes) {
    return Infinity;
  }
  const frame = free *
    (free * variables / 2 + cubes / 2 + value.length + 10 * packed + 200 * pieces.length);
  return free * (free * (squares + packed) + 4 * cubes) +
    multiplication *
      (frame / stepsPerFrame + equalities * variables * width / fewestSteps + 30 * cubes);
}

/** What double-double may cost: where the verdict needs it, or else to firm a sound one. */
export function budgetFor(layout: Layout, isNeeded: boolean): number {
  const { budget, firming: { free, times } } = DOUBLE_DOUBLE;
  return isNeeded ? budget : Math.min(free + times * interiorPointCost(layout).operations, budget);
}

/** Whether a budget pays for enough steps in double-double, beyond those that have been taken. */
export function affordsDoubleDouble(layout: Layout, budget: number, taken = 0): boolean {
  return (taken + DOUBLE_DOUBLE.fewestSteps) * preciseStepCost(layout) <= budget;
}
