import type { Instance } from "../instances/family.ts";
import { unknownChoice } from "../problem/input_error.ts";
import type { Problem } from "../problem/problem.ts";
import { writeProblemJson } from "./problem_json.ts";
import { writeMps } from "./write_mps.ts";
import { writeSdpa } from "./write_sdpa.ts";
import type { Written } from "./written.ts";

/** The formats that can be written. Only `json` keeps an instance's constant and certificate. */
export type Format = "sdpa" | "mps" | "json";

/** A problem as text that reads back to the same doubles. */
export function writeProblem(given: Problem | Instance, format: Format): Written {
  const instance = "problem" in given ? given : { problem: given };
  if (format === "json") return writeProblemJson(instance);
  if (format === "sdpa") return writeSdpa(instance.problem);
  if (format === "mps") return writeMps(instance.problem);
  throw unknownChoice("format", format, ["sdpa", "mps", "json"]);
}
