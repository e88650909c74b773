// Answers as files hold them, put to `check` without a process.
import type { ProblemFile } from "../lib/formats/problem_file.ts";
import { solutionJson } from "../lib/cli/solution_text.ts";
import { readProblem, solve, type SolveOptions } from "../lib/mod.ts";
import { readAnswer } from "../lib/peers/read_answer.ts";
import { type AnswerCheck, checkAnswer, type CheckOptions } from "../lib/check/check_answer.ts";

/** In SDPA's form. The first minimises x₁ + 4x₂ with x₁x₂ ≥ 1 and x₁ ≤ 9, and has the optimum 4. */
export const SDPA_TEXTS = {
  optimal: "2\n2\n2 -1\n1 4\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n0 2 1 1 -9\n1 2 1 1 -1\n",
  infeasible:
    "2\n2\n2 -1\n1 4\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n0 2 1 1 -1\n1 2 1 1 -1\n2 2 1 1 -1\n",
  unbounded: "2\n1\n2\n1 -4\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n",
};

export const fileWith = (status: keyof typeof SDPA_TEXTS): ProblemFile =>
  readProblem(SDPA_TEXTS[status]);

export function checked(file: ProblemFile, text: string, options?: CheckOptions): AnswerCheck {
  return checkAnswer(file, readAnswer(text, "answer", { file, level: options?.level }), options);
}

/** What `solve --out FILE.json` saves. */
export function savedAnswer(file: ProblemFile, options?: SolveOptions): string {
  return [...solutionJson(solve(file, options), {})].join("");
}

/** Whether it holds, what it claims, and what it proves. */
export function summary({ faults, claim, verdict }: AnswerCheck): string {
  const proved = verdict ? `${verdict.proof} ${verdict.status}` : "nothing";
  return `${faults.length === 0 ? "holds" : "fails"} ${claim}: ${proved}`;
}
