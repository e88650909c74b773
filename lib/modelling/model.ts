import { triangleCount } from "../linalg/triangle_count.ts";
import { InputError } from "../problem/input_error.ts";
import type { Posed } from "../problem/posed.ts";
import { objectiveFrom } from "../problem/objective.ts";
import type { Objective, Problem } from "../problem/problem.ts";
import type { SolveOptions } from "../solve/options.ts";
import type { Solution } from "../solve/solution.ts";
import { finish, iterateOn } from "../api/solve.ts";
import type { Question } from "../solve/standard.ts";
import { dataSizes } from "../verify/relative_violation.ts";
import { weighted } from "../verify/sweep.ts";
import { type Affine, forTerms, variable, ZERO } from "./affine.ts";
import { SUM } from "./affine_sum.ts";
import { entrywiseBlocks, equalityBlocks, matrixBlocks, realOnly } from "./constraint_builder.ts";
import { type Curved, type NormKind, normOf, rootDeterminantOf } from "./curved.ts";
import {
  Expression,
  expressionOf,
  isScalar,
  type Operand,
  type Part,
  sumOf,
} from "./expression.ts";
import { shapeOf } from "./matrix_input.ts";
import { type Constraint, type ModelSolution, modelSolution } from "./model_solution.ts";
import { atMostArguments, ownArguments } from "./own_arguments.ts";
import type { Blocks } from "./precise_blocks.ts";

function checkSize(...sizes: number[]): void {
  const bad = sizes.findIndex((size) => !Number.isInteger(size) || size < 1);
  if (bad >= 0) {
    throw new InputError(`a variable's size must be a whole number from 1 up, not ${sizes[bad]}`);
  }
}

/** A constraint's two sides. The second is 0 by default. */
function sidesOf(name: string, given: IArguments): [Operand, Operand] {
  atMostArguments(name, 2, given);
  const [left, right = 0] = ownArguments(given);
  return [left, right];
}

/** Matrix variables, and constraints on expressions in them. */
export class Model {
  #variables = 0;
  #goal?: { sense: Objective["sense"]; row: Blocks };
  readonly #constraints: Constraint[] = [];
  readonly #curved = new Map<number, Curved>();
  /** What holds the variables of norms and determinants to their values. */
  readonly #definitions: Blocks[] = [];

  /** A new symmetric matrix variable. */
  symmetric(size: number): Expression {
    atMostArguments("symmetric", 1, arguments);
    checkSize(size);
    const first = this.#reserve(triangleCount(size));
    return this.#of(
      size,
      size,
      (i, j) => variable(first + triangleCount(Math.max(i, j)) + Math.min(i, j)),
    );
  }

  /** A new complex matrix variable that equals its conjugate transpose. */
  hermitian(size: number): Expression {
    atMostArguments("hermitian", 1, arguments);
    const real = this.symmetric(size), first = this.#reserve(triangleCount(size - 1));
    const imaginary = (i: number, j: number): Affine =>
      i === j ? ZERO : SUM.add(
        variable(first + triangleCount(Math.max(i, j) - 1) + Math.min(i, j)),
        Math.sign(i - j),
      ).take();
    return this.#of(size, size, (i, j, part) => part ? imaginary(i, j) : real.at(i, j), true);
  }

  /** A new matrix variable. With one size it is a column. */
  matrix(rows: number, columns?: number): Expression {
    atMostArguments("matrix", 2, arguments);
    const [, width = 1] = ownArguments(arguments).length > 1 ? [rows, columns] : [rows];
    checkSize(rows, width);
    const first = this.#reserve(rows * width);
    return this.#of(rows, width, (i, j) => variable(first + i * width + j));
  }

  /** A new scalar variable, as a 1×1 expression. */
  scalar(): Expression {
    atMostArguments("scalar", 0, arguments);
    return this.matrix(1, 1);
  }

  /** A vector's Euclidean norm, or a matrix's of the kind named. It may stand only where less is better. */
  norm(expression: Operand, kind?: NormKind): Expression {
    atMostArguments("norm", 2, arguments);
    return this.#define(
      normOf(this.#own(expression), ownArguments(arguments).length > 1 ? kind : undefined),
    );
  }

  /** det(X)^(1/n) of an n×n matrix, which this requires to be ⪰ 0. It may stand only where more is better. */
  rootDeterminant(expression: Operand): Expression {
    atMostArguments("rootDeterminant", 1, arguments);
    const matrix = this.#own(expression), root = rootDeterminantOf(matrix);
    matrixBlocks(matrix, "the determinant's matrix");
    return this.#define(root);
  }

  /** Requires left ≻ right, strictly. The right side is 0 by default. */
  positiveDefinite(left: Operand, right?: Operand): this;
  positiveDefinite(): this {
    return this.#definite(sidesOf("positiveDefinite", arguments), -1, true);
  }

  /** Requires left ≺ right, strictly. */
  negativeDefinite(left: Operand, right?: Operand): this;
  negativeDefinite(): this {
    return this.#definite(sidesOf("negativeDefinite", arguments), 1, true);
  }

  /** Requires left ⪰ right, within the tolerance. */
  positiveSemidefinite(left: Operand, right?: Operand): this;
  positiveSemidefinite(): this {
    return this.#definite(sidesOf("positiveSemidefinite", arguments), -1, false);
  }

  /** Requires left ⪯ right, within the tolerance. */
  negativeSemidefinite(left: Operand, right?: Operand): this;
  negativeSemidefinite(): this {
    return this.#definite(sidesOf("negativeSemidefinite", arguments), 1, false);
  }

  /** Requires left = right, within the tolerance. */
  zero(left: Operand, right?: Operand): this;
  zero(): this {
    const [left, right] = sidesOf("zero", arguments),
      expression = this.#own(sumOf(left, -1, right));
    this.#checkCurved(expression, this.#nextName, () => 0);
    return this.#add(expression, equalityBlocks(expression, this.#nextName));
  }

  /** Requires left ≤ right in every entry. Here a scalar stands for a matrix full of it. */
  atMost(left: Operand, right: Operand): this;
  atMost(): this {
    return this.#entrywise(sidesOf("atMost", arguments), 1);
  }

  /** Requires left ≥ right in every entry. */
  atLeast(left: Operand, right: Operand): this;
  atLeast(): this {
    return this.#entrywise(sidesOf("atLeast", arguments), -1);
  }

  /** Names the last constraint, which is else called "constraint 0", "constraint 1" and so on. */
  named(name: string): this {
    atMostArguments("named", 1, arguments);
    const last = this.#constraints.at(-1);
    if (typeof name !== "string" || name === "") {
      throw new InputError("a constraint's name must be some text");
    }
    if (!last) throw new InputError(`there is no constraint yet to call ${JSON.stringify(name)}`);
    if (/^constraint \d+$/.test(name) || this.#constraints.some((other) => other.name === name)) {
      throw new InputError(`the name ${JSON.stringify(name)} is taken`);
    }
    this.#constraints.splice(-1, 1, { ...last, name });
    return this;
  }

  /** Sets the objective, a 1×1 expression, to be made small. */
  minimize(expression: Expression): this {
    atMostArguments("minimize", 1, arguments);
    return this.#aim("minimize", expression);
  }

  /** Sets the objective, a 1×1 expression, to be made large. */
  maximize(expression: Expression): this {
    atMostArguments("maximize", 1, arguments);
    return this.#aim("maximize", expression);
  }

  /** The model as plain data, in which strict constraints are not strict. `writeProblem(model, …)` keeps them so. */
  problem(): Problem {
    atMostArguments("problem", 0, arguments);
    const constraints = this.#constraints, relaxed = strictAmong(constraints);
    return { ...this.#problemOf(constraints, "plain"), ...relaxed.length > 0 && { relaxed } };
  }

  /** @internal The model with every digit, as `solve` takes it. */
  posed(): Posed {
    atMostArguments("posed", 0, arguments);
    const constraints = this.#constraints;
    return { problem: this.#problemOf(constraints, "precise"), strict: strictAmong(constraints) };
  }

  /** Optimises if there is an objective. Strict constraints hold strictly at any answer. */
  solve(options: SolveOptions = {}): ModelSolution {
    atMostArguments("solve", 1, arguments);
    const optimize = options.optimize ?? (this.#goal !== undefined && options.level === undefined);
    // What is added later is no part of this answer.
    const constraints = [...this.#constraints], questionOf = this.#questions();
    const solveOnly = (some: readonly Constraint[], optimize: SolveOptions["optimize"]): Solution =>
      finish(iterateOn(questionOf(some), { ...options, optimize }), options.signal);
    return modelSolution(solveOnly(constraints, optimize), {
      constraints,
      curved: new Map(this.#curved),
      own: (expression) => this.#own(expression),
      solveOnly: (some) => solveOnly(some, false),
      weightsIn(certificate) {
        const { problem } = questionOf(constraints);
        return weighted(problem, certificate.slice(0, constraints.length), dataSizes(problem))
          .map((own) => own.reduce((a, b) => a + b, 0));
      },
    });
  }

  #problemOf(constraints: readonly Constraint[], digits: keyof Blocks): Problem {
    const variables = this.#variables,
      blocks = [...constraints, ...this.#definitions].map((own) => own[digits]());
    if (!this.#goal) return { variables, blocks };
    const { sense, row } = this.#goal;
    return { variables, blocks, objective: objectiveFrom(sense, row[digits](), variables) };
  }

  /** What poses the model as it is now, with some of its constraints. */
  #questions(): (some: readonly Constraint[]) => Omit<Question, "tolerance"> {
    const frames = { plain: this.#problemOf([], "plain"), precise: this.#problemOf([], "precise") };
    return (some) => {
      const [plain, problem] = (["plain", "precise"] as const).map((digits) => ({
        ...frames[digits],
        blocks: [...some.map((own) => own[digits]()), ...frames[digits].blocks],
      }));
      return { problem, plain, strict: new Set(strictAmong(some)) };
    };
  }

  get #nextName(): string {
    return `constraint ${this.#constraints.length}`;
  }

  /** The term of the first of so many new variables. */
  #reserve(count: number): number {
    return (this.#variables += count) - count + 1;
  }

  #of(
    rows: number,
    columns: number,
    entry: (i: number, j: number, part: Part) => Affine,
    isComplex = false,
  ): Expression {
    return new Expression(rows, columns, entry, [{ owner: this, isComplex }]);
  }

  #own(operand: Operand): Expression {
    const expression = expressionOf(operand, "expression");
    if ((expression.owner ?? this) !== this) {
      throw new InputError("the expression belongs to another model");
    }
    return expression;
  }

  #define(curved: Curved): Expression {
    this.#checkCurved(curved.argument, `the argument of ${curved.what}`, () => 0);
    const value = this.scalar(), term = this.#variables;
    for (const held of curved.constraints(value, () => this.scalar())) {
      this.#definitions.push(matrixBlocks(held.times(-1), curved.what));
    }
    this.#curved.set(term, curved);
    return value;
  }

  /** `press` is 1 for an entry that is pressed down, −1 for one pressed up, and 0 for neither. */
  #checkCurved(
    expression: Expression,
    name: string,
    press: (i: number, j: number) => number,
  ): void {
    for (let p = 0; p < expression.rows * expression.columns && this.#curved.size > 0; p++) {
      const [i, j] = [Math.floor(p / expression.columns), p % expression.columns];
      for (const part of [0, 1] as const) {
        forTerms(expression.at(i, j, part), (term, value) => {
          const curved = this.#curved.get(term);
          if (!curved || value === 0 || (part === 0 && curved.side * value * press(i, j) > 0)) {
            return;
          }
          throw new InputError(
            `${name} is not convex: ${curved.what} may stand only where ${
              curved.side > 0 ? "less" : "more"
            } is better`,
          );
        });
      }
    }
  }

  #add(expression: Expression, blocks: Blocks, isStrict = false): this {
    this.#constraints.push({ ...blocks, name: this.#nextName, expression, isStrict });
    return this;
  }

  #aim(sense: Objective["sense"], operand: Expression): this {
    const expression = realOnly(this.#own(operand), "the objective");
    if (shapeOf(expression) !== "1×1") {
      throw new InputError(`an objective must be 1×1, not ${shapeOf(expression)}`);
    }
    this.#checkCurved(expression, "the objective", () => sense === "minimize" ? 1 : -1);
    this.#goal = { sense, row: entrywiseBlocks("inequalities", expression, "the objective") };
    return this;
  }

  #definite([left, right]: [Operand, Operand], sign: number, isStrict: boolean): this {
    const difference = this.#own(right === 0 ? left : sumOf(left, -1, right)),
      expression = sign > 0 ? difference : difference.times(-1);
    this.#checkCurved(expression, this.#nextName, (i, j) => Number(i === j));
    return this.#add(expression, matrixBlocks(expression, this.#nextName), isStrict);
  }

  #entrywise(sides: [Operand, Operand], sign: number): this {
    const { rows, columns } = expressionOf(
      sides.find((side) => !isScalar(side)) ?? 0,
      "expression",
    );
    const [left, right] = sides.map((side) => {
      const own = this.#own(side);
      return isScalar(side)
        ? new Expression(rows, columns, (_, __, part) => own.at(0, 0, part), [own])
        : side;
    });
    const expression = realOnly(
      sign > 0 ? sumOf(left, -1, right) : sumOf(right, -1, left),
      this.#nextName,
    );
    this.#checkCurved(expression, this.#nextName, () => 1);
    return this.#add(expression, entrywiseBlocks("inequalities", expression, this.#nextName));
  }
}

function strictAmong(constraints: readonly Constraint[]): number[] {
  return constraints.flatMap(({ isStrict }, k) => isStrict ? k : []);
}
