// Ours, not the paper's; docs/solver.md describes it. No rate is claimed.
import { layoutOf } from "../../oracles/layout.ts";
import { interiorPoint } from "../interior_point/interior_point.ts";
import type { Method } from "../method.ts";
import { equilibrate } from "../scaling/equilibrate.ts";
import { decideFeasibility } from "./decide_feasibility.ts";
import { tryDescent } from "./descent.ts";
import { optimizeOnPath } from "./optimize_on_path.ts";

export const rescaled: Method = {
  name: "rescaled",
  summary: "L-BFGS with rescaling, then Newton steps; it finds strict points and certificates",
  origin: "ours",
  formulation: "nonsmooth",
  seeksInterior: true,
  needsFeasibleStart: true,
  declines: interiorPoint.declines,
  *iterate(context) {
    const layout = layoutOf(context.problem);
    yield* tryDescent(context, layout);
    return yield* decideFeasibility(context, equilibrate(layout, "path"));
  },
  optimize: optimizeOnPath,
};
