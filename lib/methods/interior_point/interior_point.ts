// docs/solver.md describes it.
import { withCones } from "../../oracles/arrows.ts";
import type { Layout } from "../../oracles/layout.ts";
import type { Problem } from "../../problem/problem.ts";
import type { Method } from "../method.ts";
import { whyTooLarge } from "../predicted_cost.ts";
import { findOptimumFromColdStart } from "./cold_start.ts";
import { interiorPointCost } from "./cost.ts";
import { findOptimum } from "./find_optimum.ts";
import { findPoint } from "./find_point.ts";

function exceedsMemory(_: Problem, layout: () => Layout): string | undefined {
  const reason = whyTooLarge("Newton steps", interiorPointCost(withCones(layout())));
  return reason && `${reason}; low-rank and admm need less`;
}

export const interiorPoint: Method = {
  name: "interior-point",
  summary: "Newton steps over cones, in double-double where doubles do not settle it",
  origin: "ours",
  formulation: "nonsmooth",
  seeksInterior: true,
  needsFeasibleStart: true,
  takesCones: true,
  exceedsMemory,
  iterate: findPoint,
  optimize: findOptimum,
  raisesPrecision: true,
  coldStarts: () => [coldInteriorPoint],
};

export const coldInteriorPoint: Method = { ...interiorPoint, optimize: findOptimumFromColdStart };
