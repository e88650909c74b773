// The memory that presolve, dual points and the verifier take, apart from a method's own. It is on
// the engine's heap, where running out ends the process with no word of why.
import type { Method } from "../methods/method.ts";
import { whyTooLarge } from "../methods/predicted_cost.ts";
import { type Problem, totalSize } from "../problem/problem.ts";

/** Bytes, from the least heaps in which problems of 100,000 rows could be solved. */
const ROW = { presolved: 1600, withDual: 700, plain: 300 },
  BLOCK = 3000,
  ENTRY = 80,
  VARIABLE = 200;

export function whyTooManyRows(
  method: Method,
  problem: Problem,
  optimizes: boolean,
): string | undefined {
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
