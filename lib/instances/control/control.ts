import { levelNear, withLevel } from "../../problem/level_constraint.ts";
import type { Problem } from "../../problem/problem.ts";
import { withMargins } from "../../problem/with_margins.ts";
import type { Family } from "../family.ts";
import { CONTROL_PROBLEMS } from "./control_problems.ts";
import { PLANT_NAMES, plantOf } from "./plants.ts";

type Given = { plant: string; problem: string; form: string };

/** How far from the optimum a level is, as a share of it. */
const LEVEL_GAP = 0.01;
const WITHOUT_OBJECTIVE = ["lyap", "decay99", "decay101", "dlyap"];

/** With margins of I, which no point can meet by the tolerance alone. */
function strictly(problem: Problem): Problem {
  const ones = problem.blocks.map(({ size }) => new Float64Array(size).fill(1));
  return withMargins(problem, new Set(problem.blocks.keys()), ones).problem;
}

export const control: Family<Given> = {
  name: "control",
  summary: "analysis and synthesis for fourteen plants in an engineer's units, with known answers",
  parameters: {
    plant: {
      summary: "the plant, named with its number of states",
      default: PLANT_NAMES[0],
      choices: PLANT_NAMES,
    },
    problem: {
      summary: "what is asked of it",
      default: "lyap",
      choices: Object.keys(CONTROL_PROBLEMS),
    },
    form: {
      summary: "an objective held 1% short of its optimum, or 1% past it, or left to be optimised",
      default: "short",
      choices: ["short", "past", "objective"],
    },
  },
  conflict: ({ problem, form }) =>
    form !== "short" && WITHOUT_OBJECTIVE.includes(problem)
      ? `${problem} has no objective, so it takes no form`
      : undefined,
  generate({ plant, problem: name, form }) {
    const { model, answer } = CONTROL_PROBLEMS[name](plantOf(plant)), problem = model.problem();
    if (typeof answer === "string") return { problem: strictly(problem), expected: answer };
    if (form === "objective") {
      // The optimum is that of the closure, so no strictness is lost when it is written.
      const { relaxed: _, ...closure } = problem;
      return {
        problem: closure,
        expected: "feasible",
        optimum: answer,
        certificate: { optimum: answer },
      };
    }
    const level = levelNear(problem.objective!, answer, form === "short" ? LEVEL_GAP : -LEVEL_GAP);
    return {
      problem: strictly(withLevel(problem, level)),
      expected: form === "short" ? "feasible" : "infeasible",
    };
  },
};
