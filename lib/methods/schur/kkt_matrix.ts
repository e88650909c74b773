import type { Arena } from "../../linalg/arena.ts";
import { SparseLdl } from "../../linalg/sparse_ldl.ts";
import type { Layout, Piece } from "../../oracles/layout.ts";
import { cheapestForm } from "./kkt_form.ts";

/** Adding so many times a fixed variable's equality to its own row changes no solution, and spares it a tiny pivot. */
const STIFFNESS = 1e8;

/** A position that enters the Schur complement as a scalar row. */
interface Row<Own extends Piece = Piece> {
  readonly position: number;
  readonly piece: Own;
  readonly variables: Int32Array;
}

/** A matrix piece's share of the Schur complement. */
export interface SchurShare {
  /** The variables that reach into the piece. */
  readonly variables: Int32Array;
  addTo(matrix: SparseLdl): void;
}

/** How a method scales the pieces of a layout. */
export interface Scaling<Own extends Piece> {
  readonly arena: Arena;
  readonly layout: Layout;
  readonly pieces: readonly Own[];
  shareOf(piece: Own): SchurShare;
  /** What an inequality's outer product is multiplied by. */
  weightOf(piece: Own, position: number): number;
}

/** Whether the piece, while it is unscaled, couples so few variables that it is best taken by positions. */
function isLoose({ starts }: Layout, { first, count }: Piece): boolean {
  for (let p = first; p < first + count; p++) if (starts[p + 1] - starts[p] > 3) return false;
  return true;
}

/** The Schur complement G of the scaled operator's cone part, bordered by equalities and long rows, and its factor. */
export class KktMatrix<Own extends Piece> {
  /** The rows with unknowns of their own. */
  readonly bordering: readonly Row<Own>[];
  readonly #matrix: SparseLdl;
  readonly #pieces: SchurShare[] = [];
  /** Pieces taken by positions. Most of these have one variable, and are not listed as rows. */
  readonly #loose: Own[] = [];
  readonly #folded: Row<Own>[];
  /** In a linear program: the equalities on one variable, by their entry, variable and unknown. */
  readonly #fixed: { at: number; i: number; node: number }[];
  readonly #vector: Float64Array;

  /** With `unscaled`, it serves only while the scaling is the identity, and may be far sparser. */
  constructor(readonly scaling: Scaling<Own>, unscaled = false) {
    const { layout } = scaling, { variables, starts } = layout;
    const equalities: Row<Own>[] = [], inequalities: Row<Own>[] = [];
    for (const piece of scaling.pieces) {
      if (piece.kind === "matrix" && !(unscaled && isLoose(layout, piece))) {
        this.#pieces.push(scaling.shareOf(piece));
        continue;
      }
      for (let position = piece.first; position < piece.first + piece.count; position++) {
        const from = starts[position], count = starts[position + 1] - from;
        if (count === 1 && piece.kind === "matrix") continue;
        const row = { position, piece, variables: layout.variable.subarray(from, from + count) };
        (piece.kind === "equalities" ? equalities : inequalities).push(row);
      }
      if (piece.kind === "matrix") this.#loose.push(piece);
    }
    const cliques = this.#pieces.map((piece) => piece.variables);
    const { folded, bordering, structure, fronts } = cheapestForm(variables, cliques, {
      equalities,
      inequalities,
    });
    this.#folded = folded;
    this.bordering = bordering;
    this.#fixed = (cliques.length > 0 ? [] : equalities).flatMap((
      { position, variables: own },
      k,
    ) => own.length === 1 ? [{ at: starts[position], i: own[0], node: variables + k }] : []);
    this.#vector = new Float64Array(structure.size);
    this.#matrix = new SparseLdl(scaling.arena, structure, fronts);
    bordering.forEach(({ position, variables: own }, k) => {
      for (let p = 0; p < own.length; p++) {
        this.#matrix.keep(variables + k, own[p], layout.value[starts[position] + p]);
      }
    });
  }

  /** About how many floating-point operations its factor takes. */
  get operations(): number {
    return this.#matrix.operations;
  }

  /** Forms and factors it. `damping(i, diagonal)` is added to each diagonal entry of G. */
  factor(damping: (variable: number, diagonal: number) => number): void {
    const { variables, starts, variable, value } = this.scaling.layout, matrix = this.#matrix;
    matrix.clear();
    for (const piece of this.#pieces) piece.addTo(matrix);
    for (const piece of this.#loose) {
      for (let position = piece.first; position < piece.first + piece.count; position++) {
        const at = starts[position];
        if (starts[position + 1] !== at + 1) continue;
        matrix.add(
          variable[at],
          variable[at],
          this.#weightOf({ piece, position }) * value[at] * value[at],
        );
      }
    }
    for (const row of this.#folded) {
      matrix.addOuter(
        variable,
        value,
        starts[row.position],
        starts[row.position + 1],
        this.#weightOf(row),
      );
    }
    this.bordering.forEach((row, k) => {
      const node = variables + k;
      if (row.piece.kind !== "equalities") matrix.add(node, node, -1 / this.#weightOf(row));
    });
    for (const { at, i } of this.#fixed) matrix.add(i, i, STIFFNESS * value[at] * value[at]);
    for (let i = 0; i < variables; i++) matrix.add(i, i, damping(i, matrix.diagonal(i)));
    matrix.factor();
  }

  /**
   * Turns (p, q) into the (x, y) for which G·x + Eᵀ·y = p and E·x − y/u² = q, where E holds the
   * bordering rows, unscaled, and an equality has no y/u². Without q, it is 0.
   */
  solve(sides: Float64Array): void {
    const vector = this.#vector, { value } = this.scaling.layout;
    vector.fill(0).set(sides);
    for (const { at, i, node } of this.#fixed) vector[i] += STIFFNESS * value[at] * vector[node];
    this.#matrix.solve(vector);
    sides.set(vector.subarray(0, sides.length));
  }

  #weightOf({ piece, position }: Omit<Row<Own>, "variables">): number {
    const { row, column } = this.scaling.layout;
    if (piece.kind === "matrix") return row[position] === column[position] ? 1 : 2;
    return this.scaling.weightOf(piece, position);
  }
}
