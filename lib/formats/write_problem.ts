import type { Instance } from "../instances/family.ts";
import type { Model } from "../modelling/model.ts";
import { unknownChoice } from "../problem/input_error.ts";
import type { Posed } from "../problem/posed.ts";
import type { Problem } from "../problem/problem.ts";
import { withMargins } from "../problem/with_margins.ts";
import type { Solvable } from "../solve/route.ts";
import { writeProblemJson } from "./problem_json.ts";
import { writeCbf } from "./write_cbf.ts";
import { writeMps } from "./write_mps.ts";
import { writeSdpa } from "./write_sdpa.ts";
import type { Written } from "./written.ts";

/** The formats that can be written. Only `json` keeps an instance's constant and certificate. */
export type Format = "sdpa" | "mps" | "cbf" | "json";

const WRITERS = new Map([["sdpa", writeSdpa], ["mps", writeMps], ["cbf", writeCbf]]);

/** For a format with no strict constraints: a problem that has a point just where the strict one has. */
function withoutStrict({ problem, strict = [] }: Posed): { problem: Problem; warning?: string } {
  if (strict.length === 0) return { problem };
  if (problem.objective) {
    const warning =
      "strict constraints are written as not strict, which keeps the optimum if a strict point exists; only JSON keeps them beside an objective";
    return { problem, warning };
  }
  const shifted = withMargins(problem, new Set(strict)).problem;
  const scale = shifted.variables > problem.variables
    ? "; divide a solution's other entries by its last one"
    : "";
  return {
    problem: shifted,
    warning:
      `strict constraints are written with a margin, which any solution can be scaled to meet${scale}`,
  };
}

function posedOf(given: Problem | Instance | Model): Instance & Posed {
  if (!("problem" in given)) return { problem: given };
  if (typeof given.problem !== "function") return given as Instance;
  const problem = given.problem();
  return { problem, strict: problem.relaxed };
}

/** A problem as text that reads back to the same doubles. Of a model it keeps the strict constraints. */
export function writeProblem(given: Problem | Instance | Model, format: Format): Written {
  const posed = posedOf(given),
    write = WRITERS.get(format),
    lost = posed.strict ? [] : posed.problem.relaxed ?? [];
  if (!write && format !== "json") {
    throw unknownChoice("format", format, [...WRITERS.keys(), "json"]);
  }
  const { problem, warning } = write
    ? withoutStrict(posed)
    : { problem: posed.problem, warning: undefined };
  const { text, warnings } = write ? write(problem) : writeProblemJson(posed);
  const dual = (posed as Solvable).isDual &&
    "this is the dual of the file's problem, with the same optimum but not the same status if there is none";
  const relaxed = lost.length > 0 &&
    `the model's strict constraints (${
      lost.join(", ")
    }) are not strict in this problem; write the model itself to keep them`;
  return {
    text,
    warnings: [relaxed, dual, warning, ...warnings].filter((own) => typeof own === "string"),
  };
}
