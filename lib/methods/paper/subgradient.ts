// Dang and Lan, §3: the subgradient method, restarted from its best point every K steps.
import { addScaled } from "../../linalg/arrays.ts";
import type { Method } from "../method.ts";
import { subgradientTheorem } from "./theorems.ts";

export const subgradient: Method = {
  name: "subgradient",
  summary: "the subgradient method, restarted every 4M²μ² steps (§3)",
  origin: "paper",
  formulation: "nonsmooth",
  needs: () => ["mu", "subgradientBound"],
  guarantee: subgradientTheorem,
  *iterate({ start: x, oracle, constants: { mu, subgradientBound: M }, restart }) {
    const K = Math.ceil(4 * M * M * mu * mu);
    const g = new Float64Array(x.length), bestX = x.slice(), bestG = g.slice();
    let best = oracle.evaluate(x, g);
    while (K > 0) {
      const stepSize = mu * best / (M * Math.sqrt(K));
      best = Infinity;
      for (let t = 1; t <= K; t++) {
        addScaled(x, -stepSize, g);
        const f = oracle.evaluate(x, g);
        if (f < best) {
          best = f;
          bestX.set(x);
          bestG.set(g);
        }
        yield x;
      }
      x.set(bestX);
      g.set(bestG);
      restart();
    }
  },
};
