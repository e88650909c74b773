// What the method would cost, from the structure alone.
import { triangleCount } from "../../linalg/triangle_count.ts";
import { entriesByVariable, isFactored, type Layout } from "../../oracles/layout.ts";
import type { Cost } from "../predicted_cost.ts";
import { mostCoupled } from "../schur/factor_share.ts";
import { Semidefinite } from "./cones/semidefinite.ts";
import { pairingPlan } from "../schur/matrix_share.ts";
import { DOUBLE_DOUBLE } from "./settings.ts";

/** To a gap of 1e-6. */
const USUAL_STEPS = 18;

/** It takes the pieces' shares of the Schur complement to overlap as little as they can. */
export function interiorPointCost(layout: Layout): Cost {
  const m = layout.variables, steps = USUAL_STEPS;
  let perStep = 0, squares = 0, largest = 0, schurEntries = 0, schurCubes = 0;
  for (const piece of layout.pieces) {
    if (!isFactored(piece)) continue;
    const n = piece.members.length,
      { variables: { length }, starts } = entriesByVariable(layout, piece);
    const coupled = piece.kind === "matrix" ? length : mostCoupled(layout, piece, length);
    schurEntries += coupled * coupled;
    schurCubes += coupled * coupled * coupled;
    if (piece.kind !== "matrix") continue;
    let paired = 0;
    for (const count of starts.subarray(1).map((end, j) => end - starts[j]).sort()) {
      perStep += pairingPlan(n, { count }, paired += count).operations;
    }
    perStep += Semidefinite.operations(piece);
    squares += n * n;
    largest = Math.max(largest, n);
  }
  return {
    operations: steps * (perStep + Math.min(schurCubes, m * m * m) / 3),
    steps,
    bytes: 8 * (6 * squares + 3 * largest * largest + Math.min(schurEntries, m * m)),
  };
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
