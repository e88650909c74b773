import { Arena } from "../linalg/arena.ts";
import { triangleCount } from "../linalg/triangle_count.ts";
import { originalMultipliers, type PieceRows } from "../methods/scaling/equilibrate.ts";
import { arrowFactor, ratioOf, withCones } from "../oracles/arrows.ts";
import { type JoinedCones, joinedCones } from "../oracles/joined_cones.ts";
import { type Layout, layoutOf, type Piece, type PieceKind } from "../oracles/layout.ts";
import { type Multipliers, single } from "../problem/multipliers.ts";
import { positiveFactor } from "../problem/nearest_multipliers.ts";
import { costsToMinimize } from "../problem/objective.ts";
import type { Problem } from "../problem/problem.ts";
import { byColumns } from "./linear_rows.ts";

/** A row as a sum of a layout's positions, each with its factor. */
type Blend = readonly (readonly [position: number, factor: number])[];

const ORDER: readonly PieceKind[] = ["equalities", "inequalities", "second-order", "matrix"];

/** The lower triangle row by row, with √2 off the diagonal. */
function triangleOf({ row, column }: Layout, { members, first, count }: Piece): Blend[] {
  const blends = new Array<Blend>(triangleCount(members.length)).fill([]);
  for (let p = first; p < first + count; p++) {
    blends[triangleCount(row[p]) + column[p]] = [[p, row[p] === column[p] ? 1 : Math.SQRT2]];
  }
  return blends;
}

/** An arrow is ‖z‖ ≤ √(ab) where a is a multiple of b, and otherwise ‖((a − b)/2, z)‖ ≤ (a + b)/2. */
function blendsOf(layout: Layout, piece: Piece): Blend[] {
  const { kind, first, count } = piece;
  if (kind === "matrix") return triangleOf(layout, piece);
  const plain = Array.from({ length: count }, (_, k): Blend => [[first + k, 1]]);
  if (kind !== "second-order") return plain;
  const root = Math.sqrt(ratioOf(layout, first, first + 1));
  const heads = root > 0 && root < Infinity ? [[1 / root, root]] : [[1, 1], [1, -1]];
  return [...heads.map(([a, b]): Blend => [[first, a / 2], [first + 1, b / 2]]), ...plain.slice(2)];
}

/** A piece's multiplier, from that of its rows. */
function rowsOf(
  piece: Piece,
  blends: Blend[],
  y: Float64Array,
  arena: () => Arena,
): Float64Array[] {
  const { kind, members: { length: size }, first, count } = piece;
  if (kind === "matrix") {
    const triangle = y.map((entry) => Math.SQRT1_2 * entry);
    for (let i = 1; i <= size; i++) triangle[triangleCount(i) - 1] = y[triangleCount(i) - 1];
    return positiveFactor(size, triangle, arena());
  }
  if (kind !== "second-order") return Array.from(y, single);
  const sums = new Float64Array(count);
  blends.forEach((blend, i) => blend.forEach(([p, factor]) => sums[p - first] += factor * y[i]));
  // An entry off the diagonal counts twice in a trace.
  return arrowFactor(sums.map((sum, at) => at < 2 ? sum : sum / 2));
}

/**
 * Minimise costs·x with bounds − matrix·x in a product of cones, as SCS and Clarabel take it: zeros,
 * non-negative numbers, second-order cones, and then matrices. A cone that is stored in parts is whole.
 */
export class ConeProgram {
  readonly costs: Float64Array;
  readonly matrix: ReturnType<typeof byColumns>;
  readonly bounds: number[];
  readonly equalities: number;
  readonly inequalities: number;
  /** The number of entries of each second-order cone, and of rows of each matrix. */
  readonly secondOrder: number[];
  readonly semidefinite: number[];
  readonly #given: Layout;
  readonly #joined: JoinedCones;
  /** The joined layout's pieces in the program's order, each with its index and its rows. */
  readonly #cones: { piece: Piece; index: number; blends: Blend[] }[];

  constructor(readonly problem: Problem) {
    const { variables, objective } = problem;
    const costs = objective ? costsToMinimize(objective) : new Float64Array(variables);
    this.#given = withCones(layoutOf(problem));
    const { layout, forward } = this.#joined = joinedCones(this.#given, costs);
    const { starts, variable, value, constant } = layout;
    const all = layout.pieces.map((piece, index) => ({
      piece,
      index,
      blends: blendsOf(layout, piece),
    }));
    const groups = ORDER.map((kind) => all.filter(({ piece }) => piece.kind === kind));
    [this.equalities, this.inequalities] = groups.map((group) =>
      group.reduce((sum, { blends }) => sum + blends.length, 0)
    );
    this.secondOrder = groups[2].map(({ blends }) => blends.length);
    this.semidefinite = groups[3].map(({ piece }) => piece.members.length);
    this.#cones = groups.flat();
    this.costs = forward(costs);
    const blends = this.#cones.flatMap((cone) => cone.blends);
    this.bounds = blends.map((blend) =>
      blend.reduce((sum, [p, factor]) => sum + factor * constant[p], 0)
    );
    const rows = blends.map((blend) => {
      const sums = new Map<number, number>();
      for (const [p, factor] of blend) {
        for (let q = starts[p]; q < starts[p + 1]; q++) {
          sums.set(variable[q], (sums.get(variable[q]) ?? 0) + factor * value[q]);
        }
      }
      return { variables: [...sums.keys()], coefficients: [...sums.values()] };
    });
    this.matrix = byColumns(rows, layout.variables);
  }

  /** The point of the problem that was given. */
  point(x: ArrayLike<number>): Float64Array {
    return this.#joined.point(x);
  }

  ray(direction: ArrayLike<number>): Float64Array {
    return this.#joined.point(direction, 0);
  }

  /** The multipliers of the problem that was given, from those of the rows. */
  multipliers(ofRows: ArrayLike<number>): Multipliers {
    const y = Float64Array.from(ofRows), Y: PieceRows = [], layout = this.#given;
    let at = 0, arena: Arena | undefined;
    for (const { piece, index, blends } of this.#cones) {
      const own = y.subarray(at, at += blends.length);
      // A lone row of a matrix block is stored as its root, so it cannot be a rounding error below 0.
      if (piece.kind === "inequalities" && this.problem.blocks[piece.block].kind === "matrix") {
        own.forEach((entry, i) => own[i] = Math.max(entry, 0));
      }
      Y[index] = rowsOf(piece, blends, own, () => arena ??= new Arena());
    }
    const rowScale = new Float64Array(
      layout.pieces.flatMap(({ members, roots }) =>
        Array.from(members, (_, i) => 1 / (roots?.[i] ?? 1))
      ),
    );
    const unscaled = { layout, rowScale, variableScale: new Float64Array(), constantScale: 1 };
    return originalMultipliers(this.problem, unscaled, this.#joined.multipliers(Y), 1);
  }
}
