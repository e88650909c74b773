import type { Block, Problem } from "./problem.ts";

/**
 * A dual point Y, as rows for each block. A scalar block's row is its one multiplier. A matrix
 * block's rows are those of a factor V with Y = VVᵀ, which makes Y semidefinite whatever they are.
 */
export type Multipliers = readonly (readonly Float64Array[])[];

/** A scalar multiplier's row. There can be millions, and `Float64Array.of` takes several times as long. */
export function single(value: number): Float64Array {
  const row = new Float64Array(1);
  row[0] = value;
  return row;
}

export function zeroMultipliers({ blocks }: Problem): Multipliers {
  return blocks.map(({ size }) => Array.from({ length: size }, () => new Float64Array(1)));
}

/** A dual point that may have more digits than doubles hold: each of its numbers is high + low. */
export interface DualPoint {
  /** The numbers, rounded to doubles. */
  readonly high: Multipliers;
  /** What rounding took off them, in the same shape. */
  readonly low?: Multipliers;
}

/** For each block: the diagonal of Y, or the sizes of its scalar multipliers. */
export function diagonalOf(blocks: readonly Block[], Y: Multipliers): Float64Array[] {
  return Y.map((rows, k) => {
    const diagonal = new Float64Array(rows.length), isMatrix = blocks[k].kind === "matrix";
    rows.forEach((own, i) =>
      diagonal[i] = isMatrix ? own.reduce((sum, v) => sum + v * v, 0) : Math.abs(own[0])
    );
    return diagonal;
  });
}

/** An entry of Y from two rows of its factor. A short row ends in zeros. */
export function innerOfRows(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = Math.min(a.length, b.length); k-- > 0;) sum += a[k] * b[k];
  return sum;
}
