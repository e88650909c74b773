// What each optimiser would cost, from the structure alone. The unit is a floating-point operation of
// a dense product, so that the choice is the same on every machine.
import { withCones } from "../oracles/arrows.ts";
import type { Layout } from "../oracles/layout.ts";
import type { Problem } from "../problem/problem.ts";

/** Steps to a gap of 1e-6, where the method suits the problem. */
export const USUAL_STEPS = { lowRank: 2500, admm: 500 };

/** What fits in an arena, with room for the data. */
export const MOST_BYTES = 3.8e9;

const ADMM_SQUARES = 12;

export interface Cost {
  readonly operations: number;
  readonly steps: number;
  readonly bytes: number;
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
export function whyBlocksTooLarge(_: Problem, layout: () => Layout): string | undefined {
  const reason = whyTooLarge("its blocks", admmCost(withCones(layout())));
  return reason && `${reason}; low-rank needs less`;
}
