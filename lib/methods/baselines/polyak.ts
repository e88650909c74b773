// Polyak (1969): the step that would reach the known optimal value, 0, if f were linear.
import { addScaled, dot } from "../../linalg/arrays.ts";
import type { Method } from "../method.ts";

export const polyak: Method = {
  name: "polyak",
  summary: "the subgradient method with Polyak's step f/‖g‖²",
  origin: "baseline",
  formulation: "nonsmooth",
  *iterate({ start: x, oracle }) {
    const subgradient = new Float64Array(x.length);
    while (true) {
      const f = oracle.evaluate(x, subgradient), square = dot(subgradient, subgradient);
      if (square === 0) return;
      addScaled(x, -f / square, subgradient);
      yield x;
    }
  },
};
