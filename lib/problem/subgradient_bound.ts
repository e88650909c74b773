import { Arena } from "../linalg/arena.ts";
import { Eigensolver } from "../linalg/eigensolver.ts";
import { sortedOrder } from "../linalg/sorted_order.ts";
import { fullTriangle, triangleCount } from "../linalg/sparse_symmetric.ts";
import { largestMatrix, type Layout, type Piece } from "./layout.ts";

interface Entry {
  row: number;
  column: number;
  value: number;
}

/** The entries of each Aᵢ that reaches into a piece. */
function* termsOf(layout: Layout, { first, count }: Piece): Generator<[number, Entry[]]> {
  const { starts } = layout, offset = starts[first];
  const variables = layout.variable.subarray(offset, starts[first + count]);
  const positions = new Int32Array(variables.length), order = sortedOrder(variables);
  for (let p = first; p < first + count; p++) {
    positions.fill(p, starts[p] - offset, starts[p + 1] - offset);
  }
  for (let at = 0; at < order.length;) {
    const variable = variables[order[at]], entries: Entry[] = [];
    for (; at < order.length && variables[order[at]] === variable; at++) {
      const p = positions[order[at]], value = layout.value[offset + order[at]];
      entries.push({ row: layout.row[p], column: layout.column[p], value });
    }
    yield [variable, entries];
  }
}

/** M of (3.7): the root of the sum of the squared spectral norms of the Aᵢ. */
export function subgradientBound(layout: Layout): number {
  const arena = new Arena(), capacity = largestMatrix(layout);
  const solver = new Eigensolver(arena, capacity), room = fullTriangle(arena, capacity, () => 0);

  function spectralNorm(entries: Entry[]): number {
    if (entries.every(({ row, column }) => row === column)) {
      return entries.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
    }
    // Only the rows that Aᵢ touches matter, and they are usually few.
    const rows = [...new Set(entries.flatMap(({ row, column }) => [row, column]))];
    const place = new Map(rows.sort((a, b) => a - b).map((row, index) => [row, index]));
    const size = rows.length, count = triangleCount(size);
    arena.clear(room.values, count);
    for (const { row, column, value } of entries) {
      arena.f64[(room.values >>> 3) + triangleCount(place.get(row)!) + place.get(column)!] = value;
    }
    solver.reduce({ ...room, size, count });
    solver.diagonalize();
    return rows.reduce((most, _, i) => Math.max(most, Math.abs(solver.eigenvalue(i))), 0);
  }

  const norms = new Float64Array(layout.variables);
  for (const piece of layout.pieces) {
    for (const [i, entries] of termsOf(layout, piece)) {
      norms[i] = Math.max(norms[i], spectralNorm(entries));
    }
  }
  return Math.sqrt(norms.reduce((sum, norm) => sum + norm * norm, 0));
}
