import { resolve } from "node:path";
import { writeAtomically } from "../bench/store/write_file.ts";
import { formatCsv } from "../formats/csv.ts";
import { InputError } from "../problem/input_error.ts";
import type { Solution } from "../solve/solution.ts";
import { solutionJson } from "./solution_text.ts";
import { warn } from "./terminal.ts";

type Extras = { names?: readonly string[]; warnings: readonly string[] };

/** What saves an answer to `out`. It refuses now what it could not do after a long solve. */
export function saverTo(
  out: string,
  problemPath: string,
): (solution: Solution, extras: Extras) => void {
  if (resolve(out) === resolve(problemPath)) {
    throw new InputError("--out would overwrite the problem file");
  }
  return (solution, extras) => {
    if (out.toLowerCase().endsWith(".json")) {
      return writeAtomically(out, `${solutionJson(solution, extras)}\n`);
    }
    if (!solution.x) return warn(`there is no point, so ${out} is not written`);
    const rows = Array.from(
      solution.x,
      (value, i) => ({ variable: extras.names?.[i] ?? `x${i + 1}`, value }),
    );
    writeAtomically(out, formatCsv(["variable", "value"], rows));
  };
}
