// The path misses a ray that lies in a null space of the data, so that is looked for outright.
import { interiorPoint } from "../methods/interior_point/interior_point.ts";
import { prepare } from "../oracles/prepared.ts";
import { variableSizes } from "../problem/natural_scales.ts";
import { isLinearSystem } from "../problem/problem.ts";
import { rayProblem } from "../problem/ray_problem.ts";
import { drive } from "./driver.ts";
import type { Goal } from "./goal.ts";
import type { Incumbent } from "./incumbent.ts";
import { OptimalityGoal } from "./optimality_goal.ts";
import { costsOf } from "./outcome.ts";
import { presolve } from "./presolve.ts";
import type { Findings, Stage } from "./stages.ts";
import { type Question, relativeStandard } from "./standard.ts";

/** A ray that hides beyond this many times the data's scale gains little more than the last bits of the costs. */
const FAR = 1e9;

function rayGoal(incumbent: Incumbent): Goal {
  return {
    task: "feasibility",
    check({ x }) {
      incumbent.offerRay({ high: x.slice() });
      return incumbent.ray && { status: "feasible" };
    },
    conclude({ status, x }) {
      if (status === "feasible" && x) incumbent.offerRay({ high: Float64Array.from(x) });
      return { status: "iteration-limit" };
    },
  };
}

export function raySearch(question: Question): Stage {
  const { problem } = question;
  const lacksBound = ({ status, sawDual }: Findings): boolean =>
    sawDual !== undefined && status !== "unbounded" && !(sawDual && status === "optimal");
  // A linear program with no ray is bounded, so a bound of short reach is worth one more solve.
  const isShort = ({ status, radii }: Findings): boolean =>
    status === "optimal" && radii !== undefined && isLinearSystem(problem) &&
    variableSizes(problem).some((size, i) => radii[i] < FAR * size);
  return {
    isDue: (best) => best.objective !== undefined && (lacksBound(best) || isShort(best)),
    *run(best, options) {
      const inside = { x: best.x!, verification: best.verification! };
      const goal = new OptimalityGoal(problem, relativeStandard(question, problem), inside, false);
      if (best.inside) goal.incumbent.offerPoint(best.inside.x);
      goal.incumbent.sawDual = lacksBound(best) && best.sawDual!;
      // A ray is held to more digits than a point, so no tolerance may end the search for one.
      const search = yield* drive(interiorPoint, prepare(presolve(rayProblem(problem)).working), {
        ...options,
        precision: lacksBound(best) ? options.precision : "double",
        tolerance: 0,
        goal: rayGoal(goal.incumbent),
      });
      const verdict = goal.verdict();
      return {
        ...verdict.status === "unbounded" ? verdict : best,
        certificate: best.certificate,
        ...costsOf(search),
      };
    },
  };
}
