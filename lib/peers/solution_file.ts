// CSDP's solution file, which DSDP and users' commands write too: x on the first line, then lines of
// matrix, block, row, column and value. Matrix 1 is the slack and matrix 2 the dual point.
import { quoted } from "../formats/lines.ts";
import { parseNumber } from "../formats/numbers.ts";
import { type BlockValues, placeOf, zeroValues } from "../problem/block_values.ts";
import { type Problem, totalSize } from "../problem/problem.ts";

export interface SolutionFile {
  readonly x?: number[];
  readonly slack?: BlockValues;
  readonly dualMatrix?: BlockValues;
}

/** A solver that diverges may print these, and they are judged as its answer. */
export const NOT_FINITE = /^[+-]?(nan|inf(inity)?)$/i;

function numberOf(field: string): number {
  const value = parseNumber(field);
  if (!Number.isNaN(value) || NOT_FINITE.test(field)) return value;
  throw new Error(`its solution has ${quoted(field)} where a number belongs`);
}

export function numbersIn(text: string): number[] {
  return text.split(/[\s,{}]+/).filter(Boolean).map(numberOf);
}

/** The point on a line, if it is all there. */
export function pointIn(line: string | undefined, { variables }: Problem): number[] | undefined {
  const x = numbersIn(line ?? "");
  return x.length === variables ? x : undefined;
}

/**
 * Sets an entry that is numbered as in the SDPA file that we wrote, and returns whether it has a
 * place. An equality is two rows there, and its multiplier is the difference of theirs.
 */
export function setEntry(
  { blocks }: Problem,
  values: BlockValues,
  [k, i, j, value]: readonly number[],
): boolean {
  const block = blocks[k - 1], row = Math.max(i, j) - 1, column = Math.min(i, j) - 1;
  if (!block || value === undefined || !Number.isInteger(i) || !Number.isInteger(j)) return false;
  const { kind, size } = block;
  if (
    column < 0 || row >= (kind === "equalities" ? 2 * size : size) || (kind !== "matrix" && i !== j)
  ) return false;
  if (kind === "equalities") values[k - 1][row % size] += row < size ? value : -value;
  else values[k - 1][placeOf(block, row, column)] = value;
  return true;
}

/** With `pointOnly`, the matrices are passed over. */
export function readSolution(
  lines: Iterable<string>,
  problem: Problem,
  pointOnly = false,
): SolutionFile {
  const matrices: BlockValues[] = [];
  let x: number[] | undefined, count = 0;
  for (const line of lines) {
    count++;
    if (line.trim() === "") continue;
    if (!x) {
      x = pointIn(line, problem);
      if (!x || pointOnly) break;
      continue;
    }
    const [matrix, ...entry] = numbersIn(line);
    if (
      (matrix !== 1 && matrix !== 2) || entry.length !== 4 ||
      !setEntry(problem, matrices[matrix] ??= zeroValues(problem), entry)
    ) {
      throw new Error(
        `line ${count} of its solution is not a matrix (1 or 2), block, row, column and value of this problem`,
      );
    }
  }
  return { x, slack: matrices[1], dualMatrix: matrices[2] };
}

/** The solution of an MPS file that we wrote: a line with x, and one with a multiplier for each row. */
export function readRowSolution(lines: Iterable<string>, problem: Problem): SolutionFile {
  const [first, second = ""] = [...lines].filter((line) => line.trim() !== ""),
    y = numbersIn(second),
    rows = totalSize(problem);
  if (y.length > 0 && y.length !== rows) {
    throw new Error(`the second line of its solution has ${y.length} multipliers, not ${rows}`);
  }
  const dualMatrix = y.length > 0
    ? problem.blocks.map(({ size }) => Float64Array.from(y.splice(0, size)))
    : undefined;
  return { x: pointIn(first, problem), dualMatrix };
}
