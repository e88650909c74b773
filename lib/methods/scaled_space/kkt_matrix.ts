import { SparseLdl } from "../../linalg/sparse_ldl.ts";
import type { Layout, Piece } from "../../oracles/layout.ts";
import type { ScaledOperator, ScaledPiece } from "./scaled_operator.ts";
import { SchurBlock } from "./schur_block.ts";

/** A few long rows are kept out of the Schur complement, which each of them would fill. */
const MOST_LONG_ROWS = 8;

/** A position that enters the Schur complement as a scalar row. */
interface Row {
  readonly position: number;
  readonly piece: ScaledPiece;
  readonly variables: Int32Array;
}

/** Whether the piece, while it is unscaled, couples so few variables that it is best taken by positions. */
function isLoose({ starts }: Layout, { first, count }: Piece): boolean {
  for (let p = first; p < first + count; p++) if (starts[p + 1] - starts[p] > 3) return false;
  return true;
}

/**
 * Which inequalities get an unknown of their own, as equalities do. One on variables that all have
 * a diagonal entry anyway may: eliminating those first gives a linear program's normal equations.
 */
function keptApart(variables: number, inequalities: Row[], cliques: Int32Array[]): Set<Row> {
  const bounded = new Uint8Array(variables), coupled = new Uint8Array(variables);
  for (const row of inequalities) if (row.variables.length === 1) bounded[row.variables[0]] = 1;
  for (const clique of cliques) for (const i of clique) coupled[i] = 1;
  const apart = inequalities.filter((row) =>
    row.variables.length > 1 && row.variables.every((i) => bounded[i] && !coupled[i])
  );
  const long = cliques.some((clique) => 2 * clique.length > variables)
    ? []
    : inequalities.filter((row) => row.variables.length > 20 + 4 * Math.sqrt(variables));
  return new Set([
    ...apart.length > 2 * variables ? [] : apart,
    ...long.length > MOST_LONG_ROWS ? [] : long,
  ]);
}

/** The Schur complement G of the scaled operator's cone part, bordered by equalities and long rows, and its factor. */
export class KktMatrix {
  /** The rows with unknowns of their own. */
  readonly bordering: readonly Row[];
  readonly #matrix: SparseLdl;
  readonly #pieces: SchurBlock[] = [];
  /** Pieces taken by positions. Most of these have one variable, and are not listed as rows. */
  readonly #loose: ScaledPiece[] = [];
  readonly #folded: Row[];
  readonly #vector: Float64Array;

  /** With `unscaled`, it serves only while the scaling is the identity, and may be far sparser. */
  constructor(readonly operator: ScaledOperator, unscaled = false) {
    const { layout } = operator, { variables, starts } = layout;
    const equalities: Row[] = [], inequalities: Row[] = [];
    for (const piece of operator.pieces) {
      if (piece.kind === "matrix" && !(unscaled && isLoose(layout, piece))) {
        this.#pieces.push(new SchurBlock(operator, piece));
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
    const cliques = this.#pieces.map((piece) => piece.variables),
      apart = keptApart(variables, inequalities, cliques);
    this.#folded = inequalities.filter((row) => !apart.has(row));
    this.bordering = [...equalities, ...apart];
    this.#vector = new Float64Array(variables + this.bordering.length);
    this.#matrix = new SparseLdl(operator.arena, {
      size: this.#vector.length,
      positives: variables,
      cliques: [
        ...cliques,
        ...this.#folded.map((row) => row.variables).filter(({ length }) => length > 1),
      ],
      stars: this.bordering.map((row) => row.variables),
    });
  }

  /** Forms and factors it. `damping(i, diagonal)` is added to each diagonal entry of G. */
  factor(damping: (variable: number, diagonal: number) => number): void {
    const { variables, starts, variable, value } = this.operator.layout, matrix = this.#matrix;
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
      matrix.addRow(node, row.variables, value, starts[row.position], row.variables.length);
      if (row.piece.kind !== "equalities") matrix.add(node, node, -1 / this.#weightOf(row));
    });
    for (let i = 0; i < variables; i++) matrix.add(i, i, damping(i, matrix.diagonal(i)));
    matrix.factor();
  }

  /**
   * Turns (p, q) into the (x, y) for which G·x + Eᵀ·y = p and E·x − y/u² = q, where E holds the
   * bordering rows, unscaled, and an equality has no y/u². Without q, it is 0.
   */
  solve(sides: Float64Array): void {
    const vector = this.#vector;
    vector.fill(0).set(sides);
    this.#matrix.solve(vector);
    sides.set(vector.subarray(0, sides.length));
  }

  #weightOf({ piece, position }: Omit<Row, "variables">): number {
    const { scales, layout } = this.operator;
    if (piece.kind === "matrix") return layout.row[position] === layout.column[position] ? 1 : 2;
    const scale = scales.get(piece.offset + position - piece.first);
    return scale * scale;
  }
}
