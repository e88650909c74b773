// Gurvits's operator scaling: in turn, make the Aᵢ orthonormal, and even out ΣAᵢ² by a congruence.
// It reads the operator alone, and never looks at which side of a constraint is feasible.
import { Arena } from "../linalg/arena.ts";
import { DenseMatrix } from "../linalg/dense_matrix.ts";
import { Eigensolver } from "../linalg/eigensolver.ts";
import type { Vector } from "../linalg/vector.ts";
import type { Layout, Piece } from "../oracles/layout.ts";
import { eachEntry, type Units } from "./units.ts";

/** A combination of the Aᵢ that is this share of its terms is not stretched, for it may be all rounding error. */
const RIDGE = 1e-10;
/** What a Gram matrix or ΣAᵢ² has below this share of its size is not known. */
const FLOOR = 1e-12;
/** A direction within this factor of its range counts as inside it. */
const NEARLY = 1.2;

/** The least and the most that a direction of ΣAᵢ² may have, over its due. */
export type Range = readonly [least: number, most: number];

const sideOf = ({ kind, members }: Piece): number => kind === "matrix" ? members.length : 0;
const widthOf = (piece: Piece): number => (sideOf(piece) || 1) * piece.members.length;
/** A row's due of ΣAᵢ², where every free entry of the residual counts the same. */
const dueOf = (piece: Piece): number => ((sideOf(piece) || 1) + 1) / 2;

/** The numbers that are held, and the multiplications of a round. */
export function costOfRound(
  { variables, pieces }: Layout,
): { entries: number; operations: number } {
  const width = pieces.reduce((sum, piece) => sum + widthOf(piece), variables);
  const cubes = pieces.reduce((sum, piece) => sum + sideOf(piece) * widthOf(piece), 0);
  return {
    entries: variables * width,
    operations: 1.5 * variables * variables * width + (2.5 * variables + 12) * cubes,
  };
}

/** A piece's share of the operator and of the congruence, row by row. */
interface Scaled<Matrix> {
  /** A row for each WᵀAᵢW: that matrix in full, or a number for each scalar row. */
  readonly terms: Matrix;
  /** W and its inverse. For scalar rows, only their diagonals. */
  readonly congruence: Matrix;
  readonly inverse: Matrix;
}

/** What the rounds have made of the operator in its units. */
export interface Scaling {
  readonly pieces: readonly Scaled<Float64Array>[];
  /** Row j has the old variables' values for a unit of new variable j. */
  readonly change: Float64Array;
}

type Stretch = (square: number) => number;

function stretchRows({ terms, congruence, inverse }: Scaled<DenseMatrix>, stretch: Stretch): void {
  for (let j = 0; j < terms.columns; j++) {
    let square = 0;
    for (let i = 0; i < terms.rows; i++) square += terms.get(i, j) * terms.get(i, j);
    const factor = stretch(square);
    for (let i = 0; i < terms.rows; i++) terms.set(i, j, terms.get(i, j) * factor * factor);
    congruence.set(0, j, congruence.get(0, j) * factor);
    inverse.set(0, j, inverse.get(0, j) / factor);
  }
}

export class OperatorScaling {
  rounds = 0;
  readonly #pieces: readonly Scaled<DenseMatrix>[];
  readonly #change: DenseMatrix;
  readonly #gram: DenseMatrix;
  readonly #mix: DenseMatrix;
  readonly #room: Vector;
  readonly #vectors: Vector;
  readonly #squares: Vector[];
  readonly #solver: Eigensolver;

  constructor(readonly layout: Layout, units: Units) {
    const arena = new Arena(), { variables, pieces } = layout;
    const identity = (size: number, isFull = true): DenseMatrix => {
      const matrix = arena.matrix(isFull ? size : 1, size);
      for (let i = 0; i < size; i++) matrix.set(isFull ? i : 0, i, 1);
      return matrix;
    };
    this.#pieces = pieces.map((piece) => ({
      terms: arena.matrix(variables, widthOf(piece)),
      congruence: identity(piece.members.length, piece.kind === "matrix"),
      inverse: identity(piece.members.length, piece.kind === "matrix"),
    }));
    eachEntry(layout, units, (k, row, column, i, value) => {
      this.#pieces[k].terms.set(i, row * sideOf(pieces[k]) + column, value);
      this.#pieces[k].terms.set(i, column * sideOf(pieces[k]) + row, value);
    });
    [this.#change, this.#gram, this.#mix] = [0, 1, 2].map(() => identity(variables));
    const side = pieces.reduce((most, piece) => Math.max(most, sideOf(piece)), 1);
    const width = pieces.reduce((most, piece) => Math.max(most, widthOf(piece)), variables);
    this.#room = arena.vector(variables * width);
    this.#vectors = arena.roomFor(side, side);
    this.#squares = [0, 1, 2].map(() => arena.vector(side * side));
    this.#solver = new Eigensolver(arena, side);
    this.#orthonormalize();
  }

  /** Takes rounds until every direction is in the range, and tells whether so many sufficed. */
  reach(range: Range, rounds: number): boolean {
    for (let left = rounds; left > 0; left--) {
      const worst = this.#balance(range);
      this.#orthonormalize();
      if (worst <= NEARLY) return true;
    }
    return false;
  }

  /** A new variable that stands for a dependence among the Aᵢ holds only rounding error, and is left idle. */
  copy(): Scaling {
    const { rows } = this.#change;
    const idle = Array.from({ length: rows }, (_, j) => j).filter((j) =>
      this.#pieces.reduce((sum, { terms }) => sum + terms.row(j).dot(terms.row(j)), 0) < 0.5
    );
    const active = ({ entries, columns }: DenseMatrix): Float64Array =>
      idle.reduce((all, j) => all.fill(0, j * columns, (j + 1) * columns), entries.read());
    const pieces = this.#pieces.map(({ terms, congruence, inverse }) => ({
      terms: active(terms),
      congruence: congruence.entries.read(),
      inverse: inverse.entries.read(),
    }));
    return { pieces, change: active(this.#change) };
  }

  #orthonormalize(): void {
    const gram = this.#gram.clear(), mix = this.#mix.clear(), change = this.#change;
    const { rows } = gram, floors = this.#room.part(0, rows);
    this.rounds++;
    gram.addLowerProduct(change, change.transposed);
    gram.entries.setScaled(RIDGE * RIDGE, gram.entries);
    for (const { terms } of this.#pieces) gram.addLowerProduct(terms, terms.transposed);
    for (let i = 0; i < rows; i++) {
      floors.set(i, FLOOR * gram.get(i, i));
      mix.set(i, i, 1);
    }
    if (!gram.factorCholesky(floors)) return;
    mix.divideByTransposed(gram);
    for (const old of [...this.#pieces.map(({ terms }) => terms), change]) {
      old.copy(
        DenseMatrix.over(this.#room, rows, old.columns).clear().addProduct(mix.transposed, old),
      );
    }
  }

  /** Returns the largest factor by which a direction was outside the range. */
  #balance([least, most]: Range): number {
    const { pieces } = this.layout;
    const dues = pieces.reduce((sum, piece) => sum + dueOf(piece) * piece.members.length, 0);
    const total = this.#pieces.reduce(
      (sum, { terms: { entries } }) => sum + entries.dot(entries),
      0,
    );
    let worst = 1;
    pieces.forEach((piece, k) => {
      const stretch: Stretch = (square) => {
        const share = square / (dueOf(piece) * total / dues);
        // No congruence helps a direction that no Aᵢ reaches.
        if (!(share > FLOOR)) return 1;
        const excess = share / Math.min(Math.max(share, least), most);
        worst = Math.max(worst, excess, 1 / excess);
        return 1 / Math.sqrt(Math.sqrt(excess));
      };
      if (piece.kind === "matrix") this.#stretchMatrix(this.#pieces[k], stretch);
      else stretchRows(this.#pieces[k], stretch);
    });
    return worst;
  }

  #stretchMatrix({ terms, congruence, inverse }: Scaled<DenseMatrix>, stretch: Stretch): void {
    const { rows: size } = congruence, solver = this.#solver, height = terms.rows * size;
    const [step, back, product] = this.#squares.map((room) => DenseMatrix.over(room, size));
    const stack = DenseMatrix.over(terms.entries, height, size),
      half = DenseMatrix.over(this.#room, height, size);
    solver.reduceDense(product.clear().addLowerProduct(stack.transposed, stack));
    solver.diagonalize();
    for (let k = 0; k < size; k++) solver.choose(k, 1);
    const vectors = solver.writeChosen(this.#vectors);
    for (let k = 0; k < size; k++) {
      const factor = stretch(solver.eigenvalue(k));
      for (let i = 0; i < size; i++) {
        step.set(i, k, vectors.get(i, k) * factor);
        back.set(k, i, vectors.get(i, k) / factor);
      }
    }
    half.clear().addProduct(stack, step);
    for (let i = 0; i < terms.rows; i++) {
      DenseMatrix.squareAt(this.#room, i * size * size, size).transpose();
    }
    stack.clear().addProduct(half, step);
    congruence.copy(product.clear().addProduct(congruence, step));
    inverse.copy(product.clear().addProduct(back, inverse));
  }
}
