// A matrix whose entries off the diagonal all lie in one row, and whose other diagonal entries are in
// proportion, is an arrow [a zᵀ; z b·W]. It is semidefinite just where ‖W^-½·z‖² ≤ a·b with a, b ≥ 0,
// which is a second-order cone.
import { dot } from "../linalg/arrays.ts";
import { FEWEST_ARROW_ROWS } from "../verify/arrow.ts";
import { gathered, type Gathering, gatheringOf } from "./gathered.ts";
import type { Layout, Piece } from "./layout.ts";

/** The factor by which one position is a multiple of another, or NaN if it is none. */
export function ratioOf(
  { starts, variable, value, constant }: Layout,
  p: number,
  base: number,
): number {
  const count = starts[base + 1] - starts[base], shift = starts[p] - starts[base];
  if (starts[p + 1] - starts[p] !== count) return NaN;
  const ratio = count > 0 ? value[starts[p]] / value[starts[base]] : constant[p] / constant[base];
  const fits = (own: number, other: number): boolean =>
    Math.abs(own - ratio * other) <= 2 * Number.EPSILON * Math.abs(own);
  for (let q = starts[base]; q < starts[base + 1]; q++) {
    if (variable[q + shift] !== variable[q] || !fits(value[q + shift], value[q])) return NaN;
  }
  return fits(constant[p], constant[base]) ? ratio : NaN;
}

function arrowOf(layout: Layout, piece: Piece): Gathering | undefined {
  const { kind, block, members, first, count } = piece;
  if (kind !== "matrix" || count !== 2 * members.length - 1) return undefined;
  const { row, column } = layout, diagonal: number[] = [], off: number[] = [];
  for (let p = first; p < first + count; p++) (row[p] === column[p] ? diagonal : off).push(p);
  const head = [column[off[0]], row[off[0]]].find((i) =>
    off.every((p) => row[p] === i || column[p] === i)
  );
  if (head === undefined) return undefined;
  const rows = [head, ...off.map((p) => row[p] + column[p] - head)], b = diagonal[rows[1]];
  const roots = Float64Array.from(
    rows,
    (i, k) => k < 2 ? 1 : Math.sqrt(ratioOf(layout, diagonal[i], b)),
  );
  if (!roots.every((root) => root > 0 && root < Infinity)) return undefined;
  return {
    kind: "second-order",
    block,
    members: Int32Array.from(rows, (i) => members[i]),
    roots,
    sources: [diagonal[head], b, ...off],
    divisors: [1, ...roots],
  };
}

/**
 * The layout with each arrow of at least `fewestRows` as a second-order piece. Such a piece reads as a
 * 2×2 matrix whose entry off the diagonal is a vector: its positions are a at (0, 0), b at (1, 1), and
 * then each entry of W^-½·z at (1, 0).
 */
export function withCones(layout: Layout, fewestRows = 2): Layout {
  const known = found.get(layout) ?? found.set(layout, []).get(layout)!;
  return known[fewestRows] ??= recognised(layout, fewestRows);
}

const found = new WeakMap<Layout, Layout[]>();

function recognised(layout: Layout, fewestRows: number): Layout {
  const arrows = layout.pieces.map((piece) =>
    piece.members.length >= fewestRows ? arrowOf(layout, piece) : undefined
  );
  if (!arrows.some(Boolean)) return layout;
  return gathered(layout, layout.pieces.map((piece, k) => arrows[k] ?? gatheringOf(piece)));
}

/**
 * The rows of the factor [head 0; tail spare·I] of an arrow's multiplier. A long one has a column of
 * ones in place of I, which changes no entry that the arrow reads.
 */
export function arrowRows(head: number, tail: Float64Array, spare: number): Float64Array[] {
  const size = tail.length + 1, width = size < FEWEST_ARROW_ROWS ? size : 2;
  return Array.from({ length: size }, (_, i) => {
    const row = new Float64Array(width);
    row[Math.min(i, width - 1)] = spare;
    row[0] = i === 0 ? head : tail[i - 1];
    return row;
  });
}

/** The same, from a second-order piece's multiplier by position. One outside its cone is moved inside. */
export function arrowFactor(y: Float64Array): Float64Array[] {
  // The smaller diagonal entry makes up what is missing, since a rounding error can be all of it.
  const z = y.subarray(2), least = y[1] > Math.max(y[0], 0) ? dot(z, z) / y[1] : 0;
  const head = Math.sqrt(Math.max(y[0], least)), tail = z.map((u) => head && u / head);
  const left = tail.reduce((rest, entry) => rest - entry * entry, y[1]);
  return arrowRows(head, tail, Math.sqrt(Math.max(left, 0) / tail.length));
}
