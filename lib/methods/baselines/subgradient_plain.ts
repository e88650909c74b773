// The textbook step R/(M√t). It gets the same knowledge as `subgradient`, through R = μ·f(x₀).
import { addScaled } from "../../linalg/arrays.ts";
import type { Method } from "../method.ts";

export const subgradientPlain: Method = {
  name: "subgradient-plain",
  summary: "the subgradient method with steps μf(x₀)/(M√t), never restarted",
  origin: "baseline",
  formulation: "nonsmooth",
  needs: () => ["mu", "subgradientBound"],
  *iterate({ start: x, oracle, constants: { mu, subgradientBound: M } }) {
    const g = new Float64Array(x.length);
    let radius: number | undefined;
    for (let t = 1; M > 0; t++) {
      const f = oracle.evaluate(x, g);
      radius ??= mu * f;
      addScaled(x, -radius / (M * Math.sqrt(t)), g);
      yield x;
    }
  },
};
