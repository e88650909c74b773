import type { Dyadic } from "./binary.ts";

/** @ignore */
type Unrounded = Dyadic;

/** What a block asks of 𝒜x − B: no positive eigenvalue, no positive entry, or only zeros. */
export type BlockKind = "matrix" | "inequalities" | "equalities";

/**
 * One constraint of a problem. Its four arrays list the non-zero entries of B, A₁, …, Aₙ on and
 * below the diagonal, sorted by row, column and term. A scalar block lies on the diagonal.
 */
export interface Block {
  /** What the block asks for. */
  readonly kind: BlockKind;
  /** The number of rows. */
  readonly size: number;
  /** 0 for an entry of B, and i for an entry of Aᵢ. */
  readonly term: Int32Array;
  /** Each entry's row, from 0. */
  readonly row: Int32Array;
  /** Each entry's column, from 0. */
  readonly column: Int32Array;
  /** Each entry's value. */
  readonly value: Float64Array;
  /** @internal What rounding took off each value, where a Model had to work the values out. */
  readonly low?: Float64Array;
  /** @internal A bound on what value + low still misses. An entry that is too small for any double has only this. */
  readonly error?: Float64Array;
  /** @internal Where a Model's terms have cancelled: how far each entry moves if its rounded data move by their own size. */
  readonly gross?: Float64Array;
  /** @internal Works out an entry whose `error` is not 0, with every digit. */
  exact?(entry: number): Unrounded;
}

/** The term of a block's entries that belong to B. */
export const CONSTANT = 0;

/** The linear function coefficients·x + constant, and which way is better. */
export interface Objective {
  /** Whether less or more is better. */
  readonly sense: "minimize" | "maximize";
  /** One number a variable. */
  readonly coefficients: Float64Array;
  /** The value at x = 0. */
  readonly constant: number;
  /** @internal The function with every digit, as one row of 𝒜x − B, where a Model had to round it. */
  readonly row?: Block;
}

/** Find x with x₁A₁ + … + xₙAₙ − B ⪯ 0 in every block. */
export interface Problem {
  /** The length of x. */
  readonly variables: number;
  /** The constraints. */
  readonly blocks: readonly Block[];
  /** Ignored unless a level or an optimum is asked for. */
  readonly objective?: Objective;
  /** @internal The blocks that a Model meant strictly, so that a writer can say what is lost. */
  readonly relaxed?: readonly number[];
}

/** Whether the problem is a system of §6: scalar rows only. */
export function isLinearSystem(problem: Problem): boolean {
  return problem.blocks.every((block) => block.kind !== "matrix");
}

/** The number of rows, over all blocks. */
export function totalSize(problem: Problem): number {
  return problem.blocks.reduce((sum, block) => sum + block.size, 0);
}

/** The rows of the largest matrix block, or 0. */
export function largestBlock({ blocks }: Problem): number {
  return blocks.reduce(
    (most, { kind, size }) => kind === "matrix" ? Math.max(most, size) : most,
    0,
  );
}

/** The range of a block's entries that belong to one place. */
export function rangeOf({ row, column }: Block, i: number, j: number): [number, number] {
  let from = 0, to = row.length;
  while (from < to) {
    const middle = (from + to) >>> 1;
    if ((row[middle] - i || column[middle] - j) < 0) from = middle + 1;
    else to = middle;
  }
  while (to < row.length && row[to] === i && column[to] === j) to++;
  return [from, to];
}

/** The block with only some of its entries. */
export function entriesWhere(block: Block, keeps: (entry: number) => boolean): Block {
  const { kind, size, term, row, column, value } = block,
    kept = (_: number, p: number): boolean => keeps(p);
  const places = block.error && Int32Array.from(value.keys()).filter(kept);
  return {
    kind,
    size,
    term: term.filter(kept),
    row: row.filter(kept),
    column: column.filter(kept),
    value: value.filter(kept),
    ...block.low && { low: block.low.filter(kept) },
    ...block.gross && { gross: block.gross.filter(kept) },
    ...places && { error: block.error!.filter(kept), exact: (p) => block.exact!(places[p]) },
  };
}
