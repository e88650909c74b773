// Dang and Lan, §4 and §6: Nesterov's method, restarted every K steps.
import { isLinearSystem } from "../../problem/problem.ts";
import type { Method } from "../method.ts";
import { Fista } from "./fista.ts";
import { nesterovTheorem } from "./theorems.ts";

export const nesterov: Method = {
  name: "nesterov",
  summary:
    "Nesterov's method, restarted every 4μ‖𝒜‖ steps (§4), or √8·H‖A‖ on a linear system (§6)",
  origin: "paper",
  formulation: "smooth",
  needs: (problem) => [isLinearSystem(problem) ? "hoffman" : "mu", "operatorNorm"],
  guarantee: nesterovTheorem,
  *iterate(context) {
    const { problem, constants } = context;
    const perNorm = isLinearSystem(problem) ? Math.sqrt(8) * constants.hoffman : 4 * constants.mu;
    const K = Math.max(1, Math.ceil(perNorm * constants.operatorNorm));
    const fista = new Fista(context);
    while (true) {
      for (let t = 1; t <= K; t++) {
        fista.step();
        yield fista.x;
      }
      fista.restart();
    }
  },
};
