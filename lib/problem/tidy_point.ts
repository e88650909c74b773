import { powerOfTwo } from "./binary.ts";
import { variableSizes } from "./natural_scales.ts";
import type { Problem } from "./problem.ts";

/** The bits below each variable's natural size that a tidied point keeps. */
const GRIDS = [20, 36];

/** x on coarse grids. A solution in round numbers may hold exactly where x only nearly does. */
export function tidied(problem: Problem, x: Float64Array): Float64Array[] {
  const sizes = variableSizes(problem);
  return GRIDS.map((bits) =>
    x.map((entry, i) => {
      const step = sizes[i] * powerOfTwo(-bits);
      return Math.round(entry / step) * step + 0;
    })
  );
}
