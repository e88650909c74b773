// A matrix whose entries off the diagonal all lie in one row, and whose other diagonal entries are in
// proportion, is an arrow [a zᵀ; z b·W]. It is semidefinite just where ‖W^-½·z‖² ≤ a·b with a, b ≥ 0,
// which is a second-order cone.
import type { Layout, Piece } from "./layout.ts";

/** Up to this many entries of z, an arrow's multiplier is given full rank, which an exact proof needs. */
const MOST_FULL_RANK = 200;

/** The factor by which one position is a multiple of another, or NaN if it is none. */
function ratioOf({ starts, variable, value, constant }: Layout, p: number, base: number): number {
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

interface Arrow extends Required<Pick<Piece, "members" | "roots">> {
  /** The positions of a, of b, and of each entry of z. */
  readonly sources: number[];
}

function arrowOf(layout: Layout, { kind, members, first, count }: Piece): Arrow | undefined {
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
    members: Int32Array.from(rows, (i) => members[i]),
    roots,
    sources: [diagonal[head], b, ...off],
  };
}

/**
 * The layout with each arrow of at least `fewestRows` as a second-order piece. Such a piece reads as a
 * 2×2 matrix whose entry off the diagonal is a vector: its positions are a at (0, 0), b at (1, 1), and
 * then each entry of W^-½·z at (1, 0).
 */
export function withCones(layout: Layout, fewestRows = 2): Layout {
  const arrows = layout.pieces.map((piece) =>
    piece.members.length >= fewestRows ? arrowOf(layout, piece) : undefined
  );
  if (!arrows.some(Boolean)) return layout;
  const sources: number[] = [], divisors: number[] = [], row: number[] = [], column: number[] = [];
  const pieces = layout.pieces.map((piece, k): Piece => {
    const arrow = arrows[k], first = sources.length, count = arrow?.sources.length ?? piece.count;
    for (let at = 0; at < count; at++) {
      const p = arrow?.sources[at] ?? piece.first + at;
      sources.push(p);
      divisors.push(arrow?.roots[at - 1] ?? 1);
      row.push(arrow ? Math.min(at, 1) : layout.row[p]);
      column.push(arrow ? Number(at === 1) : layout.column[p]);
    }
    const cone = arrow &&
      { kind: "second-order" as const, members: arrow.members, roots: arrow.roots };
    return { ...piece, ...cone, first, count };
  });
  const starts = new Int32Array(sources.length + 1);
  sources.forEach((p, at) => starts[at + 1] = starts[at] + layout.starts[p + 1] - layout.starts[p]);
  const variable = new Int32Array(starts[sources.length]);
  const gathered = (data: Pick<Layout, "constant" | "value">) => {
    const constant = new Float64Array(sources.length), value = new Float64Array(variable.length);
    sources.forEach((p, at) => {
      constant[at] = data.constant[p] / divisors[at];
      for (let q = starts[at], from = layout.starts[p]; q < starts[at + 1]; q++, from++) {
        variable[q] = layout.variable[from];
        value[q] = data.value[from] / divisors[at];
      }
    });
    return { constant, value };
  };
  return {
    variables: layout.variables,
    pieces,
    row: Int32Array.from(row),
    column: Int32Array.from(column),
    starts,
    variable,
    ...gathered(layout),
    low: layout.low && gathered(layout.low),
  };
}

/** Among how many of an arrow's rows the part of its multiplier that z does not explain is shared. */
export function sharedAmong(length: number): number {
  return length <= MOST_FULL_RANK ? length : 1;
}

/** The rows of the factor [head 0; tail spare·I] of an arrow's multiplier. I has `sharedAmong` ones. */
export function arrowRows(head: number, tail: Float64Array, spare: number): Float64Array[] {
  const shared = sharedAmong(tail.length);
  return Array.from({ length: tail.length + 1 }, (_, i) => {
    const row = new Float64Array(i <= shared ? i + 1 : 1);
    row[row.length - 1] = spare;
    row[0] = i === 0 ? head : tail[i - 1];
    return row;
  });
}

/** The same, from a second-order piece's multiplier by position. One outside its cone is moved inside. */
export function arrowFactor(y: Float64Array): Float64Array[] {
  const head = Math.sqrt(Math.max(y[0], 0)), tail = y.subarray(2).map((u) => head && u / head);
  const left = tail.reduce((rest, entry) => rest - entry * entry, y[1]);
  return arrowRows(head, tail, Math.sqrt(Math.max(left, 0) / sharedAmong(tail.length)));
}
