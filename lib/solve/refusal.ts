// Why a run is not begun.
import { type Method, MOST_CHEAP_ROWS, MOST_DENSE_ROWS } from "../methods/method.ts";
import { whyTooLarge } from "../methods/predicted_cost.ts";
import { largestMatrix } from "../oracles/layout.ts";
import type { Prepared } from "../oracles/prepared.ts";
import { isOutOfRange, rangeOfEntries } from "../problem/in_range.ts";
import { unknownChoice } from "../problem/input_error.ts";
import { largestBlock, type Problem, totalSize } from "../problem/problem.ts";
import { CONSTANT_NAMES, type GivenConstants } from "./declared_constants.ts";
import { type Outcome, unrun, type Verdict } from "./outcome.ts";

export type Refusal = Pick<Verdict, "reason" | "lacks">;

const DESCRIPTIONS = { mu: "the error-bound constant μ", hoffman: "the Hoffman constant H" };

const OUT_OF_RANGE =
  "which is beyond the range that can be scaled here; bring them within 1e±100, or use solve with auto";

/** Bytes, from the least heaps in which problems of 100,000 rows could be solved. */
const ROW = { presolved: 1600, withDual: 700, plain: 300 },
  BLOCK = 3000,
  ENTRY = 80,
  VARIABLE = 200;

/** Presolve, dual points and the verifier use the engine's heap, where running out ends the process with no word of why. */
function whyTooManyRows(method: Method, problem: Problem, optimizes: boolean): string | undefined {
  const { blocks, variables } = problem, rows = totalSize(problem);
  const perRow = method.origin === "ours" && !method.keepsSparse
    ? ROW.presolved
    : optimizes
    ? ROW.withDual
    : ROW.plain;
  const bytes = blocks.reduce(
    (sum, { value }) => sum + BLOCK + ENTRY * value.length,
    perRow * rows + VARIABLE * variables,
  );
  return whyTooLarge(
    `its ${rows} rows in ${blocks.length === 1 ? "one block" : `${blocks.length} blocks`}`,
    { bytes },
  );
}

/** Why no run on the problem as it stands could be trusted to end in a true answer, if none could. */
export function whyRefused(
  method: Method,
  problem: Problem,
  optimizes: boolean,
): Outcome | undefined {
  const tooLarge = whyTooManyRows(method, problem, optimizes);
  if (tooLarge) return { ...unrun("not-applicable", tooLarge), lacks: "memory" };
  if (!isOutOfRange(problem)) return undefined;
  return unrun("not-applicable", `${rangeOfEntries(problem)}, ${OUT_OF_RANGE}`);
}

/** The rows of the largest matrix that a method holds in full. */
export function rowsHeld(method: Method, { problem, layout }: Prepared): number {
  const rows = method.keepsSparse ? 0 : largestBlock(problem);
  // Only our own code splits a block where its pattern falls apart.
  if (rows <= MOST_CHEAP_ROWS || method.origin === "peer") return rows;
  return largestMatrix(method.worksOn?.(problem, layout().value) ?? layout().value);
}

/** Why the method cannot run on the problem with these constants, if it cannot. */
export function whyNotApplicable(
  method: Method,
  prepared: Prepared,
  given: GivenConstants,
): Refusal | undefined {
  const { problem } = prepared;
  for (const name of method.needs?.(problem) ?? []) {
    if (!CONSTANT_NAMES.includes(name)) throw unknownChoice("constant", name, CONSTANT_NAMES);
    if ((name === "mu" || name === "hoffman") && given[name] === undefined) {
      return { reason: `it needs ${DESCRIPTIONS[name]}`, lacks: name };
    }
  }
  const rows = rowsHeld(method, prepared);
  const tooLarge = rows > MOST_DENSE_ROWS
    ? `it holds a block in full, so at most ${MOST_DENSE_ROWS} coupled rows and not ${rows}; low-rank has no such limit`
    : method.exceedsMemory?.(problem, () => prepared.layout().value);
  const reason = tooLarge ?? method.declines?.(problem);
  return reason ? { reason, lacks: tooLarge ? "memory" : undefined } : undefined;
}
