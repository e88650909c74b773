import { Matrix } from "ml-matrix";
import { InputError } from "../problem/input_error.ts";
import { CONSTANT } from "../problem/problem.ts";
import { addProduct, type Coefficient, exactly, NOTHING } from "./coefficient.ts";
import { type MatrixLike, matrixOf, shapeOf } from "./matrix_input.ts";

/** An expression, a constant matrix, or a number, which stands for that multiple of the identity. */
export type Operand = Expression | MatrixLike | number;

/** One entry: the coefficient of each term, where term 0 is the constant and term i the variable xᵢ. */
export type Affine = ReadonlyMap<number, Coefficient>;

const ZERO: Affine = new Map();

function combine(parts: readonly (readonly [weight: Coefficient, entry: Affine])[]): Affine {
  const sum = new Map<number, Coefficient>();
  for (const [weight, entry] of parts) {
    if (weight[0] === 0 && weight[1] === 0) continue;
    for (const [term, value] of entry) {
      sum.set(term, addProduct(sum.get(term) ?? NOTHING, weight, value));
    }
  }
  return sum;
}

/** A matrix whose entries are affine in a model's variables. It never changes once made. */
export class Expression {
  readonly #entries: readonly Affine[];

  /** @internal Expressions come from a model. */
  constructor(
    /** The number of rows. */
    readonly rows: number,
    /** The number of columns. */
    readonly columns: number,
    entry: (row: number, column: number) => Affine,
    /** @internal The model whose variables it holds, if it holds any. */
    readonly owner?: object,
  ) {
    this.#entries = Array.from(
      { length: rows * columns },
      (_, p) => entry(Math.floor(p / columns), p % columns),
    );
  }

  /** @internal */
  at(row: number, column: number): Affine {
    return this.#entries[row * this.columns + column];
  }

  /** this + other */
  plus(other: Operand): Expression {
    return sumOf(this, 1, other);
  }

  /** this − other */
  minus(other: Operand): Expression {
    return sumOf(this, -1, other);
  }

  /** this·other. One of the two must be constant. A 1×1 factor scales the other one. */
  times(other: Operand): Expression {
    return product(this, other);
  }

  /** thisᵀ */
  transpose(): Expression {
    return new Expression(this.columns, this.rows, (i, j) => this.at(j, i), this.owner);
  }

  /** this + thisᵀ, so that `P.times(A).plusTranspose()` is PA + AᵀP. */
  plusTranspose(): Expression {
    return this.plus(this.transpose());
  }

  /** The sum of the diagonal, as a 1×1 expression. */
  trace(): Expression {
    if (this.rows !== this.columns) throw new InputError(`a ${shapeOf(this)} matrix has no trace`);
    const diagonal = Array.from(
      { length: this.rows },
      (_, i) => [exactly(1), this.at(i, i)] as const,
    );
    return new Expression(1, 1, () => combine(diagonal), this.owner);
  }
}

/** A number takes the given shape: as a multiple of the identity, or as zeros. */
export function expressionOf(
  operand: Operand,
  name: string,
  shape = { rows: 1, columns: 1 },
): Expression {
  if (operand instanceof Expression) return operand;
  if (typeof operand === "number") {
    if (!Number.isFinite(operand)) throw new InputError(`${name} must be finite, not ${operand}`);
    if (operand !== 0 && shape.rows !== shape.columns) {
      throw new InputError(
        `${name} is a multiple of the identity, which cannot be ${shapeOf(shape)}`,
      );
    }
  }
  const matrix = typeof operand === "number"
    ? Matrix.eye(shape.rows, shape.columns, operand)
    : matrixOf(operand, name);
  const entry = (i: number, j: number): Affine =>
    matrix.get(i, j) === 0 ? ZERO : new Map([[CONSTANT, exactly(matrix.get(i, j))]]);
  return new Expression(matrix.rows, matrix.columns, entry);
}

function ownerOf(parts: readonly Expression[]): object | undefined {
  const [owner, other] = new Set(parts.flatMap((part) => part.owner ?? []));
  if (other) throw new InputError("these expressions belong to different models");
  return owner;
}

function sumOf(left: Expression, sign: number, operand: Operand): Expression {
  const right = expressionOf(operand, "other", left);
  if (shapeOf(left) !== shapeOf(right)) {
    throw new InputError(`cannot add a ${shapeOf(right)} matrix to a ${shapeOf(left)} one`);
  }
  const entry = (i: number, j: number): Affine =>
    combine([[exactly(1), left.at(i, j)], [exactly(sign), right.at(i, j)]]);
  return new Expression(left.rows, left.columns, entry, ownerOf([left, right]));
}

/** left·right, for a constant on the left too. One of the two must be constant. */
export function product(left: Operand, right: Operand): Expression {
  const a = expressionOf(left, "left"), b = expressionOf(right, "right");
  if (a.owner && b.owner) {
    throw new InputError("a product of two expressions with variables is not linear");
  }
  const pair = (x: Affine, y: Affine): [Coefficient, Affine] =>
    a.owner ? [y.get(CONSTANT) ?? NOTHING, x] : [x.get(CONSTANT) ?? NOTHING, y];
  const owner = a.owner ?? b.owner;
  if (shapeOf(a) === "1×1") {
    return new Expression(
      b.rows,
      b.columns,
      (i, j) => combine([pair(a.at(0, 0), b.at(i, j))]),
      owner,
    );
  }
  if (shapeOf(b) === "1×1") {
    return new Expression(
      a.rows,
      a.columns,
      (i, j) => combine([pair(a.at(i, j), b.at(0, 0))]),
      owner,
    );
  }
  if (a.columns !== b.rows) {
    throw new InputError(`cannot multiply a ${shapeOf(a)} matrix by a ${shapeOf(b)} one`);
  }
  const entry = (i: number, j: number): Affine =>
    combine(Array.from({ length: a.columns }, (_, k) => pair(a.at(i, k), b.at(k, j))));
  return new Expression(a.rows, b.columns, entry, owner);
}

/** A matrix of blocks, row by row. A number takes its shape from its neighbours. */
export function blockMatrix(grid: readonly (readonly Operand[])[]): Expression {
  if (!Array.isArray(grid?.[0]) || grid.some((row) => row.length !== grid[0].length)) {
    throw new InputError("blocks must be an array of rows of equal length");
  }
  const name = (r: number, c: number): string => `blocks[${r}][${c}]`;
  const sized = grid.map((row, r) =>
    row.map((part: Operand, c: number) =>
      typeof part === "number" ? undefined : expressionOf(part, name(r, c))
    )
  );
  const heights = sized.map((row) => row.find(Boolean)?.rows);
  const widths = sized[0].map((_: unknown, c: number) => sized.find((row) => row[c])?.[c]?.columns);
  const parts: Expression[][] = grid.map((row, r) =>
    row.map((part: Operand, c: number) => {
      const shape = { rows: heights[r] ?? widths[r] ?? 1, columns: widths[c] ?? heights[c] ?? 1 };
      const block = sized[r][c] ?? expressionOf(part, name(r, c), shape);
      if (shapeOf(block) === shapeOf(shape)) return block;
      throw new InputError(
        `${name(r, c)} is ${shapeOf(block)}, but its neighbours make it ${shapeOf(shape)}`,
      );
    })
  );
  const places = (sizes: number[]): number[][] =>
    sizes.flatMap((size, k) => Array.from({ length: size }, (_, i) => [k, i]));
  const down = places(parts.map((row) => row[0].rows)),
    across = places(parts[0].map((part) => part.columns));
  const entry = (i: number, j: number): Affine =>
    parts[down[i][0]][across[j][0]].at(down[i][1], across[j][1]);
  return new Expression(down.length, across.length, entry, ownerOf(parts.flat()));
}
