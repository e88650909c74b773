import type { Problem } from "./problem.ts";

/**
 * A dual point Y, as rows for each block. A scalar block's row is its one multiplier. A matrix
 * block's rows are those of a factor V with Y = VVᵀ, which makes Y semidefinite whatever they are.
 */
export type Multipliers = readonly (readonly Float64Array[])[];

export function zeroMultipliers({ blocks }: Problem): Multipliers {
  return blocks.map(({ size }) => Array.from({ length: size }, () => new Float64Array(1)));
}
