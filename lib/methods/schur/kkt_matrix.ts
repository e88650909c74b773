import type { Arena } from "../../linalg/arena.ts";
import { SparseLdl, widened } from "../../linalg/sparse_ldl.ts";
import type { Layout } from "../../oracles/layout.ts";
import { cheapestForm, type ScalarRows } from "./kkt_form.ts";

/** Adding so many times a fixed variable's equality to its own row changes no solution, and spares it a tiny pivot. */
const STIFFNESS = 1e8;

/** What some cones add to the Schur complement. */
export interface SchurShare {
  /** Sets of unknowns that it couples. */
  readonly cliques: readonly Int32Array[];
  /** About the floating-point operations of `addTo`. */
  readonly operations: number;
  /** One share of a matrix may have unknowns of its own, which follow the variables, and rows that border it. */
  readonly unknowns?: number;
  readonly stars?: readonly Int32Array[];
  addTo(matrix: SparseLdl, firstStar: number): void;
}

/** The parts of a Schur complement. */
export interface KktParts extends ScalarRows {
  readonly shares: readonly SchurShare[];
  /** What an inequality's outer product is multiplied by. */
  weightOf(position: number): number;
}

/** The Schur complement G, bordered by equalities and long rows, and its factor. */
export class KktMatrix {
  /** The positions with unknowns of their own, the equalities first. */
  readonly border: Int32Array;
  /** About how many floating-point operations it takes to form and factor. */
  readonly operations: number;
  readonly #matrix: SparseLdl;
  readonly #folded: Int32Array;
  readonly #firstBorder: number;
  /** In a linear program: the equalities on one variable, by their entry, variable and unknown. */
  readonly #fixed: { at: number; i: number; node: number }[];
  readonly #vector: Float64Array;

  constructor(arena: Arena, readonly layout: Layout, readonly parts: KktParts) {
    const { starts, value } = layout, { shares } = parts;
    const { bordering, structure, fronts } = cheapestForm(layout, {
      unknowns: shares.reduce((sum, { unknowns = 0 }) => sum + unknowns, layout.variables),
      cliques: shares.flatMap(({ cliques }) => cliques),
      stars: shares.flatMap(({ stars = [] }) => stars),
      equalities: parts.equalities,
      inequalities: parts.inequalities,
    });
    const matrix = this.#matrix = new SparseLdl(arena, structure, widened(structure, fronts));
    const first = this.#firstBorder = structure.positives;
    this.border = Int32Array.from(bordering, ({ position }) => position);
    const apart = new Set(this.border);
    this.#folded = parts.inequalities.filter((position) => !apart.has(position));
    this.#fixed = bordering.slice(0, shares.length > 0 ? 0 : parts.equalities.length).flatMap((
      { position, variables: own },
      k,
    ) => own.length === 1 ? [{ at: starts[position], i: own[0], node: first + k }] : []);
    this.#vector = new Float64Array(structure.size);
    this.operations = shares.reduce((sum, { operations }) => sum + operations, matrix.operations);
    bordering.forEach(({ position, variables: own }, k) =>
      own.forEach((i, p) => matrix.keep(first + k, i, value[starts[position] + p]))
    );
  }

  /** Forms and factors it. `damping(i, diagonal)` is added to each diagonal entry of G, and every pivot grows by `caution` rounding errors. */
  factor(damping: (variable: number, diagonal: number) => number, caution = 1): void {
    const { variables, starts, variable, value } = this.layout, matrix = this.#matrix;
    const { shares, equalities, weightOf } = this.parts,
      { border } = this,
      first = this.#firstBorder;
    matrix.clear();
    for (const share of shares) share.addTo(matrix, first + border.length);
    for (const p of this.#folded) {
      matrix.addOuter(variable, value, starts[p], starts[p + 1], weightOf(p));
    }
    for (let k = equalities.length; k < border.length; k++) {
      matrix.add(first + k, first + k, -1 / weightOf(border[k]));
    }
    for (const { at, i } of this.#fixed) matrix.add(i, i, STIFFNESS * value[at] * value[at]);
    for (let i = 0; i < variables; i++) matrix.add(i, i, damping(i, matrix.diagonal(i)));
    matrix.factor(caution);
  }

  /**
   * Turns (p, q) into the (x, y) for which G·x + Eᵀ·y = p and E·x − y/weight = q, where E holds the
   * bordering rows, and an equality has no y/weight. Without q, it is 0.
   */
  solve(sides: Float64Array): void {
    const vector = this.#vector, { variables, value } = this.layout, first = this.#firstBorder;
    vector.fill(0).set(sides.subarray(0, variables));
    vector.set(sides.subarray(variables), first);
    for (const { at, i, node } of this.#fixed) vector[i] += STIFFNESS * value[at] * vector[node];
    this.#matrix.solve(vector);
    sides.set(vector.subarray(0, variables));
    sides.set(vector.subarray(first, first + sides.length - variables), variables);
  }
}
