// O'Donoghue and Candès (2015), the gradient scheme, which costs no extra evaluation.
import type { Method } from "../method.ts";
import { Fista } from "../paper/fista.ts";

export const nesterovAdaptive: Method = {
  name: "nesterov-adaptive",
  summary: "Nesterov's method, restarted whenever momentum points uphill",
  origin: "baseline",
  formulation: "smooth",
  needs: () => ["operatorNorm"],
  *iterate(context) {
    const fista = new Fista(context);
    while (true) {
      const uphill = fista.step();
      yield fista.x;
      if (uphill) fista.restart();
    }
  },
};
