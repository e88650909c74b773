import { components } from "../linalg/components.ts";
import { sortedOrder } from "../linalg/sorted_order.ts";
import { type Block, type BlockKind, CONSTANT, type Problem } from "../problem/problem.ts";

/** Only `withCones` makes second-order pieces. Elsewhere they are matrices. */
export type PieceKind = BlockKind | "second-order";

/** Rows of one block that are coupled with each other alone, or a run of scalar rows. */
export interface Piece {
  readonly kind: PieceKind;
  /** The index of its block, and the row of that block behind each of its own rows. */
  readonly block: number;
  readonly members: Int32Array;
  /** Its first position, and how many it has. */
  readonly first: number;
  readonly count: number;
  /** Of a second-order piece: what each member's entry of z was divided by. */
  readonly roots?: Float64Array;
}

/** Whether a piece's multiplier is held as the rows of a factor. */
export function isFactored({ kind }: Pick<Piece, "kind">): boolean {
  return kind === "matrix" || kind === "second-order";
}

/**
 * The problem as the solvers see it: a sparse matrix in compressed rows that maps x to the
 * positions, which are the places of the pieces' lower triangles that can be non-zero.
 */
export interface Layout {
  readonly variables: number;
  readonly pieces: readonly Piece[];
  /** For each position: its row and column within its piece, and its entry of B. */
  readonly row: Int32Array;
  readonly column: Int32Array;
  readonly constant: Float64Array;
  /** Position p has the entries from starts[p] up to starts[p + 1], by variable from 0. */
  readonly starts: Int32Array;
  readonly variable: Int32Array;
  readonly value: Float64Array;
  /** What rounding took off `constant` and `value`, where that is known. */
  readonly low?: { readonly constant: Float64Array; readonly value: Float64Array };
}

type Group = Pick<Piece, "kind" | "members">;

/** A matrix block falls apart where its pattern does, and a row on its own is an inequality. */
function groupsOf({ kind, size, row, column }: Block): Group[] {
  if (kind !== "matrix") return [{ kind, members: new Int32Array(size).map((_, i) => i) }];
  const sets = components(size, row, column);
  const lone = Int32Array.from(sets.filter((set) => set.length === 1), (set) => set[0]);
  const coupled = sets.filter((set) => set.length > 1).map((members) => ({ kind, members }));
  return [...coupled, { kind: "inequalities", members: lone }];
}

/** The block's entries, with rows renumbered so that the groups follow each other. */
function renumbered(block: Block, groups: Group[]): [Int32Array, Int32Array, Int32Array] {
  const place = new Int32Array(block.size);
  let next = 0, moved = false;
  for (const { members } of groups) {
    for (const member of members) moved = (place[member] = next++) !== member || moved;
  }
  if (!moved) return [block.row, block.column, sortedOrder(block.row)];
  const rows = block.row.map((row, p) => Math.max(place[row], place[block.column[p]]));
  const columns = block.row.map((row, p) => Math.min(place[row], place[block.column[p]]));
  return [rows, columns, sortedOrder(rows, columns)];
}

export function layoutOf({ variables, blocks }: Problem): Layout {
  const entries = blocks.reduce((sum, block) => sum + block.value.length, 0);
  const room = blocks.reduce((sum, block) => sum + block.size, entries);
  const row = new Int32Array(room), column = new Int32Array(room);
  const constant = new Float64Array(room), starts = new Int32Array(room + 1);
  const variable = new Int32Array(entries), value = new Float64Array(entries);
  const low = blocks.some((block) => block.low)
    ? { constant: constant.slice(), value: value.slice() }
    : undefined;
  const pieces: Piece[] = [];
  let positions = 0, stored = 0;

  blocks.forEach((block, index) => {
    const groups = groupsOf(block).filter(({ members }) => members.length > 0);
    const [rows, columns, order] = renumbered(block, groups);
    let at = 0, offset = 0;
    const isAt = (i: number): boolean => at < order.length && rows[order[at]] === i;
    for (const { kind, members } of groups) {
      const first = positions;
      for (let i = offset; i < offset + members.length; i++) {
        // Every row ends with its diagonal position, even one that is always zero.
        for (let j = -1; j < i; starts[++positions] = stored) {
          j = isAt(i) ? columns[order[at]] : i;
          row[positions] = i - offset;
          column[positions] = j - offset;
          for (; isAt(i) && columns[order[at]] === j; at++) {
            const p = order[at];
            if (block.term[p] === CONSTANT) {
              constant[positions] = block.value[p];
              if (block.low) low!.constant[positions] = block.low[p];
            } else {
              if (block.low) low!.value[stored] = block.low[p];
              variable[stored] = block.term[p] - 1;
              value[stored++] = block.value[p];
            }
          }
        }
      }
      pieces.push({ kind, block: index, members, first, count: positions - first });
      offset += members.length;
    }
  });

  return {
    variables,
    pieces,
    row: row.slice(0, positions),
    column: column.slice(0, positions),
    constant: constant.slice(0, positions),
    starts: starts.slice(0, positions + 1),
    variable: variable.subarray(0, stored),
    value: value.subarray(0, stored),
    low,
  };
}

export function positionsOf(pieces: readonly Piece[]): Int32Array {
  const positions = new Int32Array(pieces.reduce((sum, { count }) => sum + count, 0));
  let at = 0;
  for (const { first, count } of pieces) {
    for (let p = first; p < first + count; p++) positions[at++] = p;
  }
  return positions;
}

/** The number of rows of the largest matrix piece. */
export function largestMatrix({ pieces }: Layout): number {
  return pieces.reduce(
    (most, piece) => piece.kind === "matrix" ? Math.max(most, piece.members.length) : most,
    0,
  );
}

/** A piece's entries by variable: the k-th of `variables` has those from starts[k] up to starts[k + 1]. */
export function entriesByVariable(
  layout: Layout,
  { first, count }: Piece,
): { variables: Int32Array; starts: Int32Array; positions: Int32Array; values: Float64Array } {
  const offset = layout.starts[first],
    own = layout.variable.subarray(offset, layout.starts[first + count]);
  const positionOf = new Int32Array(own.length), order = sortedOrder(own);
  for (let p = first, q = 0; p < first + count; p++) {
    for (; q < layout.starts[p + 1] - offset; q++) positionOf[q] = p;
  }
  const variables: number[] = [], starts: number[] = [];
  const positions = new Int32Array(own.length), values = new Float64Array(own.length);
  for (let at = 0; at < order.length; at++) {
    if (at === 0 || own[order[at]] !== own[order[at - 1]]) {
      starts[variables.push(own[order[at]]) - 1] = at;
    }
    positions[at] = positionOf[order[at]];
    values[at] = layout.value[offset + order[at]];
  }
  starts.push(order.length);
  return {
    variables: new Int32Array(variables),
    starts: new Int32Array(starts),
    positions,
    values,
  };
}
