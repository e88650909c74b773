// Ours, not the paper's; docs/rescaled.md describes it. No rate is claimed.
import { NumericalError } from "../../linalg/numerical_error.ts";
import { layoutOf } from "../../oracles/layout.ts";
import { decideFeasibility } from "../interior_point/decide_feasibility.ts";
import { optimizeOnPath } from "../interior_point/optimize_on_path.ts";
import type { Method } from "../method.ts";
import { equilibrate } from "../scaled_space/equilibrate.ts";
import { descend } from "./descent.ts";

export const rescaled: Method = {
  name: "rescaled",
  summary: "L-BFGS with rescaling, then Newton steps; it finds strict points and certificates",
  origin: "ours",
  formulation: "nonsmooth",
  seeksInterior: true,
  *iterate(context) {
    const layout = layoutOf(context.problem);
    if (layout.pieces.some(({ kind }) => kind === "matrix")) {
      try {
        yield* descend(context, equilibrate(layout, "descent"));
      } catch (error) {
        if (!(error instanceof NumericalError)) throw error;
      }
    }
    return yield* decideFeasibility(context, equilibrate(layout, "path"));
  },
  optimize: optimizeOnPath,
};
