import type { Arena } from "../../linalg/arena.ts";
import { dot, norm } from "../../linalg/arrays.ts";
import { DenseMatrix } from "../../linalg/dense_matrix.ts";
import { uniformStream } from "../../linalg/uniform_stream.ts";
import type { Vector } from "../../linalg/vector.ts";
import type { Layout, Piece } from "../../oracles/layout.ts";
import { roughLog2 } from "../../problem/binary.ts";
import { FactoredDual } from "../factored/factored_dual.ts";
import { type Cost, USUAL_STEPS } from "../predicted_cost.ts";
import type { ScaledProblem } from "../scaling/scaled_problem.ts";
import type { PieceRows } from "../scaling/equilibrate.ts";
import { Lagrangian, PAIRS } from "./lagrangian.ts";

/** The steps between two updates of x begin at the first of these, and rise by the second to the third. */
const FIRST_ROUND = 10, ROUND_GROWTH = 5, LONGEST_ROUND = 100;
/** σ changes by this factor when infeasibility and stationarity are out of balance by these. */
const SIGMA_STEP = 1.5, BALANCE = { low: 0.1, high: 3 };
const RANK_GROWTH = 1.4;
/** A factor has a column to spare if its least singular value, squared, is below this share of their mean. */
const SPARE = 0.02;
/** A new column starts this much shorter than the others. */
const SEED = 0.3;

/** Some optimum has at most this rank (Barvinok, Pataki), and one more leaves no false minima as a rule. */
export function mostRank({ variables }: Layout, { kind, members }: Piece): number {
  return kind === "matrix" ? Math.min(members.length, Math.ceil(Math.sqrt(2 * variables)) + 1) : 1;
}

export function firstRank(layout: Layout, piece: Piece): number {
  const { length } = piece.members,
    entries = layout.starts[piece.first + piece.count] - layout.starts[piece.first];
  // The factor needs more entries than there are equations.
  const wanted = Math.max(
    1.2 * roughLog2(length),
    3 * Math.min(layout.variables, entries) / length,
  );
  return Math.min(2 * Math.ceil(wanted / 2), mostRank(layout, piece)) || 1;
}

/** About what a step costs, in floating-point operations of a dense product. */
export function stepOperations(layout: Layout, ranks: readonly number[]): number {
  return layout.pieces.reduce(
    (sum, { count, members }, k) =>
      sum + 2e4 + (25 * count + 20 * PAIRS * members.length) * (ranks[k] + 4),
    60 * layout.value.length,
  );
}

export function lowRankCost(layout: Layout): Cost {
  const ranks = layout.pieces.map((piece) =>
    Math.max(firstRank(layout, piece), mostRank(layout, piece) / 3)
  );
  const entries = layout.pieces.reduce(
    (sum, piece) => sum + piece.members.length * firstRank(layout, piece),
    0,
  );
  const steps = USUAL_STEPS.lowRank;
  return { operations: steps * stepOperations(layout, ranks), steps, bytes: 8 * 14 * entries };
}

/** The state of the augmented Lagrangian method: a factor whose rank can grow, x, and σ. */
export class Search {
  lagrangian!: Lagrangian;
  readonly ranks: number[];
  sigma: number;
  #room!: Vector;
  #length = FIRST_ROUND;
  readonly #weights: Float64Array;
  /** The sizes that infeasibility and stationarity are measured against. */
  readonly #sizes: { costs: number; slack: number };
  readonly #uniform = uniformStream(1);

  /** It resets the arena whenever a rank grows. */
  constructor(readonly arena: Arena, readonly scaled: ScaledProblem) {
    const { data: { layout }, costs } = scaled,
      { pieces, row, column, starts, variable, value } = layout;
    const squares = new Float64Array(layout.variables);
    for (let p = 0; p < row.length; p++) {
      const twice = row[p] === column[p] ? 1 : 2;
      for (let q = starts[p]; q < starts[p + 1]; q++) {
        squares[variable[q]] += twice * value[q] * value[q];
      }
    }
    this.#weights = squares.map((square) => square && 1 / square);
    const rows = pieces.reduce((sum, { members }) => sum + members.length, 0);
    const ofCosts = norm(costs.map((cost, i) => cost * Math.sqrt(this.#weights[i]))) || 1;
    const ofConstant = norm(layout.constant) || 1;
    this.#sizes = { costs: ofCosts, slack: ofConstant / Math.sqrt(rows) };
    this.sigma = ofConstant / ofCosts;
    this.ranks = pieces.map((piece) => firstRank(layout, piece));
    const length = Math.sqrt(ofCosts / Math.sqrt(rows));
    const start = pieces.map(({ kind, members }, k) =>
      Array.from(members, () => {
        if (kind !== "matrix") return Float64Array.of(kind === "equalities" ? 0 : length * length);
        return new Float64Array(this.ranks[k]).map(() =>
          this.#random(length / Math.sqrt(this.ranks[k]))
        );
      })
    );
    this.#rebuild(start, new Float64Array(layout.variables));
  }

  get x(): Float64Array {
    return this.lagrangian.estimate.read();
  }

  get rows(): PieceRows {
    return this.lagrangian.space.rowsOf(this.lagrangian.R);
  }

  /** Both relative. */
  get errors(): { infeasibility: number; stationarity: number } {
    const { infeasibility, stationarity } = this.lagrangian;
    return {
      infeasibility: infeasibility / this.#sizes.costs,
      stationarity: stationarity / this.#sizes.slack,
    };
  }

  /** Updates x, and takes some steps in R. Returns how many. */
  round(): number {
    const { lagrangian } = this;
    lagrangian.updateMultipliers(this.sigma);
    let steps = 0;
    while (steps < this.#length && (lagrangian.step() || lagrangian.step())) steps++;
    this.#length = Math.min(this.#length + ROUND_GROWTH, LONGEST_ROUND);
    const { infeasibility, stationarity } = this.errors;
    if (infeasibility > BALANCE.high * stationarity) this.sigma *= SIGMA_STEP;
    if (infeasibility < BALANCE.low * stationarity) this.sigma /= SIGMA_STEP;
    return steps;
  }

  /** Whether a piece may have more columns, and makes full use of those that it has. */
  needsRank(piece: number): boolean {
    const { layout } = this.scaled.data, { space, R } = this.lagrangian, rank = this.ranks[piece];
    if (rank >= mostRank(layout, layout.pieces[piece])) return false;
    const own = space.matrixOf(R, space.parts[piece]), gram = DenseMatrix.over(this.#room, rank);
    gram.clear().addLowerProduct(own.transposed, own);
    const floor = SPARE * own.entries.dot(own.entries) / rank;
    for (let k = 0; k < rank; k++) gram.add(k, k, -floor);
    return gram.factorCholesky();
  }

  /** Gives a piece more columns, the first of them along a unit vector on which its slack is negative. */
  grow(piece: number, along: Float64Array): void {
    const { layout } = this.scaled.data, { rows, x } = this, before = this.ranks[piece];
    const rank = this.ranks[piece] = Math.min(
      2 * Math.ceil(RANK_GROWTH * before / 2),
      mostRank(layout, layout.pieces[piece]),
    );
    const squares = rows[piece].reduce((sum, row) => sum + dot(row, row), 0);
    const length = SEED * Math.sqrt(squares / before),
      entry = SEED * length / Math.sqrt(along.length);
    rows[piece] = rows[piece].map((row, i) =>
      new Float64Array(rank).map((_, k) =>
        row[k] ?? (k === before ? length * along[i] : this.#random(entry))
      )
    );
    this.#rebuild(rows, x);
  }

  /** With a mean of 0 and this deviation. */
  #random(deviation: number): number {
    return deviation * Math.sqrt(12) * (this.#uniform() - 0.5);
  }

  #rebuild(rows: PieceRows, x: Float64Array): void {
    this.arena.reset();
    const { data: { layout }, costs } = this.scaled,
      space = new FactoredDual(this.arena, layout, this.ranks);
    const most = this.ranks.reduce((a, b) => Math.max(a, b));
    this.#room = this.arena.vector(most * most);
    this.lagrangian = new Lagrangian(space, space.fromRows(rows), {
      costs,
      weights: this.#weights,
      x,
    });
  }
}
