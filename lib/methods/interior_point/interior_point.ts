// docs/solver.md describes it.
import { layoutOf } from "../../oracles/layout.ts";
import type { Problem } from "../../problem/problem.ts";
import type { Method } from "../method.ts";
import { interiorPointCost, MOST_BYTES, whyTooLarge } from "../predicted_cost.ts";
import { findOptimumDirectly } from "./direct/direct_optimum.ts";
import { findOptimum } from "./find_optimum.ts";
import { findPoint } from "./find_point.ts";

function declinesForMemory(problem: Problem): string | undefined {
  const rows = problem.blocks.reduce(
    (sum, { kind, size }) => sum + (kind === "matrix" ? size : 0),
    0,
  );
  const { variables } = problem;
  if (8 * (9 * rows * rows + variables * variables) <= MOST_BYTES) return undefined;
  const reason = whyTooLarge("Newton steps", interiorPointCost(layoutOf(problem)));
  return reason && `${reason}; low-rank and admm need less`;
}

export const interiorPoint: Method = {
  name: "interior-point",
  summary:
    "Newton steps, then on the self-dual embedding and in double-double where that does not settle it",
  origin: "ours",
  formulation: "nonsmooth",
  seeksInterior: true,
  needsFeasibleStart: true,
  declines: declinesForMemory,
  iterate: findPoint,
  optimize: findOptimum,
  shortcuts: () => [directPath],
};

/** Its first stage, which is all that most problems with an optimum need. */
export const directPath: Method = {
  ...interiorPoint,
  optimize: findOptimumDirectly,
  handsOnDoubts: true,
};
