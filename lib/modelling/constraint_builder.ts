// Expressions as the blocks of a problem.
import { InputError } from "../problem/input_error.ts";
import { type Affine, forTerms } from "./affine.ts";
import { realForm } from "./block_matrix.ts";
import { entriesOf, type Expression } from "./expression.ts";
import { mirrorMean, shapeOf } from "./matrix_input.ts";
import { type Blocks, PreciseBlocks } from "./precise_blocks.ts";

function termCount(entries: readonly Affine[]): number {
  return entries.reduce((sum, { length }) => sum + length, 0) / 3;
}

/** Every entry ≤ 0, or = 0: row by row, and then likewise the imaginary parts. */
export function entrywiseBlocks(
  kind: "inequalities" | "equalities",
  expression: Expression,
): Blocks {
  const entries = entriesOf(expression),
    blocks = new PreciseBlocks(kind, entries.length, termCount(entries));
  entries.forEach((entry, p) => blocks.add(p, p, [entry, entry], (_, value) => value));
  return blocks.build();
}

function largestByTerm(expression: Expression): number[] {
  const largest: number[] = [];
  for (let i = 0; i < expression.rows; i++) {
    for (let j = 0; j <= i; j++) {
      forTerms(
        expression.at(i, j),
        (term, value) => largest[term] = Math.max(largest[term] ?? 0, Math.abs(value)),
      );
    }
  }
  return largest;
}

/** expression ⪯ 0. `name` is the constraint's. */
export function matrixBlocks(given: Expression, name: string): Blocks {
  if (given.rows !== given.columns) {
    throw new InputError(`${name} is ${shapeOf(given)}, but must be square`);
  }
  const expression = realForm(given), largest = largestByTerm(expression);
  const blocks = new PreciseBlocks("matrix", expression.rows, termCount(entriesOf(expression)));
  const refuse = (i: number, j: number): never => {
    throw new InputError(
      given.isComplex
        ? `${name} is not Hermitian: [${i}][${j}] is not the conjugate of [${j}][${i}]`
        : `${name} is not symmetric: [${i}][${j}] differs from [${j}][${i}]`,
    );
  };
  for (let i = 0; i < expression.rows; i++) {
    for (let j = 0; j <= i; j++) {
      blocks.add(
        i,
        j,
        [expression.at(i, j), expression.at(j, i)],
        (term, a, b) =>
          mirrorMean(a, b, largest[term] ?? 0) ?? refuse(i % given.rows, j % given.rows),
      );
    }
  }
  return blocks.build();
}

/** The expression, if no more than rounding stands in its imaginary part. */
export function realOnly(expression: Expression, name: string): Expression {
  if (!expression.isComplex) return expression;
  const largest = [0, 0];
  for (let p = 0; p < expression.rows * expression.columns; p++) {
    for (const part of [0, 1] as const) {
      const entry = expression.at(Math.floor(p / expression.columns), p % expression.columns, part);
      forTerms(entry, (_, value) => largest[part] = Math.max(largest[part], Math.abs(value)));
    }
  }
  if (mirrorMean(largest[1], 0, largest[0]) !== undefined) return expression.real();
  throw new InputError(`${name} is complex; take its real() or its imaginary() part`);
}
