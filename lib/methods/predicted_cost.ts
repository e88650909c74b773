// What each optimiser would cost, from the structure alone. The unit is a floating-point operation of
// a dense product, so that the choice is the same on every machine.
import { entriesByVariable, type Layout, layoutOf } from "../oracles/layout.ts";
import type { Problem } from "../problem/problem.ts";
import { MatrixCone } from "./interior_point/direct/matrix_cone.ts";
import { pairingPlan } from "./interior_point/direct/schur_share.ts";
import { firstRank, mostRank, stepOperations } from "./low_rank/search.ts";

/** Steps to a gap of 1e-6, where the method suits the problem. */
const USUAL_STEPS = { interiorPoint: 18, lowRank: 2500, admm: 500 };

/** What fits in an arena, with room for the data. */
export const MOST_BYTES = 3.8e9;

const ADMM_SQUARES = 12;

export interface Cost {
  readonly operations: number;
  readonly steps: number;
  readonly bytes: number;
}

/** It takes the pieces' shares of the Schur complement to overlap as little as they can. */
export function interiorPointCost(layout: Layout): Cost {
  const m = layout.variables, steps = USUAL_STEPS.interiorPoint;
  let perStep = 0, squares = 0, largest = 0, schurEntries = 0, schurCubes = 0;
  for (const piece of layout.pieces) {
    if (piece.kind !== "matrix") continue;
    const n = piece.members.length,
      { variables: { length }, starts } = entriesByVariable(layout, piece);
    let paired = 0;
    for (const count of starts.subarray(1).map((end, j) => end - starts[j]).sort()) {
      perStep += pairingPlan(n, { count }, paired += count).operations;
    }
    perStep += MatrixCone.operations(piece);
    squares += n * n;
    largest = Math.max(largest, n);
    schurEntries += length * length;
    schurCubes += length * length * length;
  }
  return {
    operations: steps * (perStep + Math.min(schurCubes, m * m * m) / 3),
    steps,
    bytes: 8 * (6 * squares + 3 * largest * largest + Math.min(schurEntries, m * m)),
  };
}

export function lowRankCost(layout: Layout): Cost {
  const ranks = layout.pieces.map((piece) =>
    Math.max(firstRank(layout, piece), mostRank(layout, piece) / 3)
  );
  const entries = layout.pieces.reduce(
    (sum, piece) => sum + piece.members.length * firstRank(layout, piece),
    0,
  );
  const steps = USUAL_STEPS.lowRank;
  return { operations: steps * stepOperations(layout, ranks), steps, bytes: 8 * 14 * entries };
}

export function admmCost({ pieces, value }: Layout): Cost {
  let perStep = 60 * value.length, squares = 0;
  for (const { kind, members: { length: n } } of pieces) {
    perStep += kind === "matrix" ? n * n * (4 * n + 700) : 200 * n;
    squares += kind === "matrix" ? n * n : n;
  }
  return {
    operations: USUAL_STEPS.admm * perStep,
    steps: USUAL_STEPS.admm,
    bytes: 8 * ADMM_SQUARES * squares,
  };
}

export function whyTooLarge(what: string, { bytes }: Pick<Cost, "bytes">): string | undefined {
  if (bytes <= MOST_BYTES) return undefined;
  return `${what} would need ${(bytes / 1e9).toFixed(1)} GB, and the limit is ${
    MOST_BYTES / 1e9
  } GB`;
}

/** For a method that holds its blocks as `admm` does. */
export function declinesForItsBlocks(problem: Problem): string | undefined {
  const squares = problem.blocks.reduce(
    (sum, { kind, size }) => sum + (kind === "matrix" ? size * size : size),
    0,
  );
  const reason = 8 * ADMM_SQUARES * squares > MOST_BYTES &&
    whyTooLarge("its blocks", admmCost(layoutOf(problem)));
  return reason ? `${reason}; low-rank needs less` : undefined;
}
