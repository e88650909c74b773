import { addScaled } from "../../linalg/arrays.ts";
import type { Method } from "../method.ts";
import { smoothness } from "../paper/fista.ts";

export const gradientDescent: Method = {
  name: "gradient-descent",
  summary: "gradient descent with step 1/L",
  origin: "baseline",
  formulation: "smooth",
  needs: () => ["operatorNorm"],
  *iterate(context) {
    const { start: x, oracle } = context, gradient = new Float64Array(x.length);
    const L = smoothness(context);
    while (L > 0) {
      oracle.evaluate(x, gradient);
      addScaled(x, -1 / L, gradient);
      yield x;
    }
  },
};
