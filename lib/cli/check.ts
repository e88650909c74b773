import { readBytes } from "../bench/store/read_file.ts";
import { decodeText } from "../formats/decode_text.ts";
import type { ProblemFile } from "../formats/problem_file.ts";
import { isGzip } from "../formats/recognise.ts";
import { unpack } from "../formats/unpack.ts";
import { readAnswer } from "../peers/read_answer.ts";
import { InputError } from "../problem/input_error.ts";
import { type AnswerCheck, checkAnswer, type CheckOptions } from "../check/check_answer.ts";
import type { GivenAnswer } from "../check/given_answer.ts";
import { DEFAULT_TOLERANCE } from "../verify/thresholds.ts";
import { ANY, POSITIVE } from "./arguments.ts";
import { type Checked, checkJson, checkText } from "./check_text.ts";
import { type Command, EXIT } from "./command.ts";
import { loadForLevel } from "./load_for_level.ts";

/** Doubles need so many to be read back, and each one lost may show in the errors. */
const EVERY_DIGIT = 16;

/** No other answer holds its problem. */
const PROOF = /^\s*\{[^]*?"problem"\s*:\s*\{/;

function notesOn(answer: GivenAnswer, { claim, faults, verdict, isFarOut }: AnswerCheck): string[] {
  const { digits = EVERY_DIGIT, proof } = answer, holds = faults.length === 0;
  const isWeaker = holds && verdict?.status !== claim && claim !== "feasible";
  return [
    verdict?.reason,
    isFarOut &&
    "x is within the tolerance, but too far from exact for its size to show that any point is exactly feasible",
    digits < EVERY_DIGIT && (!holds || isWeaker || !verdict) &&
    `SDPA printed only ${digits} digits of each number, which may be the cause; set xPrint, XPrint and YPrint to %+.17e in its parameter file`,
    holds && claim === "infeasible-or-unbounded" && !verdict &&
    "its ray holds, so the problem is unbounded if it has a feasible point, but the answer shows none",
    (isWeaker || (holds && !verdict)) && claim !== "infeasible-or-unbounded" &&
    "its errors are within the tolerance, but that is no proof, and its numbers prove less than it claims",
    holds && proof === "exact" && verdict?.proof === "numerical" &&
    "it calls its proof exact, but the numbers that it keeps give only a numerical one",
  ].filter((note) => typeof note === "string");
}

async function judged(
  file: ProblemFile,
  path: string,
  options: CheckOptions & { tolerance: number },
): Promise<Checked> {
  const bytes = readBytes(path), { tolerance, level } = options;
  const text = decodeText(isGzip(bytes, path) ? unpack(bytes, path) : bytes, path);
  if (PROOF.test(text)) {
    const { checkProofFile } = await import("./check_proof_file.ts");
    return {
      ...checkProofFile(text, path, { file, ...options }),
      format: "proof",
      tolerance,
      notes: [],
    };
  }
  const answer = readAnswer(text, path, { file, level });
  try {
    const found = checkAnswer(file, answer, options);
    return { ...found, format: answer.format, tolerance, notes: notesOn(answer, found) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

export const check: Command = {
  summary: "Judge an answer from any solver, and prove what can be proved from it.",
  operands: "PROBLEM ANSWER",
  flags: {
    tol: { value: "T", help: "the violation, gap and DIMACS errors that still count (1e-6)" },
    strict: { help: "hold the answer to every inequality strictly, as solve --strict does" },
    level: { value: "T", help: "hold it to an objective no worse than T" },
    json: { help: "print one JSON object" },
  },
  examples: [
    "problem.dat-s csdp.sol",
    "problem.dat-s answer.json --strict",
    "model.mps x.csv --tol 1e-8 --json",
  ],
  async run(args) {
    const [problemPath, answerPath] = args.operands("a problem file and an answer", 2);
    const options = {
      tolerance: args.number("tol", POSITIVE) ?? DEFAULT_TOLERANCE,
      strict: args.has("strict"),
      level: args.number("level", ANY),
    };
    const file = await loadForLevel(problemPath, options.level);
    const checked = await judged(file, answerPath, options);
    console.log("%s", args.has("json") ? checkJson(checked, file.warnings) : checkText(checked));
    return checked.faults.length === 0 ? EXIT.done : EXIT.failed;
  },
};
