import { InputError } from "../problem/input_error.ts";
import { Expression, expressionOf, isScalar, type Operand } from "./expression.ts";
import { shapeOf } from "./matrix_input.ts";
import { atMostArguments } from "./own_arguments.ts";

/** A block as it is given, and whether its size is still open. */
interface Cell {
  readonly row: number;
  readonly column: number;
  readonly operand: Expression | number;
  readonly isOpen: boolean;
}

const nameOf = (row: number, column: number): string => `blocks[${row}][${column}]`;

function cellOf(grid: readonly (readonly (Operand | "*")[])[], row: number, column: number): Cell {
  const given = grid[row][column], mirror = grid[column]?.[row];
  if (given !== "*") {
    return {
      row,
      column,
      operand: typeof given === "number" ? given : expressionOf(given, nameOf(row, column)),
      isOpen: isScalar(given),
    };
  }
  if (mirror === undefined || mirror === "*") {
    throw new InputError(
      `${nameOf(row, column)} is a mirror image, but there is no block at ${
        nameOf(column, row)
      } to mirror`,
    );
  }
  const { operand, isOpen } = cellOf(grid, column, row);
  return {
    row,
    column,
    operand: typeof operand === "number" ? operand : operand.adjoint(),
    isOpen,
  };
}

/** The heights of the rows of blocks, and the widths of their columns. */
function sizesOf(cells: readonly Cell[]): [number[], number[]] {
  const heights: number[] = [], widths: number[] = [];
  const squares = cells.filter(({ isOpen, operand }) => isOpen && operand !== 0);
  // A multiple of the identity is square, so it hands a size from its row to its column, and on.
  const settle = (row: number, column: number, height?: number, width?: number): void => {
    const isNews = (height !== undefined && !heights[row]) ||
      (width !== undefined && !widths[column]);
    heights[row] ??= height!;
    widths[column] ??= width!;
    for (const own of isNews ? squares : []) {
      const size = heights[own.row] ?? widths[own.column];
      settle(own.row, own.column, size, size);
    }
  };
  const fixed = cells.filter(({ isOpen }) => !isOpen) as (Cell & { operand: Expression })[];
  for (const { row, column, operand } of fixed) {
    [heights[row], widths[column]] = [
      heights[row] ?? operand.rows,
      widths[column] ?? operand.columns,
    ];
  }
  for (const { row, column } of squares) settle(row, column, widths[column], heights[row]);
  for (const { row, column, operand } of squares) {
    if (typeof operand !== "number") settle(row, column, 1, 1);
  }
  for (const { row, column } of cells) settle(row, column, widths[row], heights[column]);
  for (const { row, column } of cells) settle(row, column, 1, 1);
  return [heights, widths];
}

/**
 * A matrix of blocks, row by row. A number or a 1×1 expression is that multiple of the identity, of
 * the size that its neighbours give it. "*" is the transpose, conjugated, of the block across the diagonal.
 */
export function blockMatrix(grid: readonly (readonly (Operand | "*")[])[]): Expression {
  atMostArguments("blockMatrix", 1, arguments);
  if (
    !Array.isArray(grid?.[0]) || grid[0].length === 0 ||
    grid.some((row) => row?.length !== grid[0].length)
  ) {
    throw new InputError("blocks must be an array of rows of equal length");
  }
  const cells = grid.map((row, r) => Array.from(row, (_, c) => cellOf(grid, r, c))),
    [heights, widths] = sizesOf(cells.flat());
  const blocks = cells.map((own) =>
    own.map(({ row, column, operand, isOpen }) => {
      const shape = { rows: heights[row], columns: widths[column] };
      const block = expressionOf(operand, nameOf(row, column), isOpen ? shape : undefined);
      if (shapeOf(block) === shapeOf(shape)) return block;
      throw new InputError(
        `${nameOf(row, column)} is ${shapeOf(block)}, but its neighbours make it ${shapeOf(shape)}`,
      );
    })
  );
  const places = (sizes: number[]): number[][] =>
    sizes.flatMap((size, k) => Array.from({ length: size }, (_, i) => [k, i]));
  const down = places(heights), across = places(widths);
  return new Expression(
    down.length,
    across.length,
    (i, j, part) => blocks[down[i][0]][across[j][0]].at(down[i][1], across[j][1], part),
    blocks.flat(),
  );
}

/** The real matrix [Re −Im; Im Re], which has each eigenvalue of a complex one twice. */
export function realForm(whole: Expression): Expression {
  if (!whole.isComplex) return whole;
  const [real, imaginary] = [whole.real(), whole.imaginary()];
  return blockMatrix([[real, imaginary.times(-1)], [imaginary, real]]);
}
