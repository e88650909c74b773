// The pieces that only say that some variables lie in a cone, as X ⪰ 0 does of a matrix variable.
import { Arena } from "../../../linalg/arena.ts";
import { uniformStream } from "../../../linalg/uniform_stream.ts";
import type { Layout, Piece } from "../../../oracles/layout.ts";

/** A share of a matrix's largest entry that is put down to rounding. */
const ROUNDING = 1e-10;

/** Whether the piece's variables can make the matrix with these entries, where each position has at most one. */
function canMake(
  { row, column, starts, variable, value }: Layout,
  { first, count }: Piece,
  entryAt: (row: number, column: number, position: number) => number,
  allowed: number,
): boolean {
  const weights = new Map<number, number>();
  for (let p = first; p < first + count; p++) {
    const q = starts[p], entry = entryAt(row[p], column[p], p), isEmpty = starts[p + 1] === q;
    if (!isEmpty && !weights.has(variable[q])) weights.set(variable[q], entry / value[q]);
    const made = isEmpty ? 0 : weights.get(variable[q])! * value[q];
    if (!(Math.abs(made - entry) <= allowed)) return false;
  }
  return true;
}

/**
 * Whether the square of a matrix that the variables make is such a matrix again, as for all symmetric
 * ones, or the real forms of Hermitian ones. Those are then as much a cone's own space as all are.
 */
function isClosed(layout: Layout, piece: Piece): boolean {
  const { row, column, starts, variable, value } = layout, { first, count, members } = piece;
  const arena = new Arena(), size = members.length, matrix = arena.matrix(size, size);
  const uniform = uniformStream(1), weights = new Map<number, number>();
  for (let p = first; p < first + count; p++) {
    const q = starts[p];
    if (starts[p + 1] === q) continue;
    if (!weights.has(variable[q])) weights.set(variable[q], (1 + uniform()) / value[q]);
    matrix.set(row[p], column[p], weights.get(variable[q])! * value[q]);
  }
  const square = arena.matrix(size, size).addProduct(matrix.mirror(), matrix);
  const allowed = ROUNDING * square.entries.largest();
  if (!canMake(layout, piece, (i, j) => square.get(i, j), allowed)) return false;
  for (let p = first; p < first + count; p++) square.set(row[p], column[p], 0);
  return square.mirror().entries.largest() <= allowed;
}

/** The matrix pieces that are cones of variables, with no variable in two of them. */
export function variableCones(layout: Layout): Set<Piece> {
  const { starts, variable, constant } = layout, taken = new Uint8Array(layout.variables);
  return new Set(layout.pieces.filter((piece) => {
    const { kind, first, count, members: { length: size } } = piece;
    const own = variable.subarray(starts[first], starts[first + count]);
    if (kind !== "matrix" || own.length > count || 4 * count < size * size) return false;
    for (let p = first; p < first + count; p++) if (starts[p + 1] - starts[p] > 1) return false;
    const largest = constant.subarray(first, first + count)
      .reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
    const isCone = own.every((i) => !taken[i]) &&
      canMake(layout, piece, (_, __, p) => constant[p], ROUNDING * largest) &&
      (2 * new Set(own).size === size * (size + 1) || isClosed(layout, piece));
    if (isCone) { for (const i of own) taken[i] = 1; }
    return isCone;
  }));
}
