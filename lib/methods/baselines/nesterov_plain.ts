// Nesterov (1983), in the form of FISTA: what `nesterov` would be without its restarts.
import type { Method } from "../method.ts";
import { Fista } from "../paper/fista.ts";

export const nesterovPlain: Method = {
  name: "nesterov-plain",
  summary: "Nesterov's method, never restarted",
  origin: "baseline",
  formulation: "smooth",
  needs: () => ["operatorNorm"],
  *iterate(context) {
    const fista = new Fista(context);
    while (true) {
      fista.step();
      yield fista.x;
    }
  },
};
