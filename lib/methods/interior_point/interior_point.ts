// docs/solver.md describes it.
import type { Method } from "../method.ts";
import { findOptimum } from "./find_optimum.ts";
import { findPoint } from "./find_point.ts";

export const interiorPoint: Method = {
  name: "interior-point",
  summary:
    "Newton steps on the self-dual embedding, in double-double where doubles do not settle it",
  origin: "ours",
  formulation: "nonsmooth",
  seeksInterior: true,
  needsFeasibleStart: true,
  iterate: findPoint,
  optimize: findOptimum,
};
