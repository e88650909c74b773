// Ours, not the paper's; docs/solver.md describes it. No rate is claimed.
import { layoutOf } from "../../oracles/layout.ts";
import { cheapest } from "../interior_point/forms/cheapest.ts";
import { interiorPoint } from "../interior_point/interior_point.ts";
import type { Method } from "../method.ts";
import { tryDescent } from "./descent.ts";

export const rescaled: Method = {
  ...interiorPoint,
  name: "rescaled",
  summary: "L-BFGS with rescaling, then Newton steps; it finds strict points and certificates",
  coldStarts: undefined,
  *iterate(context) {
    // Descent holds the problem as it is given, which may fit only in another form.
    const { problem } = context;
    if (cheapest(problem, context.layout?.() ?? layoutOf(problem)).givenFits) {
      yield* tryDescent(context);
    }
    return yield* interiorPoint.iterate(context);
  },
};
