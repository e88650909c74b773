// An answer from any solver, recognised by its content.
import { JsonDocument } from "../formats/json_document.ts";
import { Lines, quoted } from "../formats/lines.ts";
import { parseNumber } from "../formats/numbers.ts";
import type { ProblemFile } from "../formats/problem_file.ts";
import { readAnswerJson } from "../formats/read_answer_json.ts";
import { readPoint } from "../formats/read_point.ts";
import { InputError, messageOf } from "../problem/input_error.ts";
import { withLevel } from "../problem/level_constraint.ts";
import { senseSign } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import type { GivenAnswer } from "../check/given_answer.ts";
import { writtenMargins } from "./sdpa_margins.ts";
import { readSdpaResult } from "./sdpa_result.ts";
import { numbersIn, readSolution, type SolutionFile } from "./solution_file.ts";

/** What SDPA's phases claim of its primal problem, whose variable is our x, and of its dual. */
const PHASES = new Map<string, GivenAnswer["claim"][]>([
  ["pdOPT", ["optimal", "optimal"]],
  ["pdFEAS", ["feasible", "feasible"]],
  ["pFEAS", ["feasible", "none"]],
  ["dFEAS", ["none", "feasible"]],
  ["pINF_dFEAS", ["infeasible", "unbounded"]],
  ["dUNBD", ["infeasible", "unbounded"]],
  ["pFEAS_dINF", ["unbounded", "infeasible"]],
  ["pUNBD", ["unbounded", "infeasible"]],
  ["pdINF", ["infeasible-or-unbounded", "infeasible-or-unbounded"]],
  ["noINFO", ["none", "none"]],
]);

/** A line of numbers, and then an entry of CSDP's first or second matrix. */
const CSDP = /^\s*(\S[^\n]*)\n\s*[12](?:[ \t]+\d+){3}[ \t]+\S/;

/** Runs a reader over the lines, and gives what it throws the place. */
function located<Result>(lines: Lines, read: (each: Iterable<string>) => Result): Result {
  function* each(): Generator<string> {
    for (let line = lines.next(); line !== undefined; line = lines.next()) yield line;
  }
  try {
    return read(each());
  } catch (error) {
    if (error instanceof InputError) throw error;
    return lines.fail(messageOf(error).replace(/^line \d+ of its solution/, "this"));
  }
}

/** The problem that the SDPA writer makes of a file, if a point of so many entries belongs to that. */
function writtenFor(file: ProblemFile, entries: number, lines: Lines): Problem {
  const margins = writtenMargins(file)?.problem, { problem } = file;
  if (entries === margins?.variables) return margins;
  if (entries === problem.variables) return problem;
  const which = file.isDual ? "the problem's dual, which is its SDPA form," : "the problem";
  throw new InputError(
    `${lines.file}: its x has ${entries} entries, but ${which} has ${problem.variables} variables`,
  );
}

/** The parts of a solution of `written`, for the file's own problem. */
function partsOf(
  file: ProblemFile,
  written: Problem,
  { x, slack, dualMatrix }: SolutionFile,
  lines: Lines,
): Pick<GivenAnswer, "x" | "slack" | "dualMatrix"> {
  const named = { x: [x!], "the slack": slack ?? [], "the dual point": dualMatrix ?? [] };
  for (const [name, parts] of Object.entries(named)) {
    const k = parts.findIndex((part) => !Array.from(part).every(Number.isFinite));
    if (k < 0) continue;
    const place = name === "x" ? name : `block ${k + 1} of ${name}`;
    throw new InputError(`${lines.file}: ${place} has an entry that is not a finite number`);
  }
  const Y = dualMatrix?.some((values) => values.some(Boolean)) ? dualMatrix : undefined;
  const margins = writtenMargins(file), point = Float64Array.from(x!);
  if (written.variables !== margins?.problem.variables) return { x: point, slack, dualMatrix: Y };
  const original = margins.original(point);
  return {
    x: original.every(Number.isFinite) ? original : undefined,
    dualMatrix: Y?.slice(0, file.problem.blocks.length),
  };
}

function readCsdp(lines: Lines, file: ProblemFile, level?: number): GivenAnswer {
  const first = CSDP.exec(lines.text)![1];
  const plain = writtenFor(file, located(lines, () => numbersIn(first)).length, lines);
  // `solve --level` writes that row as one more block.
  const levelEntry = new RegExp(`\\S\\s*\\n\\s*[12][ \\t]+${plain.blocks.length + 1}[ \\t]`);
  const written = level !== undefined && levelEntry.test(lines.text)
    ? withLevel(plain, level)
    : plain;
  const found = located(lines, (each) => readSolution(each, written));
  if (!found.dualMatrix) {
    lines.fail("the file ends before the dual point; to check x alone, keep only its line");
  }
  return { format: "csdp", ...partsOf(file, written, found, lines) };
}

function readSdpaOutput(lines: Lines, file: ProblemFile): GivenAnswer {
  const refuse = (cause: string): never => {
    throw new InputError(`${lines.file}: ${cause}`);
  };
  const printed = /xVec\s*=\s*\{([^}]*)\}/.exec(lines.text)?.[1] ??
    refuse(
      "it has no whole xVec; give SDPA's output file, written with an xPrint other than NOPRINT",
    );
  const written = writtenFor(file, printed.split(",").length, lines);
  const { field, ...found } = located(lines, (each) => readSdpaResult(each, written));
  for (
    const [name, part] of Object.entries({
      xVec: found.x,
      xMat: found.slack,
      yMat: found.dualMatrix,
    })
  ) {
    if (part || field(name) === "NOPRINT") continue;
    refuse(`its ${name} does not have this problem's size, or the file is cut short`);
  }
  const phase = field("phase.value") ?? "";
  const claims = PHASES.get(phase) ?? refuse(`its phase.value ${quoted(phase)} is none of SDPA's`);
  // The SDPA writer negates a maximum, and leaves out the constant.
  const { objective } = file.problem;
  const values = ["objValPrimal", "objValDual"].map((name) => {
    const value = parseNumber(field(name) ?? "");
    if (!Number.isFinite(value)) refuse(`its ${name} is not a finite number`);
    return objective && senseSign(objective) * value + objective.constant;
  });
  const digits = /[\d.]+/.exec(printed)?.[0].replace(".", "").length;
  const parts = partsOf(file, written, found, lines), own = file.isDual ? 1 : 0;
  return {
    format: "sdpa",
    // Without an objective the writer gives it one of 0, for which any point is optimal.
    claim: claims[own] === "optimal" && !objective ? "feasible" : claims[own],
    objective: values[own],
    bound: values[1 - own],
    digits,
    ...parts,
  };
}

/** `name` stands for the text in messages. `level` is the one that the answer is held to. */
export function readAnswer(
  text: string,
  name: string,
  { file, level }: { file: ProblemFile; level?: number },
): GivenAnswer {
  const lines = new Lines(text, name);
  if (/^\s*\{\s*("|\}|$)/.test(text)) {
    return readAnswerJson(new JsonDocument(text, name), file.names);
  }
  if (/^[ \t]*(SDPA.* start at|phase\.value\s*=)/m.test(text)) return readSdpaOutput(lines, file);
  if (CSDP.test(text)) return readCsdp(lines, file, level);
  return { format: "point", x: readPoint(text, name, file.names) };
}
