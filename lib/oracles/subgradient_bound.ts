import { Arena } from "../linalg/arena.ts";
import { Eigensolver } from "../linalg/eigensolver.ts";
import { SparseSymmetric } from "../linalg/sparse_symmetric.ts";
import { triangleCount } from "../linalg/triangle_count.ts";
import { entriesByVariable, largestMatrix, type Layout } from "./layout.ts";

interface Entry {
  row: number;
  column: number;
  value: number;
}

/** M of (3.7): the root of the sum of the squared spectral norms of the Aᵢ. */
export function subgradientBound(layout: Layout): number {
  const arena = new Arena(), capacity = largestMatrix(layout);
  const solver = new Eigensolver(arena, capacity),
    room = SparseSymmetric.full(arena, capacity, () => 0);

  function spectralNorm(entries: Entry[]): number {
    if (entries.every(({ row, column }) => row === column)) {
      return entries.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
    }
    // Only the rows that Aᵢ touches matter, and they are usually few.
    const rows = [...new Set(entries.flatMap(({ row, column }) => [row, column]))];
    const place = new Map(rows.sort((a, b) => a - b).map((row, index) => [row, index]));
    const size = rows.length, matrix = room.part(size, 0, triangleCount(size));
    matrix.values.clear();
    for (const { row, column, value } of entries) {
      matrix.values.set(triangleCount(place.get(row)!) + place.get(column)!, value);
    }
    solver.reduce(matrix);
    solver.diagonalize();
    return rows.reduce((most, _, i) => Math.max(most, Math.abs(solver.eigenvalue(i))), 0);
  }

  const norms = new Float64Array(layout.variables);
  for (const piece of layout.pieces) {
    const { variables, starts, positions, values } = entriesByVariable(layout, piece);
    variables.forEach((i, k) => {
      const entries = Array.from(positions.subarray(starts[k], starts[k + 1]), (p, at) => ({
        row: layout.row[p],
        column: layout.column[p],
        value: values[starts[k] + at],
      }));
      norms[i] = Math.max(norms[i], spectralNorm(entries));
    });
  }
  return Math.sqrt(norms.reduce((sum, norm) => sum + norm * norm, 0));
}
