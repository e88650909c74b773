// The dual as an LMI. Its variables are the multipliers of the constraints that are no cones of
// variables. 𝒜*Y + c = 0 then gives the multipliers of those cones, so that its slack is Y, and its
// own multipliers are the original's slack.
import { triangleCount } from "../../../linalg/triangle_count.ts";
import { type Layout, type Piece, positionsOf } from "../../../oracles/layout.ts";
import { BlockBuilder } from "../../../problem/block_builder.ts";
import { costsToMinimize, senseSign } from "../../../problem/objective.ts";
import { CONSTANT, type Objective, type Problem } from "../../../problem/problem.ts";

/** A place in the dual's blocks, and a variable's coefficient at the same place of the original. */
interface Seat {
  readonly block: number;
  readonly row: number;
  readonly column: number;
  readonly value: number;
}

/** Where a variable stands in its cone. Paired with its matrix, the slack there is constant − square·variable. */
export interface Seats {
  readonly all: Seat[];
  square: number;
  constant: number;
}

/** A scalar row's multiplier: the slack of one of the dual's inequalities, or one of its variables, or the positive part of that with a sign. */
export type Source = { readonly row: number } | { readonly term: number; readonly sign?: 1 | -1 };

/** The first blocks of the dual, which may be empty. One for each matrix piece follows. */
export const INEQUALITIES = 0, EQUALITIES = 1;

/**
 * By position: the rows that say nothing new, as half of a complex equality's do, and for each
 * inequality that mirrors an earlier one, as files write an equality, the position of that.
 */
function relatedRows(
  { starts, variable, value, constant, pieces }: Layout,
): { redundant: Set<number>; mirrored: Map<number, number> } {
  const redundant = new Set<number>(), mirrored = new Map<number, number>();
  for (const kind of ["equalities", "inequalities"]) {
    const seen = new Map<string, number>();
    for (const p of positionsOf(pieces.filter((piece) => piece.kind === kind))) {
      const from = starts[p], to = starts[p + 1], variables = variable.subarray(from, to).join();
      const [own, opposite] = [1, -1].map((sign) =>
        `${variables} ${value.slice(from, to).map((entry) => sign * entry)} ${sign * constant[p]}`
      );
      const isSaid = seen.has(own) || (kind === "equalities" && seen.has(opposite));
      if (isSaid || (from === to && constant[p] === 0)) redundant.add(p);
      else {
        if (seen.has(opposite)) mirrored.set(p, seen.get(opposite)!);
        seen.set(own, p);
      }
    }
  }
  return { redundant, mirrored };
}

export class DualProblem {
  readonly seats: readonly Seats[];
  /** By position. A redundant row has none, and its multiplier is 0. */
  readonly sources = new Map<number, Source>();
  readonly #builders = [new BlockBuilder("inequalities", 0), new BlockBuilder("equalities", 0)];
  /** The dual's term for each position whose multiplier is a variable. */
  readonly #terms = new Map<number, number>();
  #variables = 0;
  /** With the sizes of all blocks in that order, though it has none that is empty. */
  readonly problem: Problem;
  readonly sizes: readonly number[];

  constructor(readonly layout: Layout, cones: ReadonlySet<Piece>, objective: Objective) {
    this.seats = Array.from(
      { length: layout.variables },
      () => ({ all: [], square: 0, constant: 0 }),
    );
    for (const piece of layout.pieces) {
      if (piece.kind === "matrix") this.#addMatrix(piece, cones.has(piece));
    }
    this.#addRows();
    // A variable in no cone gives an equality, whose multiplier is its negative.
    for (const own of this.seats.filter(({ all }) => all.length === 0)) {
      const row = this.#builders[EQUALITIES].size++;
      own.all.push({ block: EQUALITIES, row, column: row, value: 1 });
      own.square = 1;
    }
    const dual = this.#couple(objective);
    this.sizes = this.#builders.map(({ size }) => size);
    this.problem = {
      variables: this.#variables,
      blocks: this.#builders.filter(({ size }) => size > 0).map((builder) => builder.build()),
      objective: dual,
    };
  }

  #addMatrix(piece: Piece, isCone: boolean): void {
    const { row, column, starts } = this.layout,
      size = piece.members.length,
      before = this.#variables;
    const builder = new BlockBuilder("matrix", size), block = this.#builders.push(builder) - 1;
    for (const p of positionsOf([piece])) {
      if (!isCone) this.#terms.set(p, before + 1 + triangleCount(row[p]) + column[p]);
      else if (starts[p + 1] > starts[p]) this.#seat(p, block, row[p], column[p]);
    }
    for (let i = 0; !isCone && i < size; i++) {
      for (let j = 0; j <= i; j++) builder.add(++this.#variables, i, j, -1);
    }
  }

  /** The first bound on a variable that is in no cone yet is its cone. */
  #addRows(): void {
    const { layout, sources } = this, { starts, variable } = layout;
    const { redundant, mirrored } = relatedRows(layout), paired = new Set(mirrored.values());
    const inequalities = this.#builders[INEQUALITIES];
    const termFor = (p: number): number => (this.#terms.set(p, ++this.#variables), this.#variables);
    for (const piece of layout.pieces.filter(({ kind }) => kind !== "matrix")) {
      for (const p of positionsOf([piece])) {
        if (redundant.has(p)) continue;
        if (piece.kind === "equalities") sources.set(p, { term: termFor(p) });
        else if (paired.has(p)) sources.set(p, { term: termFor(p), sign: 1 });
        else if (mirrored.has(p)) {
          sources.set(p, { term: this.#terms.get(mirrored.get(p)!)!, sign: -1 });
        } else {
          const row = inequalities.size++;
          const isCone = starts[p + 1] - starts[p] === 1 &&
            this.seats[variable[starts[p]]].all.length === 0;
          if (isCone) this.#seat(p, INEQUALITIES, row, row);
          else inequalities.add(termFor(p), row, row, -1);
          sources.set(p, { row });
        }
      }
    }
  }

  #seat(position: number, block: number, row: number, column: number): void {
    const { starts, variable, value, constant } = this.layout, q = starts[position];
    const own = this.seats[variable[q]], weight = row === column ? 1 : 2;
    own.all.push({ block, row, column, value: value[q] });
    own.square += weight * value[q] * value[q];
    own.constant += weight * value[q] * constant[position];
  }

  /** Enters each variable's equation of 𝒜*Y + c = 0 at its seats. Returns −⟨B, Y⟩ in the original's terms. */
  #couple(objective: Objective): Objective {
    const { row, column, starts, variable, value, constant } = this.layout;
    const pairing = new Float64Array(this.#variables + 1), sign = senseSign(objective);
    const enter = (i: number, term: number, amount: number): void => {
      const { all, square, constant } = this.seats[i], share = amount / square;
      for (const { block, row, column, value } of all) {
        this.#builders[block].add(term, row, column, (term === CONSTANT ? -value : value) * share);
      }
      pairing[term] -= constant * share;
    };
    costsToMinimize(objective).forEach((cost, i) => cost !== 0 && enter(i, CONSTANT, cost));
    for (const [p, term] of this.#terms) {
      const weight = row[p] === column[p] ? 1 : 2;
      pairing[term] += weight * constant[p];
      for (let q = starts[p]; q < starts[p + 1]; q++) enter(variable[q], term, weight * value[q]);
    }
    return {
      sense: sign > 0 ? "maximize" : "minimize",
      coefficients: pairing.slice(1).map((entry) => -sign * entry),
      constant: objective.constant - sign * pairing[CONSTANT],
    };
  }
}
