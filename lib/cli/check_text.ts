// What `check` found, in words and as JSON.
import { jsonText } from "../formats/json_text.ts";
import { printable } from "../report/table.ts";
import { brief } from "../report/wording.ts";
import type { AnswerCheck } from "../check/check_answer.ts";
import type { GivenAnswer } from "../check/given_answer.ts";
import { listing } from "./command.ts";
import { digits, finePrint, headline, type Worded } from "./verdict_words.ts";

const VERSION = 1;

const FORMATS = {
  lmibench: "lmibench's JSON",
  csdp: "a solution file in CSDP's form",
  sdpa: "SDPA's output",
  point: "a bare x",
  proof: "a proof in rational numbers",
};

const CLAIMS = {
  feasible: "x is feasible",
  optimal: "x is optimal",
  infeasible: "the problem is infeasible",
  unbounded: "the problem is unbounded",
  "infeasible-or-unbounded": "the problem is infeasible or unbounded",
};

export interface Checked extends AnswerCheck {
  readonly format: GivenAnswer["format"] | "proof";
  readonly tolerance: number;
  readonly notes: readonly string[];
}

function worded({ verdict }: Checked): Worded | undefined {
  const { strict = false, interior = false } = verdict?.verification ?? {};
  return verdict && { ...verdict, strict, interior };
}

function firstLine({ claim, faults, format, tolerance }: Checked): string {
  if (faults.length > 0) return `does not hold: ${faults[0]}`;
  const closely = format === "proof" && claim !== "optimal"
    ? "exactly"
    : `within ${tolerance.toExponential()}`;
  return `holds: ${CLAIMS[claim!]}, ${closely}`;
}

export function checkText(checked: Checked): string {
  const { format, claim, faults, dimacs, violation, exactBound, notes } = checked,
    verdict = worded(checked);
  const asked = { tolerance: checked.tolerance, isStrict: checked.isStrict };
  const rows = [
    ...faults.slice(1).map((fault) => ["also", fault]),
    ["answer", `${FORMATS[format]}, which claims ${claim ? `that ${CLAIMS[claim]}` : "nothing"}`],
    dimacs &&
    [
      "DIMACS errors",
      dimacs.errors.map((error) => error ? error.toExponential(1) : brief(error)).join("  "),
    ],
    violation !== undefined && ["violation", brief(violation)],
    ["verdict", verdict ? headline(verdict, asked) : "none can be proved from this answer"],
    verdict && ["proof", finePrint(verdict, asked)],
    verdict?.bound !== undefined &&
    ["dual bound", `${digits(verdict.bound, 10)} (relative gap ${brief(checked.verdict!.gap)})`],
    exactBound !== undefined && ["dual bound", `${digits(exactBound, 10)} (exact)`],
    ...notes.map((note) => ["note", note]),
  ];
  return `${printable(firstLine(checked))}\n${listing(rows.filter(Array.isArray))}`;
}

export function checkJson(checked: Checked, warnings: readonly string[]): string {
  const { faults, format, claim, tolerance, dimacs, violation, notes } = checked;
  const { status, proof, radius, radii, strict, interior, objective, bound } = worded(checked) ??
    {};
  return jsonText({
    version: VERSION,
    holds: faults.length === 0,
    faults,
    format,
    claim: claim ?? null,
    tolerance,
    dimacs: dimacs?.errors ?? null,
    violation: violation ?? null,
    status: status ?? null,
    proof,
    radius,
    radii,
    strict,
    interior,
    objective,
    bound: bound ?? checked.exactBound,
    gap: checked.verdict?.gap,
    notes,
    warnings,
  });
}
