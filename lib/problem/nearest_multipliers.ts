import { Arena } from "../linalg/arena.ts";
import { Eigensolver } from "../linalg/eigensolver.ts";
import { triangleCount } from "../linalg/triangle_count.ts";
import type { BlockValues } from "./block_values.ts";
import type { Multipliers } from "./multipliers.ts";
import type { Problem } from "./problem.ts";

/** The rows of a V for which VVᵀ is the positive part of a matrix, given by its lower triangle. */
export function positiveFactor(size: number, values: Float64Array, arena: Arena): Float64Array[] {
  arena.reset();
  const matrix = arena.matrix(size, size), solver = new Eigensolver(arena, size);
  for (let i = 0; i < size; i++) {
    matrix.row(i).write(values.subarray(triangleCount(i), triangleCount(i + 1)));
  }
  solver.reduceDense(matrix);
  solver.diagonalize();
  for (let i = 0; i < size; i++) solver.choose(i, Math.sqrt(Math.max(solver.eigenvalue(i), 0)));
  const factor = solver.writeChosen(arena.roomFor(size, size));
  return Array.from({ length: size }, (_, i) => factor.row(i).read());
}

/** The nearest dual point that lies in the cone. */
export function nearestMultipliers({ blocks }: Problem, Y: BlockValues): Multipliers {
  let arena: Arena | undefined;
  return blocks.map((block, k) => {
    if (block.kind === "matrix") return positiveFactor(block.size, Y[k], arena ??= new Arena());
    const least = block.kind === "equalities" ? -Infinity : 0;
    return Array.from(Y[k], (y) => Float64Array.of(Math.max(y, least)));
  });
}
