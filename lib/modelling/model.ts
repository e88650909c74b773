import { Matrix } from "ml-matrix";
import { triangleCount } from "../linalg/triangle_count.ts";
import { InputError } from "../problem/input_error.ts";
import { CONSTANT, type Objective, type Problem } from "../problem/problem.ts";
import type { SolveOptions } from "../solve/options.ts";
import type { Solution } from "../solve/solution.ts";
import { finish, iterateOn } from "../solve/solve.ts";
import { exactly, NOTHING, preciseMean } from "./coefficient.ts";
import { type Constraint, ConstraintBuilder } from "./constraint_builder.ts";
import { type Affine, Expression, expressionOf, type Operand } from "./expression.ts";
import { mirrorMean, shapeOf } from "./matrix_input.ts";

/** @ignore The class of the ml-matrix package, which documents it. */
type MlMatrix = Matrix;

/** A solution that can also give the values of a model's expressions. */
export interface ModelSolution extends Solution {
  /** The value of an expression at the answer, as an ml-matrix. It throws unless a feasible point was found. */
  value(expression: Expression): MlMatrix;
}

function checkSize(...sizes: number[]): void {
  const bad = sizes.findIndex((size) => !Number.isInteger(size) || size < 1);
  if (bad >= 0) {
    throw new InputError(`a variable's size must be a whole number from 1 up, not ${sizes[bad]}`);
  }
}

/** Matrix variables, and constraints on expressions in them. */
export class Model {
  #variables = 0;
  #goal?: { sense: Objective["sense"]; entry: Affine };
  readonly #constraints: Constraint[] = [];
  readonly #strict = new Set<number>();

  /** A new symmetric matrix variable. */
  symmetric(size: number): Expression {
    checkSize(size);
    const place = (i: number, j: number): number => i < j ? place(j, i) : triangleCount(i) + j;
    return this.#variable(size, size, place);
  }

  /** A new matrix variable. */
  matrix(rows: number, columns: number): Expression {
    checkSize(rows, columns);
    return this.#variable(rows, columns, (i, j) => i * columns + j);
  }

  /** A new scalar variable, as a 1×1 expression. */
  scalar(): Expression {
    return this.matrix(1, 1);
  }

  /** Requires expression ≻ 0, strictly. */
  positiveDefinite(expression: Operand): this {
    return this.#definite(expression, -1, true);
  }

  /** Requires expression ≺ 0, strictly. */
  negativeDefinite(expression: Operand): this {
    return this.#definite(expression, 1, true);
  }

  /** Requires expression ⪰ 0, within the tolerance. */
  positiveSemidefinite(expression: Operand): this {
    return this.#definite(expression, -1, false);
  }

  /** Requires expression ⪯ 0, within the tolerance. */
  negativeSemidefinite(expression: Operand): this {
    return this.#definite(expression, 1, false);
  }

  /** Requires every entry of the expression to be 0, within the tolerance. */
  zero(expression: Operand): this {
    const { rows, columns } = expression = this.#own(expression),
      builder = new ConstraintBuilder("equalities", rows * columns);
    for (let p = 0; p < rows * columns; p++) {
      for (const [term, value] of expression.at(Math.floor(p / columns), p % columns)) {
        builder.add(term, p, p, value[0], preciseMean(value, value));
      }
    }
    this.#constraints.push(builder.build());
    return this;
  }

  /** Sets the objective, a 1×1 expression, to be made small. */
  minimize(expression: Expression): this {
    return this.#aim("minimize", expression);
  }

  /** Sets the objective, a 1×1 expression, to be made large. */
  maximize(expression: Expression): this {
    return this.#aim("maximize", expression);
  }

  /** The model as plain data, in which strict constraints are not strict. */
  problem(): Problem {
    const variables = this.#variables, blocks = this.#constraints.map(({ plain }) => plain);
    if (!this.#goal) return { variables, blocks };
    const { sense, entry } = this.#goal;
    const coefficients = new Float64Array(variables).map((_, i) => entry.get(i + 1)?.[0] ?? 0);
    return {
      variables,
      blocks,
      objective: { sense, coefficients, constant: entry.get(CONSTANT)?.[0] ?? 0 },
    };
  }

  /** Optimises if there is an objective. Strict constraints hold strictly at any answer. */
  solve(options: SolveOptions = {}): ModelSolution {
    const optimize = options.optimize ?? (this.#goal !== undefined && options.level === undefined);
    const plain = this.problem(), blocks = this.#constraints.map(({ precise }) => precise);
    const run = iterateOn({ problem: { ...plain, blocks }, plain, strict: this.#strict }, {
      ...options,
      optimize,
    });
    const solution = finish(run, options.signal);
    const found = solution.status === "feasible" || solution.objective !== undefined;
    const value = (expression: Expression): Matrix => {
      if (!found) throw new InputError(`there is no value: the status is ${solution.status}`);
      const { rows, columns } = this.#own(expression),
        matrix = new Matrix(rows, columns),
        point = [1, ...solution.x!];
      return matrix.apply((i, j) => {
        let sum = 0;
        for (const [term, [weight]] of expression.at(i, j)) sum += weight * point[term];
        if (Number.isNaN(sum)) {
          throw new InputError("the expression has a variable made after the model was solved");
        }
        matrix.set(i, j, sum);
      });
    };
    return { ...solution, value };
  }

  #variable(rows: number, columns: number, place: (i: number, j: number) => number): Expression {
    const first = this.#variables + 1;
    this.#variables += place(rows - 1, columns - 1) + 1;
    return new Expression(
      rows,
      columns,
      (i, j) => new Map([[first + place(i, j), exactly(1)]]),
      this,
    );
  }

  #own(operand: Operand): Expression {
    const expression = expressionOf(operand, "expression");
    if ((expression.owner ?? this) !== this) {
      throw new InputError("the expression belongs to another model");
    }
    return expression;
  }

  #aim(sense: Objective["sense"], operand: Expression): this {
    const expression = this.#own(operand);
    if (shapeOf(expression) !== "1×1") {
      throw new InputError(`an objective must be 1×1, not ${shapeOf(expression)}`);
    }
    this.#goal = { sense, entry: expression.at(0, 0) };
    return this;
  }

  #definite(operand: Operand, sign: number, strict: boolean): this {
    const expression = this.#own(operand),
      { rows } = expression,
      name = `constraint ${this.#constraints.length}`;
    if (rows !== expression.columns) {
      throw new InputError(`${name} is ${shapeOf(expression)}, but must be square`);
    }
    const builder = new ConstraintBuilder("matrix", rows, sign),
      largest = new Map<number, number>();
    const lower = Array.from(
      { length: rows },
      (_, i) => Array.from({ length: i + 1 }, (_, j) => [i, j]),
    ).flat();
    for (const [i, j] of lower) {
      for (const [term, [value]] of expression.at(i, j)) {
        largest.set(term, Math.max(largest.get(term) ?? 0, Math.abs(value)));
      }
    }
    for (const [i, j] of lower) {
      const entry = expression.at(i, j), mirror = expression.at(j, i);
      for (const term of new Set([...entry.keys(), ...mirror.keys()])) {
        const own = entry.get(term) ?? NOTHING, other = mirror.get(term) ?? NOTHING;
        const mean = mirrorMean(
          own[0],
          other[0],
          largest.get(term) ?? 0,
        );
        if (mean === undefined) {
          throw new InputError(`${name} is not symmetric: [${i}][${j}] differs from [${j}][${i}]`);
        }
        builder.add(term, i, j, mean, preciseMean(own, other));
      }
    }
    this.#constraints.push(builder.build());
    if (strict) this.#strict.add(this.#constraints.length - 1);
    return this;
  }
}
