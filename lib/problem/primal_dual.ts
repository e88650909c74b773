// Dang and Lan, §2: an SDP's optimality conditions as one feasibility problem in x and Y. The
// paper's y is −Y. Weak duality leaves the system no interior, so no theorem covers it.
import { BlockBuilder } from "./block_builder.ts";
import { type BlockValues, placeOf, valueCount } from "./block_values.ts";
import { InputError } from "./input_error.ts";
import type { Multipliers } from "./multipliers.ts";
import { nearestMultipliers } from "./nearest_multipliers.ts";
import { costsToMinimize, objectiveOf } from "./objective.ts";
import { type Block, CONSTANT, type Problem } from "./problem.ts";

const MOST_UNKNOWNS = 5_000_000;

export interface PrimalDual {
  readonly system: Problem;
  /** The x and the Y in a point of the system. Y is first projected on its cone. */
  split(point: Float64Array): { x: Float64Array; Y: Multipliers };
  /** The Y in a point of the system, as it is. */
  dualIn(point: Float64Array): BlockValues;
}

/** An unknown off the diagonal stands for two entries; the root keeps its norm Frobenius's. */
const weightOf = (row: number, column: number): number => row === column ? 1 : Math.SQRT1_2;

function* placesOf(block: Block): Generator<[number, number]> {
  for (let row = 0; row < block.size; row++) {
    for (let column = block.kind === "matrix" ? 0 : row; column <= row; column++) {
      yield [row, column];
    }
  }
}

/** 𝒜x ⪯ B, Y ⪰ 0, 𝒜*Y + c = 0 and c·x + ⟨B, Y⟩ ≤ 0. */
export function primalDual(problem: Problem): PrimalDual {
  const { variables, blocks } = problem, objective = objectiveOf(problem), firsts = [variables];
  for (const block of blocks) firsts.push(firsts.at(-1)! + valueCount(block));
  const unknowns = firsts.at(-1)!;
  if (unknowns > MOST_UNKNOWNS) {
    throw new InputError(
      `the primal-dual system has ${unknowns} unknowns; the limit is ${MOST_UNKNOWNS}`,
    );
  }
  const stationary = new BlockBuilder("equalities", variables),
    gap = new BlockBuilder("inequalities", 0);
  const costs = costsToMinimize(objective);
  gap.addRow(costs, 0);
  costs.forEach((cost, i) => stationary.add(CONSTANT, i, i, -cost));
  const cones = blocks.flatMap((block, k) => {
    const termAt = (row: number, column: number): number =>
      firsts[k] + placeOf(block, row, column) + 1;
    block.value.forEach((value, p) => {
      const row = block.row[p], column = block.column[p], i = block.term[p] - 1;
      const coefficient = row === column ? value : Math.SQRT2 * value;
      if (block.term[p] === CONSTANT) gap.add(termAt(row, column), 0, 0, coefficient);
      else stationary.add(termAt(row, column), i, i, coefficient);
    });
    if (block.kind === "equalities") return [];
    const cone = new BlockBuilder(block.kind, block.size);
    for (const [row, column] of placesOf(block)) {
      cone.add(termAt(row, column), row, column, -weightOf(row, column));
    }
    return cone.build();
  });
  const dualIn = (point: Float64Array): BlockValues =>
    blocks.map((block, k) => {
      const values = point.slice(firsts[k], firsts[k + 1]);
      for (const [row, column] of placesOf(block)) {
        values[placeOf(block, row, column)] *= weightOf(row, column);
      }
      return values;
    });
  return {
    system: { variables: unknowns, blocks: [...blocks, ...cones, stationary.build(), gap.build()] },
    split: (point) => ({
      x: point.slice(0, variables),
      Y: nearestMultipliers(problem, dualIn(point)),
    }),
    dualIn,
  };
}
