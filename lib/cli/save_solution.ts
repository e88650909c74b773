import { formatCsv } from "../formats/csv.ts";
import { nameOf, POINT_COLUMNS } from "../formats/read_point.ts";
import { type Contents, writeAtomically } from "../bench/store/write_file.ts";
import { withLevel } from "../problem/level_constraint.ts";
import { notWritten, refuseOverwriting } from "./output_path.ts";
import { solutionJson } from "./solution_text.ts";
import type { Solved } from "./solve_file.ts";
import { warn } from "./terminal.ts";

type Saved = { text: Contents; warning?: string } | { reason: string };

type Settings = { level?: number; tolerance: number };

const NO_POINT = { reason: "there is no point" };

function asJson({ solution, file }: Solved): Saved {
  const { names, warnings = [] } = file ?? {};
  return { text: solutionJson(solution, { names, warnings }) };
}

function asCsv({ solution: { x }, file }: Solved): Saved {
  if (!x) return NO_POINT;
  const rows = Array.from(x, (value, i) => ({ variable: nameOf(file?.names, i), value }));
  return { text: formatCsv(POINT_COLUMNS, rows) };
}

async function asCsdp(
  { file, underlying }: Solved,
  { level, tolerance }: Settings,
): Promise<Saved> {
  if (!file || !underlying) {
    const reason =
      "this file's SDPA form is its dual, which is solved only by --optimize with no --level or --strict";
    return file?.isDual ? { reason } : NO_POINT;
  }
  const { writeSolution } = await import("../peers/write_solution.ts");
  const problem = level === undefined ? file.problem : withLevel(file.problem, level);
  const saved = writeSolution({ problem, strict: file.strict }, underlying, tolerance);
  if (file.isDual) warn("the .sol file is of this file's dual, which is its SDPA form");
  if (level !== undefined) warn("the .sol file has the level as one more block");
  return saved;
}

/** What saves an answer to `out`. It refuses now what it could not do after a long solve. */
export function saverTo(
  out: string,
  problemPath: string,
  settings: Settings,
): (solved: Solved) => Promise<void> {
  refuseOverwriting("out", out, problemPath, "the problem file");
  const form = /\.json$/i.test(out) ? asJson : /\.sol$/i.test(out) ? asCsdp : asCsv;
  return async (solved) => {
    const saved = await form(solved, settings);
    if ("reason" in saved) return warn(`${saved.reason}, so ${notWritten(out)}`);
    if (saved.warning) warn(`${out}: ${saved.warning}`);
    writeAtomically(out, saved.text);
  };
}
